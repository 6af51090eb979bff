import type { TableRow } from '../binding/parameter-table.ts';
import type { Machine } from '../model/availability.ts';
import type { CommandEntry, Entry } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { PlatformLimit } from './platforms.ts';

/** The kinds of entry, with cmdlets, functions, filters and scripts all as `command`. */
export type PageKind = 'command' | Exclude<Entry['kind'], CommandEntry['kind']>;

/** A parameter's cells over all its sets, as its command's table words them. Few differ, so rows share them. */
export interface ParameterTraits
  extends Pick<
    TableRow['cells'],
    'type' | 'position' | 'mandatory' | 'byValue' | 'byPropertyName' | 'wildcards' | 'dynamic'
  > {
  fullType: string;
  where?: PlatformLimit;
}

export type ParameterNames = [name: string, ...aliases: string[]];
export type ValueLists = [accepted: string[], suggested: string[]];

/**
 * Rows hold positions in a list of distinct values, which keeps the file small and lets a term test each value once.
 */
export interface Column<Value> {
  distinct: Value[];
  ofRow: ArrayLike<number>;
}

/**
 * `slug` is empty when it is the name in lower case, and starts with a slash for a page outside its module's folder.
 */
export type PackedPage = [
  name: string,
  kind: PageKind,
  slug: string,
  synopsis: string,
  aliases: string[],
  rows: number,
  where?: PlatformLimit,
];

export interface CommonParameter {
  names: ParameterNames;
  description: string;
}

/** The index as it is stored: one row for each parameter, in the order of modules and their pages. */
export interface PackedIndex {
  modules: [name: string, folder: string, pages: PackedPage[]][];
  spellings: Column<ParameterNames>;
  traits: Column<ParameterTraits>;
  choices: Column<ValueLists>;
  machines: Machine[];
  common: CommonParameter[];
}

export interface IndexedPage {
  name: string;
  kind: PageKind;
  module: string;
  url: string;
  synopsis: string;
  aliases: string[];
  firstRow: number;
  rows: number;
  where?: PlatformLimit;
}

export interface SearchIndex extends Omit<PackedIndex, 'modules'> {
  pages: Column<IndexedPage>;
  /** Set before a query with `accepts:` or `from:` is run. */
  gradePiped?: (filter: string, value: string) => Column<number>;
}

export const valueAt = <Value>({ distinct, ofRow }: Column<Value>, row: number): Value =>
  distinct[ofRow[row] as number] as Value;

export function unpackIndex({ modules, ...shared }: PackedIndex): SearchIndex {
  const distinct: IndexedPage[] = [];
  const ofRow = new Uint32Array(shared.spellings.ofRow.length);
  let firstRow = 0;
  for (const [module, folder, pages] of modules) {
    for (const [name, kind, slug, synopsis, aliases, rows, where] of pages) {
      ofRow.fill(distinct.length, firstRow, firstRow + rows);
      const url = `${slug[0] === '/' ? slug.slice(1) : `${folder}/${slug || fold(name)}`}.html`;
      distinct.push({ name, kind, module, url, synopsis, aliases, firstRow, rows, where });
      firstRow += rows;
    }
  }
  return { ...shared, pages: { distinct, ofRow } };
}

// A page opened from disk cannot fetch, so each file of search data is a script that calls the function of this name.
export const DATA_RECEIVER = 'atlasSearchData';

export const SEARCH_FILES = {
  index: 'index',
  tasks: 'tasks',
  ranking: 'ranking',
  pipes: 'pipes',
  binder: 'binder',
  pagefind: 'pagefind',
} as const;

/** Files that are programs, not data: all the releases of a site share them. */
export const SEARCH_PROGRAMS = ['pagefind', 'ranking', 'binder', 'passage', 'text/0/wasm.en.pagefind'];

export const dataPath = (name: string): string => `search/${name}.js`;

export interface SearchData extends PackedIndex {
  /** How many Pagefind indexes there are: `text/0/`, `text/1/` and so on. */
  textIndexes: number;
}
