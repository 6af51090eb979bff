import { type ParsedPath, posix } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import type { Outline, Syntax } from './outlines.ts';

// What can be known of the values in a module's loader without running it: mostly paths and names.

/** Stands for whatever only running the code would tell. */
export const UNKNOWN = Symbol('unknown');

export type Table = Map<string, Value>;
export type Block = { block: Syntax; outline: Outline };
/** The text of a file, or a script block that was made from it. */
export type Code = { codeOf: string };
/** A file or folder is its path. */
export type Item = string | number | boolean | Table | Block | Code | typeof UNKNOWN;
/** As in a pipeline, one item is a list of one, and `$null` is an empty one. */
export type Value = Item[];

const MOST_ITEMS = 50_000;
const LONGEST_TEXT = 20_000;

export const isKnown = (value: Value): boolean => !value.includes(UNKNOWN);
export const isBlock = (item: Item | undefined): item is Block => typeof item === 'object' && 'block' in item;
export const isCode = (item: Item | undefined): item is Code => typeof item === 'object' && 'codeOf' in item;
export const textsOf = (value: Value | undefined): string[] =>
  (value ?? []).flatMap((item) => (typeof item === 'string' || typeof item === 'number' ? `${item}` : []));
export const bounded = (value: Value): Value => (value.length > MOST_ITEMS ? [UNKNOWN] : value);

export const mapTexts = (value: Value, change: (text: string) => Item | Value): Value =>
  bounded(value.flatMap((item) => (typeof item === 'string' ? change(item) : UNKNOWN)));

/** Undefined when it is not known. */
export function truthOf(value: Value): boolean | undefined {
  return isKnown(value) ? value.length > 1 || Boolean(value[0]) : undefined;
}
export const fromTruth = (truth: boolean | undefined): Value => [truth ?? UNKNOWN];

/** Every way of taking one item from each part, since a variable may hold the outcomes of several branches. */
export function joinedTexts(parts: Value[], separator = ''): Value {
  const [first = [], ...rest] = parts.map((part) => (part.length > 0 ? part : ['']));
  const join = (left: Item, right: Item): Item => {
    if (isCode(left) || isCode(right)) return isCode(left) ? left : right;
    const [a, b] = textsOf([left, right]);
    return b === undefined || `${a}${b}`.length > LONGEST_TEXT ? UNKNOWN : `${a}${separator}${b}`;
  };
  return rest.reduce(
    (lefts, rights) =>
      lefts.length * rights.length > MOST_ITEMS ? [UNKNOWN] : lefts.flatMap((a) => rights.map((b) => join(a, b))),
    first,
  );
}

export const slashed = (path: string): string => path.replaceAll('\\', '/');
const parsed = (path: string): ParsedPath => posix.parse(slashed(path));

export const PATH_PARTS = {
  whole: (path: string): string => path,
  name: (path: string): string => parsed(path).base,
  stem: (path: string): string => parsed(path).name,
  extension: (path: string): string => parsed(path).ext,
  folder: (path: string): string => parsed(path).dir,
};

const TEXT_MEMBERS = new Map<string, (text: string) => Item>([
  ...['fullname', 'path', 'providerpath', 'pspath', 'definition', 'source'].map(
    (name) => [name, PATH_PARTS.whole] as const,
  ),
  ...['directoryname', 'directory', 'parent', 'psparentpath', 'modulebase'].map(
    (name) => [name, PATH_PARTS.folder] as const,
  ),
  ['name', PATH_PARTS.name],
  ['basename', PATH_PARTS.stem],
  ['extension', PATH_PARTS.extension],
  ['psiscontainer', (path) => !PATH_PARTS.extension(path)],
  ['major', (version) => Number.parseInt(version, 10)],
]);

const spellings = new WeakMap<Table, string[]>();

export function tableOf(pairs: [key: string, value: Value][]): Table {
  const table: Table = new Map(pairs.map(([key, value]) => [fold(key), value]));
  spellings.set(
    table,
    pairs.map(([key]) => key),
  );
  return table;
}

/** What GetEnumerator() gives. */
export const entriesOf = (table: Table): Table[] =>
  (spellings.get(table) ?? [...table.keys()]).map((key) =>
    tableOf([
      ['key', [key]],
      ['name', [key]],
      ['value', table.get(fold(key)) ?? []],
    ]),
  );

export function memberOf(value: Value, name: string): Value {
  const key = fold(name);
  if (key === 'count' && !(value[0] instanceof Map)) return [isKnown(value) ? value.length : UNKNOWN];
  return bounded(
    value.flatMap((item) => {
      if (item instanceof Map) return key === 'keys' ? memberOf(entriesOf(item), 'key') : (item.get(key) ?? [UNKNOWN]);
      return typeof item === 'string' ? (TEXT_MEMBERS.get(key)?.(item) ?? UNKNOWN) : UNKNOWN;
    }),
  );
}

/** Only patterns that cannot take long: the module may not be trusted. */
function patternOf(pattern: string, flags: string): RegExp | undefined {
  if (pattern.length > 200 || /\)[*+{]/.test(pattern) || (pattern.match(/[*+{?]/g)?.length ?? 0) > 3) return undefined;
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}

function orderOf(left: string, right: string): number | undefined {
  if (![left, right].every((text) => /^\d+(\.\d+)*$/.test(text))) return undefined;
  return left.localeCompare(right, 'en', { numeric: true });
}

function passes(operator: string, left: Item | undefined, right: Item | undefined): boolean | undefined {
  if (left === UNKNOWN || right === UNKNOWN) return undefined;
  if (operator === 'eq' && (typeof left === 'boolean' || left === undefined || right === undefined)) {
    return left === undefined || right === undefined ? left === right : left === Boolean(right);
  }
  const [a, b] = textsOf([left ?? '', right ?? '']);
  if (a === undefined || b === undefined || a.length > 500) return undefined;
  if (operator === 'eq') return fold(a) === fold(b);
  if (operator === 'like') return b.includes('[') ? undefined : wildcardMatcher(slashed(b))(slashed(a));
  if (operator === 'match') {
    const pattern = patternOf(b, 'i');
    // The author may have written the pattern for either kind of slash.
    return pattern && (pattern.test(a) || pattern.test(a.replaceAll('/', '\\')));
  }
  const order = orderOf(a, b);
  return order === undefined ? undefined : { lt: order < 0, le: order <= 0, gt: order > 0, ge: order >= 0 }[operator];
}

const some = (truths: (boolean | undefined)[]): boolean | undefined =>
  truths.includes(true) || (truths.includes(undefined) ? undefined : false);
export const not = (truth: boolean | undefined): boolean | undefined => (truth === undefined ? undefined : !truth);

/** `operator` is the name of PowerShell's token, such as `Inotlike`. */
export function operate(operator: string, left: Value, right: Value): Value {
  const name = fold(operator);
  if (name === 'or') return fromTruth(some([truthOf(left), truthOf(right)]));
  if (name === 'and') return fromTruth(not(some([not(truthOf(left)), not(truthOf(right))])));
  if (name === 'as') return [UNKNOWN];
  if (name === 'questionquestion') return left.length > 0 ? left : right;
  if (name === 'format') {
    const pieces = textsOf(left)[0]?.split(/\{(\d)\}/);
    return pieces ? joinedTexts(pieces.map((piece, at) => [at % 2 ? (right[+piece] ?? UNKNOWN) : piece])) : [UNKNOWN];
  }
  if (name === 'join' && left.some(isCode)) return left;
  if (name === 'ireplace') {
    const [pattern, replacement = ''] = textsOf(right);
    const expression = isKnown(right) ? patternOf(pattern ?? '', 'gi') : undefined;
    const replaced = (text: string): Item =>
      expression && text.length + replacement.length < 500 ? text.replace(expression, replacement) : UNKNOWN;
    return left.some(isCode) ? left : mapTexts(left, replaced);
  }
  const [, negated, test] =
    /^[ic](not)?(eq|like|match|contains|in|[lg][te])$/.exec(name.replace(/^(.)ne$/, '$1noteq')) ?? [];
  if (!test) return [UNKNOWN];
  const sign = negated ? not : (truth: boolean | undefined) => truth;
  if (test === 'in' || test === 'contains') {
    const [list, [item]] = test === 'in' ? [right, left] : [left, right];
    return fromTruth(sign(some(list.map((one) => passes('eq', one, item)))));
  }
  if (left.length < 2) return fromTruth(sign(passes(test, left[0], right[0])));
  return left.filter((item) => sign(passes(test, item, right[0])) !== false);
}

/** A method of a string. `method` is folded. */
export function callOnText(text: string, method: string, [first, second]: string[]): Item {
  if (/^(tostring|trim)$/.test(method) && first === undefined) return text.trim();
  if (/^tolower/.test(method)) return text.toLowerCase();
  if (first === undefined) return UNKNOWN;
  if (method === 'replace' && first && second !== undefined && text.length * second.length < LONGEST_TEXT) {
    return text.replaceAll(first, () => second);
  }
  if (method === 'endswith') return fold(slashed(text)).endsWith(fold(slashed(first)));
  if (method === 'startswith') return fold(slashed(text)).startsWith(fold(slashed(first)));
  return method === 'contains' ? slashed(text).includes(slashed(first)) : UNKNOWN;
}
