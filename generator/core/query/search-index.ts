import type { TableRow } from '../binding/parameter-table.ts';
import type { Machine } from '../model/availability.ts';
import type { CommandEntry, Entry } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { Whereabouts } from './platforms.ts';

/** Every kind of entry has its place in the index; the kinds of command are one. */
export type PageKind = 'command' | Exclude<Entry['kind'], CommandEntry['kind']>;

/** What a parameter is like over all its sets, in the words of its command's own table. Few differ, so rows share them. */
export interface Traits
  extends Pick<
    TableRow['cells'],
    'type' | 'position' | 'mandatory' | 'byValue' | 'byPropertyName' | 'wildcards' | 'dynamic'
  > {
  fullType: string;
  where?: Whereabouts;
}

export type Spelling = [name: string, ...aliases: string[]];
export type Choices = [accepted: string[], suggested: string[]];

/** Rows hold positions in a list of distinct values, which keeps the file small and lets a term test each value once. */
export interface Column<Value> {
  distinct: Value[];
  ofRow: ArrayLike<number>;
}

/** `slug` is empty when it is the name in lower case, and starts with a slash for a page outside its module's folder. */
export type PackedPage = [
  name: string,
  kind: PageKind,
  slug: string,
  synopsis: string,
  aliases: string[],
  rows: number,
  where?: Whereabouts,
];

/** The index as it is stored: one row for each parameter, in the order of modules and their pages. */
export interface PackedIndex {
  modules: [name: string, folder: string, pages: PackedPage[]][];
  spellings: Column<Spelling>;
  traits: Column<Traits>;
  choices: Column<Choices>;
  machines: Machine[];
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
  where?: Whereabouts;
}

export interface SearchIndex extends Omit<PackedIndex, 'modules'> {
  pages: Column<IndexedPage>;
  /** Set before a query with `accepts:` or `from:` is run. */
  gradePiped?: (filter: string, value: string) => Column<number>;
}

export const valueAt = <Value>({ distinct, ofRow }: Column<Value>, row: number): Value =>
  distinct[ofRow[row] as number] as Value;

export function unpackIndex({ modules, spellings, traits, choices, machines }: PackedIndex): SearchIndex {
  const distinct: IndexedPage[] = [];
  const ofRow = new Uint32Array(spellings.ofRow.length);
  let firstRow = 0;
  for (const [module, folder, pages] of modules) {
    for (const [name, kind, slug, synopsis, aliases, rows, where] of pages) {
      ofRow.fill(distinct.length, firstRow, firstRow + rows);
      const url = `${slug[0] === '/' ? slug.slice(1) : `${folder}/${slug || fold(name)}`}.html`;
      distinct.push({ name, kind, module, url, synopsis, aliases, firstRow, rows, where });
      firstRow += rows;
    }
  }
  return { pages: { distinct, ofRow }, spellings, traits, choices, machines };
}

// A page opened from a folder may not fetch, so each file of search data is a script that hands its text to this.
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
export const SEARCH_PROGRAMS = ['pagefind', 'ranking', 'text/0/wasm.en.pagefind'];

export const dataPath = (name: string): string => `search/${name}.js`;

export interface SearchData extends PackedIndex {
  /** How many Pagefind indexes there are: `text/0/`, `text/1/` and so on. */
  textIndexes: number;
}
