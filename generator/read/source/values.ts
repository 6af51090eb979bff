import { type ParsedPath, posix } from 'node:path';
import { fold } from '../../core/model/names.ts';
import type { Outline, SyntaxNode } from './syntax.ts';

// The values that the evaluator works with. They cover what a module needs to load its files: mostly paths and names.

/** Stands for a value that cannot be known without running the code. */
export const UNKNOWN = Symbol('unknown');

/** A hashtable or an object. Its keys are in lower case, as PowerShell ignores their case. */
export type Table = Map<string, Value>;
export type ScriptBlock = { block: SyntaxNode; outline: Outline };
/** The text of the file at this path, or a script block that was created from that text. */
export type FileContent = { contentOf: string };
/** A file or folder is represented by its path. */
export type Item = string | number | boolean | Table | ScriptBlock | FileContent | typeof UNKNOWN;
/** As in a pipeline, a single item is a list of one item, and `$null` is an empty list. */
export type Value = Item[];
/** The outcome of a condition, which is undefined when it cannot be known. */
export type Truth = boolean | undefined;

// Longer lists and strings become UNKNOWN, so that a module cannot exhaust the memory.
const MAX_ITEMS = 50_000;
export const MAX_STRING_LENGTH = 20_000;

export const isKnown = (value: Value): boolean => !value.includes(UNKNOWN);
export const isScriptBlock = (item: Item | undefined): item is ScriptBlock =>
  typeof item === 'object' && 'block' in item;
export const isFileContent = (item: Item | undefined): item is FileContent =>
  typeof item === 'object' && 'contentOf' in item;

/** The strings and numbers in a value, as strings. Other items are left out. */
export const stringsOf = (value: Value | undefined): string[] =>
  (value ?? []).filter((item) => typeof item === 'string' || typeof item === 'number').map(String);

export const limitSize = (value: Value): Value => (value.length > MAX_ITEMS ? [UNKNOWN] : value);

// A `Value` does not show whether it is one string or a list of one, nor from which branches it was merged.
// These tables remember both for as long as the value is passed on unchanged.
const singleStrings = new WeakSet<Value>();
const mergedFrom = new WeakMap<Value, Value[]>();
const MOST_ALTERNATIVES = 16;

/** Marks a value as a string, to which `+` adds text and not items. */
export function asString(value: Value): Value {
  singleStrings.add(value);
  return value;
}

export const isString = (value: Value): boolean => singleStrings.has(value);

/** The values that a merged value may have at import. Any other value is its own only alternative. */
export const alternativesOf = (value: Value): Value[] => mergedFrom.get(value) ?? [value];

/** The items of all the alternatives. UNKNOWN is added to show that not all of them need be there. */
export function mergeAlternatives(values: Value[]): Value {
  const merged = limitSize([...new Set<Item>([...values.flat(), UNKNOWN])]);
  const alternatives = [...new Set(values.flatMap(alternativesOf))];
  if (alternatives.length <= MOST_ALTERNATIVES) mergedFrom.set(merged, alternatives);
  return merged;
}

/** Keeps each item unless `test` is known to be false for it. UNKNOWN is added if a test was undecided. */
export function filterItems(items: Value, test: (item: Item) => Truth): Value {
  const truths = items.map(test);
  const kept = items.filter((_, index) => truths[index] !== false);
  return truths.includes(undefined) && isKnown(kept) ? [...kept, UNKNOWN] : kept;
}

/** Transforms each string in a value. Every other item becomes UNKNOWN. */
export const mapStrings = (value: Value, transform: (text: string) => Item | Value): Value =>
  limitSize(value.flatMap((item) => (typeof item === 'string' ? transform(item) : UNKNOWN)));

export function truthOf(value: Value): Truth {
  if (!isKnown(value)) return undefined;
  return value.length > 1 || Boolean(value[0]);
}

export const fromTruth = (truth: Truth): Value => [truth ?? UNKNOWN];
export const negate = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

function concatenatePair(left: Item, right: Item, separator: string): Item {
  // A script with some text added to it still defines the same functions.
  if (isFileContent(left)) return left;
  if (isFileContent(right)) return right;
  const [leftText, rightText] = stringsOf([left, right]);
  if (leftText === undefined || rightText === undefined) return UNKNOWN;
  return leftText.length + rightText.length > MAX_STRING_LENGTH ? UNKNOWN : leftText + separator + rightText;
}

/** Joins the parts into strings. A part may hold the results of several branches, so every combination is returned. */
export function concatenate(parts: Value[], separator = ''): Value {
  const [first = [], ...rest] = parts.map((part) => (part.length > 0 ? part : ['']));
  let results = first;
  for (const part of rest) {
    const isTooMany = results.length * part.length > MAX_ITEMS;
    results = isTooMany
      ? [UNKNOWN]
      : results.flatMap((left) => part.map((right) => concatenatePair(left, right, separator)));
  }
  return results;
}

/** PowerShell accepts either kind of slash on every platform. */
export const normalizeSlashes = (path: string): string => path.replaceAll('\\', '/');
const parsePath = (path: string): ParsedPath => posix.parse(normalizeSlashes(path));

export const PATH_PARTS = {
  whole: (path: string): string => path,
  name: (path: string): string => parsePath(path).base,
  stem: (path: string): string => parsePath(path).name,
  extension: (path: string): string => parsePath(path).ext,
  folder: (path: string): string => parsePath(path).dir,
};

/** The properties of the objects that a string may stand for: a file, a command, a module or a version. */
const STRING_PROPERTIES = new Map<string, (text: string) => Item>([
  ['fullname', PATH_PARTS.whole],
  ['path', PATH_PARTS.whole],
  ['providerpath', PATH_PARTS.whole],
  ['pspath', PATH_PARTS.whole],
  ['definition', PATH_PARTS.whole],
  ['source', PATH_PARTS.whole],
  ['directoryname', PATH_PARTS.folder],
  ['directory', PATH_PARTS.folder],
  ['parent', PATH_PARTS.folder],
  ['psparentpath', PATH_PARTS.folder],
  ['modulebase', PATH_PARTS.folder],
  ['name', PATH_PARTS.name],
  ['basename', PATH_PARTS.stem],
  ['extension', PATH_PARTS.extension],
  ['psiscontainer', (path) => !PATH_PARTS.extension(path)],
  ['major', (version) => Number.parseInt(version, 10)],
]);

/** The keys of each table in the author's letter case, which matters when a key becomes the name of an alias. */
const writtenKeys = new WeakMap<Table, string[]>();

export function createTable(pairs: [key: string, value: Value][]): Table {
  const table: Table = new Map(pairs.map(([key, value]) => [fold(key), value]));
  const keys = pairs.map(([key]) => key);
  writtenKeys.set(table, keys);
  return table;
}

/** The entries of a table, as its GetEnumerator() returns them. */
export const entriesOf = (table: Table): Table[] =>
  (writtenKeys.get(table) ?? [...table.keys()]).map((key) =>
    createTable([
      ['key', [key]],
      ['name', [key]],
      ['value', table.get(fold(key)) ?? []],
    ]),
  );

function propertyOfItem(item: Item, key: string): Item | Value {
  if (typeof item === 'string') return STRING_PROPERTIES.get(key)?.(item) ?? UNKNOWN;
  if (!(item instanceof Map)) return UNKNOWN;
  return key === 'keys' ? propertyOf(entriesOf(item), 'key') : (item.get(key) ?? UNKNOWN);
}

/** Evaluates `$value.Name`. As in PowerShell, the property of a list is that property of each item. */
export function propertyOf(value: Value, name: string): Value {
  const key = fold(name);
  if (key === 'count' && !(value[0] instanceof Map)) return [isKnown(value) ? value.length : UNKNOWN];
  return limitSize(value.flatMap((item) => propertyOfItem(item, key)));
}
