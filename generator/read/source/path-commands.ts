import { basename } from 'node:path';
import { hasWildcards, wildcardMatcher } from '../../core/model/wildcard.ts';
import type { Call, Evaluator } from './evaluator.ts';
import {
  fromTruth,
  isBlock,
  isCode,
  isKnown,
  joinedTexts,
  mapTexts,
  memberOf,
  operate,
  PATH_PARTS,
  textsOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

// The commands and .NET methods with which loaders find their files. They only look.

export interface Files {
  /** Undefined for a place that is not the module's. */
  find(pattern: string): string[] | undefined;
  isFolder(path: string): boolean;
  below(folder: string, recurse: boolean): { path: string; isFolder: boolean }[];
}

/** A parameter may be cut short, so `-Func` is `-Function`. */
export function argumentOf({ named }: Call, ...names: string[]): Value | undefined {
  for (const [written, value] of named) {
    if (
      names.some((name) => name === written || (written.length > 2 && name.startsWith(written) && written !== 'file'))
    )
      return value;
  }
  return undefined;
}

const isOn = (call: Call, ...names: string[]): boolean => truthOf(argumentOf(call, ...names) ?? []) === true;
const pathOf = (call: Call): Value =>
  argumentOf(call, 'path', 'literalpath') ?? call.input ?? call.positional.shift() ?? [UNKNOWN];
const found = (paths: Value, files: Files): Value => mapTexts(paths, (path) => files.find(path) ?? UNKNOWN);
const codeIn = (paths: Value, files: Files): Value => mapTexts(found(paths, files), (codeOf) => ({ codeOf }));

export function anyOf(patterns: string[]): (name: string) => boolean {
  const plain = new Set(patterns.map((pattern) => pattern.toLowerCase()));
  const matchers = patterns.filter(hasWildcards).map(wildcardMatcher);
  return (name) => plain.has(name.toLowerCase()) || matchers.some((matches) => matches(name));
}

function list(call: Call, files: Files): Value {
  const paths = pathOf(call);
  const recurse = isOn(call, 'recurse', 'r') || call.named.has('depth');
  const patternsOf = (value: Value | undefined): string[] => (value && isKnown(value) ? textsOf(value) : []);
  const wanted = [argumentOf(call, 'filter') ?? call.positional[0], argumentOf(call, 'include')]
    .map(patternsOf)
    .filter(({ length }) => length > 0)
    .map(anyOf);
  const isExcluded = anyOf(patternsOf(argumentOf(call, 'exclude')));
  const [onlyFiles, onlyFolders] = [isOn(call, 'file'), isOn(call, 'directory')];
  return mapTexts(paths, (path) => {
    // With -Recurse, the last part of a pattern is looked for at every depth.
    const leaf = recurse && hasWildcards(PATH_PARTS.name(path)) ? wildcardMatcher(PATH_PARTS.name(path)) : undefined;
    const places = files.find(leaf ? PATH_PARTS.folder(path) : path);
    const opens = (place: string): boolean =>
      files.isFolder(place) && (recurse || !hasWildcards(PATH_PARTS.name(path)));
    return (
      places
        ?.flatMap((place) =>
          opens(place) ? files.below(place, recurse) : { path: place, isFolder: files.isFolder(place) },
        )
        .filter(({ path, isFolder }) => {
          const name = basename(path);
          const fits = wanted.every((matches) => matches(name)) && leaf?.(name) !== false && !isExcluded(name);
          return fits && !(isFolder ? onlyFiles : onlyFolders);
        })
        .map(({ path }) => (call.named.has('name') ? basename(path) : path)) ?? UNKNOWN
    );
  });
}

function where(call: Call, evaluator: Evaluator): Value {
  const { input = [], named, positional } = call;
  const [first] = argumentOf(call, 'filterscript', 'property') ?? positional.shift() ?? [];
  if (isBlock(first)) return evaluator.where(input, first);
  const operator = [...named.keys()].find((name) => !/^(property|value)$/.test(name));
  if (typeof first !== 'string' || !operator) return input;
  const value = argumentOf(call, 'value') ?? positional[0] ?? [UNKNOWN];
  return input.filter((item) => truthOf(operate(`i${operator}`, memberOf([item], first), value)) !== false);
}

/** Undefined for any other command. */
export function runPathCommand(call: Call, files: Files, evaluator: Evaluator): Value | undefined {
  const { input = [], positional } = call;
  switch (call.name) {
    case 'get-childitem':
    case 'gci':
    case 'dir':
    case 'ls':
      return list(call, files);
    case 'get-item':
    case 'gi':
    case 'resolve-path':
    case 'convert-path':
      return found(pathOf(call), files);
    case 'get-content':
    case 'gc':
    case 'cat':
      return codeIn(pathOf(call), files);
    case 'test-path': {
      const places = found(pathOf(call), files);
      return fromTruth(isKnown(places) ? places.length > 0 : undefined);
    }
    case 'join-path': {
      const parts = [pathOf(call), argumentOf(call, 'childpath') ?? positional.shift() ?? [UNKNOWN]];
      const more = [...(argumentOf(call, 'additionalchildpath') ?? []), ...positional.flat()];
      return joinedTexts([...parts, ...more.map((item): Value => [item])], '/');
    }
    case 'split-path':
      return mapTexts(
        pathOf(call),
        call.named.has('leafbase') ? PATH_PARTS.stem : call.named.has('leaf') ? PATH_PARTS.name : PATH_PARTS.folder,
      );
    case 'foreach-object':
    case 'foreach':
    case '%': {
      const [action] = argumentOf(call, 'process', 'membername') ?? positional[0] ?? [];
      return typeof action === 'string' ? memberOf(input, action) : evaluator.each(input, action);
    }
    case 'where-object':
    case 'where':
    case '?':
      return where(call, evaluator);
    case 'select-object':
    case 'select': {
      const [property] = textsOf(argumentOf(call, 'expandproperty'));
      return property ? memberOf(input, property) : input;
    }
    case 'sort-object':
    case 'sort':
    case 'out-string':
      return input;
    case 'write-output':
      return [...input, ...positional.flat()];
    case 'new-object':
      return /list/i.test(textsOf(argumentOf(call, 'typename') ?? positional[0])[0] ?? '') ? [] : [UNKNOWN];
    default:
      return /^(write-|out-null$|set-strictmode$)/.test(call.name) ? [] : undefined;
  }
}

const PATH_METHODS = new Map([
  ['getfullpath', PATH_PARTS.whole],
  ['getfilename', PATH_PARTS.name],
  ['getfilenamewithoutextension', PATH_PARTS.stem],
  ['getextension', PATH_PARTS.extension],
  ['getdirectoryname', PATH_PARTS.folder],
]);

/** Undefined for any other method. */
export function runPathMethod(type: string, method: string, args: Value[], files: Files): Value | undefined {
  const [first = [], filter = ['*'], option] = args;
  if (type === 'io.path') {
    const part = PATH_METHODS.get(method);
    if (part) return mapTexts(first, part);
    if (/^(combine|join)$/.test(method)) return joinedTexts(args.length > 1 ? args : first.map((item) => [item]), '/');
  }
  if (/^io\.(file|directory)$/.test(type)) {
    if (/^readall(text|lines)$/.test(method)) return codeIn(first, files);
    const call = {
      name: '',
      target: [],
      dotted: false,
      literal: false,
      named: new Map<string, Value>(),
      positional: [first, filter],
    };
    if (method === 'exists') return fromTruth(truthOf(found(first, files)));
    if (/^(get|enumerate)(files|directories)$/.test(method)) {
      call.named.set(method.endsWith('files') ? 'file' : 'directory', [true]);
      call.named.set('recurse', [option !== undefined && !/^top/i.test(textsOf(option)[0] ?? '')]);
      return list(call, files);
    }
  }
  if (/scriptblock$/.test(type) ? method === 'create' : method === 'newscriptblock')
    return first.filter((item) => isCode(item) || item === UNKNOWN);
  if (/list(\[.*)?$/.test(type) && method === 'new') return [];
  return undefined;
}
