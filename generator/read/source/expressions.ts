import { fold } from '../../core/model/names.ts';
import { variableName } from './automatic-variables.ts';
import type { Evaluator } from './evaluator-interface.ts';
import type { SyntaxNode } from './syntax.ts';
import {
  alternativesOf,
  asString,
  concatenate,
  createTable,
  entriesOf,
  filterItems,
  type Item,
  isFileContent,
  isKnown,
  isString,
  limitSize,
  MAX_STRING_LENGTH,
  mapStrings,
  mergeAlternatives,
  normalizeSlashes,
  propertyOf,
  stringsOf,
  type Table,
  UNKNOWN,
  type Value,
} from './values.ts';

// How the evaluator works out strings, tables, sums, methods and assignments.

/** `"`, the `@"` of a here-string, or the typographic quotes that PowerShell takes for these. */
const OPENING_QUOTE = /^@?["“”]/;

/** Evaluates a string such as `"$root/Public"`. The node's children are its variables and subexpressions. */
export function expandString(node: SyntaxNode, evaluator: Evaluator): Value {
  const { text } = evaluator.outline;
  const quoteLength = OPENING_QUOTE.exec(text.slice(node.start, node.end))?.[0].length ?? 0;
  const unescaped = (start: number, end: number): Value => [text.slice(start, end).replace(/`(.)/g, '$1')];
  const parts: Value[] = [];
  let offset = node.start + quoteLength;
  for (const child of node.children) {
    parts.push(unescaped(offset, child.start), evaluator.evaluate(child));
    offset = child.end;
  }
  parts.push(unescaped(offset, node.end - quoteLength));
  return asString(concatenate(parts));
}

/** The node's children are keys and values by turns. */
export function evaluateHashtable({ children }: SyntaxNode, evaluator: Evaluator): Table {
  const pairs: [string, Value][] = [];
  for (let index = 0; index < children.length; index += 2) {
    const [key = ''] = stringsOf(evaluator.evaluate(children[index]));
    pairs.push([key, evaluator.evaluate(children[index + 1])]);
  }
  return createTable(pairs);
}

/** True for `$root` and `\lib`, or for `$root/` and `lib`. False for two whole paths, or for two names. */
function areHalvesOfPath(left: Value, right: Value): boolean {
  const [start] = left;
  const [end] = right;
  if (left.length !== 1 || right.length !== 1 || typeof start !== 'string' || typeof end !== 'string') return false;
  if (/\.psm?1$/i.test(start)) return false;
  const endsWithSlash = /[\\/]$/.test(start);
  const startsWithSlashOrDot = /^[\\/.]/.test(end);
  return endsWithSlash !== startsWithSlashOrDot;
}

/** A string and a list of one string are the same `Value`, so the operands must show whether `+` joins strings or lists. */
export function add(left: Value, right: Value, isWrittenAsArray = false): Value {
  const [leftItem] = left;
  const [rightItem] = right;
  if (left.length === 1 && typeof leftItem === 'number' && typeof rightItem === 'number') return [leftItem + rightItem];
  if (isString(left) || (!isWrittenAsArray && areHalvesOfPath(left, right)))
    return asString(concatenate([left, right]));
  const sums = alternativesOf(left).flatMap((start) => alternativesOf(right).map((end) => ({ start, end })));
  if (sums.length > 1) return mergeAlternatives(sums.map(({ start, end }) => add(start, end, isWrittenAsArray)));
  return limitSize([...left, ...right]);
}

export function evaluateIndex({ children: [target, index] }: SyntaxNode, evaluator: Evaluator): Value {
  const items = evaluator.evaluate(target);
  const [key] = evaluator.evaluate(index);
  if (typeof key === 'number' && isKnown(items)) return items.slice(key, key + 1);
  if (typeof key === 'string' && items[0] instanceof Map) return propertyOf(items, key);
  return [UNKNOWN];
}

function callStringMethod(text: string, method: string, [first, second]: string[]): Item {
  if (method.startsWith('tolower')) return text.toLowerCase();
  if (first === undefined) return method === 'tostring' || method === 'trim' ? text.trim() : UNKNOWN;
  switch (method) {
    case 'replace':
      if (!first || second === undefined || text.length * second.length >= MAX_STRING_LENGTH) return UNKNOWN;
      return text.replaceAll(first, () => second);
    case 'endswith':
      return fold(normalizeSlashes(text)).endsWith(fold(normalizeSlashes(first)));
    case 'startswith':
      return fold(normalizeSlashes(text)).startsWith(fold(normalizeSlashes(first)));
    case 'contains':
      return normalizeSlashes(text).includes(normalizeSlashes(first));
    default:
      return UNKNOWN;
  }
}

/** Evaluates `$object.Method(…)` or `[Type]::Method(…)`. */
export function callMethod(node: SyntaxNode, evaluator: Evaluator): Value {
  const [target, member, ...argumentNodes] = node.children;
  const method = fold(member?.value ?? '');
  const staticType = target?.kind === 'Type' ? fold(target.value).replace(/^system\./, '') : '';
  const items = staticType ? [] : evaluator.evaluate(target);
  const args = argumentNodes.map((argument) => evaluator.evaluate(argument));
  const place = { node, outline: evaluator.outline };
  const fromHost = evaluator.host.callMethod({ type: staticType, method, args, place }, evaluator);
  if (fromHost) return fromHost;
  if (staticType) return [UNKNOWN];

  const [firstArgument = []] = args;
  const [action] = firstArgument;
  if (method === 'foreach')
    return typeof action === 'string' ? propertyOf(items, action) : evaluator.forEach(items, action);
  if (method === 'where') return evaluator.where(items, action);
  if (method === 'getenumerator') return items[0] instanceof Map ? entriesOf(items[0]) : items;
  // A script that was trimmed or edited is taken to define the same functions as its file.
  if (method === 'toarray' || items.some(isFileContent)) return items;
  if ((method === 'add' || method === 'addrange') && target?.kind === 'Variable' && args.length === 1) {
    evaluator.variables.set(variableName(target.value), limitSize([...items, ...firstArgument]));
    return [];
  }
  if (method === 'remove' && target?.kind === 'Variable' && !(items[0] instanceof Map)) {
    const remaining = filterItems(items, (item) => (isKnown(firstArgument) ? item !== action : undefined));
    evaluator.variables.set(variableName(target.value), remaining);
    return [];
  }
  if (!args.every(isKnown)) return [UNKNOWN];
  return mapStrings(items, (text) => callStringMethod(text, method, stringsOf(args.flat())));
}

/** Casts are ignored, except that [void] discards the output and that a string can become a list. */
export function cast(type: string, value: Value): Value {
  if (fold(type) === 'void') return [];
  return isString(value) && /\]$|array|list/i.test(type) ? [...value] : value;
}

/** Evaluates an assignment to a variable, to `${function:Name}`, or to a key of a table. */
export function assign(node: SyntaxNode, evaluator: Evaluator): void {
  const operator = node.value;
  const [left, right] = node.children;
  let target = left;
  // Skip the types and attributes in `[string]$name = …`.
  while (target?.kind === 'Convert' || target?.kind === 'Attributed') target = target.children[1];
  let value = evaluator.evaluate(right);
  if (operator === 'PlusEquals') value = add(evaluator.evaluate(target), value);
  else if (left?.kind === 'Convert') value = cast(left.children[0]?.value ?? '', value);

  if (target?.kind === 'Variable') {
    const functionName = /^function:(.+)/i.exec(target.value)?.[1];
    if (functionName) {
      evaluator.host.setFunction(functionName, value[0], { node, outline: evaluator.outline });
      return;
    }
    const isKnownOperator = operator === 'Equals' || operator === 'PlusEquals';
    evaluator.variables.set(variableName(target.value), isKnownOperator ? value : [UNKNOWN]);
  } else if (target?.kind === 'Member' || target?.kind === 'Index') {
    const [tableNode, keyNode] = target.children;
    const [table] = evaluator.evaluate(tableNode);
    const [key] = stringsOf(evaluator.evaluate(keyNode));
    if (!(table instanceof Map) || !key) return;
    // All branches share one table, so a value from a branch that may not run is marked as uncertain here.
    table.set(fold(key), evaluator.uncertainDepth > 0 ? mergeAlternatives([value, table.get(fold(key)) ?? []]) : value);
  }
}
