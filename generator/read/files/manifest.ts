import { fold } from '../../core/model/names.ts';

/** What follows a key, of which nothing is run: its texts and tables, whichever branch of an `if` they stand in. */
export interface ManifestValue {
  texts: string[];
  tables: ManifestTable[];
}

/** By folded key. */
export type ManifestTable = Map<string, ManifestValue>;

const DEEPEST_TABLE = 32;
// What is not closed runs to the end of the text, so that no part is searched twice.
const TOKEN = new RegExp(
  [
    /<#[\s\S]*?(?:#>|$)|#[^\r\n]*/,
    /@(?<quote>['"])[ \t]*\r?\n(?<here>[\s\S]*?)(?:\r?\n\k<quote>@|$)/,
    /['‘’](?<single>[^'‘’]*(?:['‘’]{2}[^'‘’]*)*)['‘’]?/,
    /["“”](?<double>[^"“”`]*(?:(?:`[\s\S]|["“”]{2})[^"“”`]*)*)["“”]?/,
    /(?<word>[\w$][\w.$:]*)|@\{|[{}=]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

function textOfToken({ here, single, double }: Record<string, string | undefined>): string | undefined {
  const unescaped = double?.replace(/`([\s\S])|["“”](["“”])/g, (_, escaped = '', quote = '') =>
    /[nrt]/.test(escaped) ? ' ' : escaped + quote,
  );
  return here ?? single?.replace(/['‘’](['‘’])/g, '$1') ?? unescaped;
}

/** The outermost table of a .psd1 file. Conditions, variables and build tokens are passed over. */
export function parseManifest(text: string): ManifestTable {
  const file: ManifestValue = { texts: [], tables: [] };
  const open = [{ table: new Map() as ManifestTable, value: file, blocks: 0 }];
  let last: { word: string; isText: boolean } | undefined;
  for (const { 0: token, groups = {} } of text.matchAll(TOKEN)) {
    const inner = open.at(-1) as (typeof open)[number];
    const written = textOfToken(groups);
    if (written !== undefined) inner.value.texts.push(written);
    else if (token === '=' && last && inner.blocks === 0 && open.length > 1) {
      if (last.isText) inner.value.texts.pop();
      inner.value = { texts: [], tables: [] };
      inner.table.set(fold(last.word), inner.value);
    } else if (token === '@{' && open.length <= DEEPEST_TABLE) {
      const table: ManifestTable = new Map();
      inner.value.tables.push(table);
      open.push({ table, value: { texts: [], tables: [] }, blocks: 0 });
    } else if (token === '{' || token === '@{') inner.blocks++;
    else if (token === '}' && inner.blocks > 0) inner.blocks--;
    else if (token === '}' && open.length > 1) open.pop();
    const word = written ?? groups.word;
    if (!/^<?#/.test(token)) last = word === undefined ? undefined : { word, isText: written !== undefined };
  }
  return file.tables[0] ?? new Map();
}

const valuesAt = (table: ManifestTable, [key = '', ...rest]: string[]): ManifestValue[] => {
  const value = table.get(fold(key));
  if (!value) return [];
  return rest.length === 0 ? [value] : value.tables.flatMap((inner) => valuesAt(inner, rest));
};

/** The texts under a key, or under a path of keys, that are not empty. */
export const textsAt = (table: ManifestTable, ...path: string[]): string[] =>
  valuesAt(table, path).flatMap(({ texts }) => texts.filter((text) => text.trim()));

/** A list of modules holds names, paths and specifications. */
export const modulesAt = (table: ManifestTable, key: string): string[] => [
  ...textsAt(table, key),
  ...textsAt(table, key, 'ModuleName'),
];

/** Settings, translations and lists of requirements are .psd1 files too. */
export const describesModule = (table: ManifestTable): boolean =>
  (['moduleversion', 'rootmodule', 'moduletoprocess', 'functionstoexport'].some((key) => table.has(key)) ||
    valuesAt(table, ['PrivateData', 'PSData']).length > 0) &&
  !table.has('modulename');
