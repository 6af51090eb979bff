import { join } from 'node:path';
import { fold, sameName } from '../../../core/model/names.ts';
import { compareVersions, frameworkOf, isCompatible } from './frameworks.ts';

// MSBuild's `$(Property)` and conditions. Only the functions listed here are known; nothing is ever called in .NET.

/** Stands in a text for a part that cannot be worked out. */
export const UNKNOWN = '\u{FFFF}';

export interface ExpressionScope {
  /** The folder of the file in which the expression stands. */
  folder: string;
  property(name: string): string;
  exists(path: string): boolean;
  /** The nearest folder that has a file of this name, from `start` upwards. */
  folderAbove(start: string, name: string): string | undefined;
}

const MAX_VALUE_LENGTH = 100_000;
const MAX_NESTING = 32;
/** A `$(…)` without another inside it: `$(Name)` or `$(Name.Contains('a'))`. */
const INNERMOST_REFERENCE = /\$\(([^()$]*(?:\([^()$]*\)[^()$]*){0,4})\)/g;
/** `[MSBuild]::GetPathOfFileAbove('a.props')` or `TargetFramework.StartsWith('net4')`. */
const CALL = /^(?:\[[\w.]+\]::|(?<property>[\w-]+)\.)(?<method>\w+)\((?<list>[^()]*)\)$/;
/** A quoted text, an operator, a word or number, or any other character. */
const CONDITION_TOKEN = /'[^']*'|[=!<>]=|[\w.\u{FFFF}-]+|\S/gu;

type Method = (values: string[], scope: ExpressionScope) => string | boolean;

/** A method of a property gets the property's value first. */
const METHODS: Record<string, Method> = {
  startswith: ([text = '', part = '']) => text.startsWith(part),
  endswith: ([text = '', part = '']) => text.endsWith(part),
  contains: ([text = '', part = '']) => text.includes(part),
  replace: ([text = '', from = '', to = '']) => (from ? text.split(from).join(to) : text),
  tolower: ([text = '']) => text.toLowerCase(),
  toupper: ([text = '']) => text.toUpperCase(),
  combine: (parts) => join(...parts),
  getfullpath: ([path = '']) => path,
  normalizepath: (parts) => join(...parts),
  normalizedirectory: (parts) => `${join(...parts)}/`,
  ensuretrailingslash: ([path = '']) => path.replace(/(?<=[^\\/])$/, '/'),
  istargetframeworkcompatible: ([own = '', other = '']) => isCompatible(own, other),
  gettargetframeworkidentifier: ([moniker = '']) => `.${frameworkOf(moniker)?.family}`,
  getdirectorynameoffileabove: ([start = '', name = ''], scope) => scope.folderAbove(start, name) ?? '',
  getpathoffileabove([name = '', start], scope) {
    const folder = scope.folderAbove(start ?? scope.folder, name);
    return folder ? join(folder, name) : '';
  },
};

function referenceValue(reference: string, scope: ExpressionScope): string {
  if (/^[\w-]+$/.test(reference)) return scope.property(reference);
  const { property, method = '', list = '' } = CALL.exec(reference)?.groups ?? {};
  const values = list.split(',').map((value) => unescaped(value.trim().replace(/^(['"`])(.*)\1$/, '$2')));
  if (property) values.unshift(scope.property(property));
  if (!Object.hasOwn(METHODS, fold(method)) || values.some((value) => value.includes(UNKNOWN))) return UNKNOWN;
  return String(METHODS[fold(method)]?.(values, scope));
}

/** Replaces each `$(…)` by its value. */
export function expand(text: string, scope: ExpressionScope): string {
  // The values of properties may hold parentheses and commas, as in a folder's name, so those are escaped until the end.
  const escaped = (value: string): string => value.replace(/[()$,%]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  let expanded = text;
  for (let round = 0; round < MAX_NESTING && expanded.includes('$('); round++) {
    let length = expanded.length;
    expanded = expanded.replace(INNERMOST_REFERENCE, (_, reference: string) => {
      const value = length > MAX_VALUE_LENGTH ? UNKNOWN : referenceValue(reference.trim(), scope);
      length += value.length;
      return escaped(value);
    });
  }
  return expanded.length > MAX_VALUE_LENGTH || /[$@%]\(/.test(expanded) ? UNKNOWN : unescaped(expanded);
}

/** MSBuild writes a special character as in a URL: `%28` is `(`. */
const unescaped = (text: string): string =>
  text.replace(/%([2-7][\da-f])/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

/** True, false, or undefined where it cannot be known. */
type Truth = boolean | undefined;

const COMPARISONS: Record<string, (left: string, right: string) => boolean> = {
  '==': sameName,
  '!=': (left, right) => !sameName(left, right),
  '<': (left, right) => compareVersions(left, right) < 0,
  '<=': (left, right) => compareVersions(left, right) <= 0,
  '>': (left, right) => compareVersions(left, right) > 0,
  '>=': (left, right) => compareVersions(left, right) >= 0,
};

/** Evaluates a `Condition` attribute. A missing one is true. */
export function holds(condition: string | undefined, scope: ExpressionScope): Truth {
  if (!condition?.trim()) return true;
  // Each value is quoted apart from the condition's own text, so that a quote or a space in it changes nothing.
  const values: string[] = [];
  const masked = maskReferences(condition, (reference) => `__${values.push(expand(reference, scope)) - 1}__`);
  const tokens: string[] = masked.match(CONDITION_TOKEN) ?? [];
  let position = 0;
  const take = (word: string): boolean => sameName(tokens[position] ?? '', word) && ++position > 0;
  const operand = (): string =>
    (tokens[position++] ?? UNKNOWN).replace(/^'|'$/g, '').replace(/__(\d+)__/g, (all, index) => values[index] ?? all);

  function term(depth: number): Truth {
    if (depth > MAX_NESTING) return undefined;
    if (take('!')) {
      const inner = term(depth + 1);
      return inner === undefined ? undefined : !inner;
    }
    if (take('(')) {
      const inner = either(depth + 1);
      return take(')') ? inner : undefined;
    }
    const left = operand();
    if (take('(')) {
      const path = operand();
      if (!take(')') || path.includes(UNKNOWN)) return undefined;
      return sameName(left, 'Exists') ? path.trim() !== '' && scope.exists(path) : /[\\/]$/.test(path);
    }
    const operator = Object.keys(COMPARISONS).find(take);
    const right = operator ? operand() : '';
    if ((left + right).includes(UNKNOWN)) return undefined;
    return operator ? COMPARISONS[operator]?.(left, right) : /^(true|on|yes)$/i.test(left);
  }

  /** One `decisive` operand decides, even beside an unknown one. */
  function chain(word: string, decisive: boolean, next: () => Truth): Truth {
    const truths = [next()];
    while (take(word)) truths.push(next());
    if (truths.includes(decisive)) return decisive;
    return truths.includes(undefined) ? undefined : !decisive;
  }
  const either = (depth: number): Truth => chain('or', true, () => chain('and', false, () => term(depth)));

  const truth = either(0);
  return position === tokens.length ? truth : undefined;
}

/** Replaces each outermost `$(…)`, `@(…)` and `%(…)`. */
function maskReferences(text: string, mask: (reference: string) => string): string {
  let masked = '';
  for (let index = 0; index < text.length; index++) {
    if (!/^[$@%]\($/.test(text.slice(index, index + 2))) {
      masked += text[index];
      continue;
    }
    const start = index;
    let depth = 1;
    for (index += 2; index < text.length; index++) {
      if (text[index] === '(') depth++;
      if (text[index] === ')' && --depth === 0) break;
    }
    masked += mask(text.slice(start, index + 1));
  }
  return masked;
}
