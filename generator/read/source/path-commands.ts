import { basename, relative, sep } from 'node:path';
import { hasWildcards, wildcardMatcher } from '../../core/model/wildcard.ts';
import { GET_CHILD_ITEM, namedArgument } from './calls.ts';
import type { Call } from './evaluator-interface.ts';
import {
  concatenate,
  filterItems,
  fromTruth,
  isFileContent,
  isKnown,
  mapStrings,
  PATH_PARTS,
  stringsOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

// The commands and .NET methods with which modules find their files. None of them changes anything on disk.

export interface FileSystem {
  /** The paths that match a path or a pattern. Undefined for a location that the module may not read. */
  find(pattern: string): string[] | undefined;
  isFolder(path: string): boolean;
  list(folder: string, recurse: boolean): { path: string; isFolder: boolean }[];
}

/** The parameters of Get-ChildItem. */
interface ListOptions {
  recurse: boolean;
  onlyFiles: boolean;
  onlyFolders: boolean;
  onlyNames?: boolean;
  /** How many levels of subfolders are entered. */
  depth?: number;
  filter?: Value;
  include?: Value;
  exclude?: Value;
}

/** A test for names that equal or match any of the patterns, in any letter case. */
export function matchesAnyOf(patterns: string[]): (name: string) => boolean {
  const exactNames = new Set(patterns.map((pattern) => pattern.toLowerCase()));
  const matchers = patterns.filter(hasWildcards).map(wildcardMatcher);
  return (name) => exactNames.has(name.toLowerCase()) || matchers.some((matches) => matches(name));
}

const isSwitchOn = (call: Call, ...names: string[]): boolean => truthOf(namedArgument(call, ...names) ?? []) === true;

/** The argument of -Path: by name, from the pipeline or by position. A positional argument is removed from the call. */
const takePath = (call: Call): Value =>
  namedArgument(call, 'path', 'literalpath') ?? call.input ?? call.positional.shift() ?? [UNKNOWN];

const resolvePaths = (paths: Value, files: FileSystem): Value =>
  mapStrings(paths, (path) => files.find(path) ?? UNKNOWN);

const readContent = (paths: Value, files: FileSystem): Value =>
  mapStrings(resolvePaths(paths, files), (path) => ({ contentOf: path }));

const testPath = (paths: Value, files: FileSystem): Value => fromTruth(truthOf(resolvePaths(paths, files)));

/** A filter that is not fully known is ignored. */
const knownPatterns = (value: Value | undefined): string[] => (value && isKnown(value) ? stringsOf(value) : []);

function listItems(paths: Value, options: ListOptions, files: FileSystem): Value {
  const { recurse, onlyFiles, onlyFolders, onlyNames, depth = Number.POSITIVE_INFINITY } = options;
  const filters = [options.filter, options.include]
    .map(knownPatterns)
    .filter((patterns) => patterns.length > 0)
    .map(matchesAnyOf);
  const isExcluded = matchesAnyOf(knownPatterns(options.exclude));

  const listed = mapStrings(paths, (pattern) => {
    const leaf = PATH_PARTS.name(pattern);
    // With -Recurse, the `*.ps1` of `Public/*.ps1` is looked for at every depth.
    const leafIsFilter = recurse && hasWildcards(leaf);
    const nameTests = leafIsFilter ? [...filters, wildcardMatcher(leaf)] : filters;
    const matches = files.find(leafIsFilter ? PATH_PARTS.folder(pattern) : pattern);
    if (!matches) return UNKNOWN;
    // Without -Recurse, a folder that matches a wildcard is returned itself, and not its contents.
    const listsContents = recurse || !hasWildcards(leaf);
    return matches
      .flatMap((path) => {
        const isFolder = files.isFolder(path);
        if (!isFolder || !listsContents) return [{ path, isFolder, name: basename(path) }];
        // -Name gives the path below the listed folder.
        return files.list(path, recurse).map((entry) => ({ ...entry, name: relative(path, entry.path) }));
      })
      .filter(({ name }) => name.split(sep).length - 1 <= depth)
      .filter(({ isFolder }) => (isFolder ? !onlyFiles : !onlyFolders))
      .filter(({ path }) => nameTests.every((test) => test(basename(path))) && !isExcluded(basename(path)))
      .map(({ path, name }) => (onlyNames ? name : path));
  });
  const areFiltersKnown = [options.filter, options.include, options.exclude].every((value) => isKnown(value ?? []));
  return areFiltersKnown ? listed : filterItems(listed, () => undefined);
}

function getChildItem(call: Call, files: FileSystem): Value {
  const paths = takePath(call);
  const options: ListOptions = {
    recurse: isSwitchOn(call, 'recurse', 'r') || call.named.has('depth'),
    onlyFiles: isSwitchOn(call, 'file'),
    onlyFolders: isSwitchOn(call, 'directory'),
    depth: namedArgument(call, 'depth')?.find((item) => typeof item === 'number'),
    onlyNames: call.named.has('name'),
    filter: namedArgument(call, 'filter') ?? call.positional[0],
    include: namedArgument(call, 'include'),
    exclude: namedArgument(call, 'exclude'),
  };
  return listItems(paths, options, files);
}

function joinPath(call: Call): Value {
  const parent = takePath(call);
  const child = namedArgument(call, 'childpath') ?? call.positional.shift() ?? [UNKNOWN];
  const additional = [...(namedArgument(call, 'additionalchildpath') ?? []), ...call.positional.flat()];
  return concatenate([parent, child, ...additional.map((item): Value => [item])], '/');
}

function splitPath(call: Call): Value {
  const paths = takePath(call);
  if (call.named.has('leafbase')) return mapStrings(paths, PATH_PARTS.stem);
  return mapStrings(paths, call.named.has('leaf') ? PATH_PARTS.name : PATH_PARTS.folder);
}

/** Returns undefined for a command that is not about paths. */
export function runPathCommand(call: Call, files: FileSystem): Value | undefined {
  if (GET_CHILD_ITEM.has(call.name)) return getChildItem(call, files);
  switch (call.name) {
    case 'get-item':
    case 'gi':
    case 'resolve-path':
    case 'convert-path':
      return resolvePaths(takePath(call), files);
    case 'get-content':
    case 'gc':
    case 'cat':
      return readContent(takePath(call), files);
    case 'test-path':
      return testPath(takePath(call), files);
    case 'join-path':
      return joinPath(call);
    case 'split-path':
      return splitPath(call);
    default:
      return undefined;
  }
}

const PATH_PART_METHODS = new Map([
  ['getfullpath', PATH_PARTS.whole],
  ['getfilename', PATH_PARTS.name],
  ['getfilenamewithoutextension', PATH_PARTS.stem],
  ['getextension', PATH_PARTS.extension],
  ['getdirectoryname', PATH_PARTS.folder],
]);

/** The static methods of [IO.Path]. */
function callIoPathMethod(method: string, args: Value[]): Value | undefined {
  const [first = []] = args;
  if (method === 'combine' || method === 'join') {
    // The parts are either several arguments or one array.
    return concatenate(args.length > 1 ? args : first.map((item) => [item]), '/');
  }
  const part = PATH_PART_METHODS.get(method);
  return part && mapStrings(first, part);
}

/** The static methods of [IO.File] and [IO.Directory]. */
function callIoFileMethod(method: string, args: Value[], files: FileSystem): Value | undefined {
  const [paths = [], filter, searchOption] = args;
  if (method === 'readalltext' || method === 'readalllines') return readContent(paths, files);
  if (method === 'exists') return testPath(paths, files);
  if (!/^(get|enumerate)(files|directories)$/.test(method)) return undefined;
  const onlyFiles = method.endsWith('files');
  // The search option is TopDirectoryOnly, which is the default, or AllDirectories.
  const recurse = searchOption !== undefined && !/^top/i.test(stringsOf(searchOption)[0] ?? '');
  return listItems(paths, { recurse, onlyFiles, onlyFolders: !onlyFiles, filter }, files);
}

/** Such as `collections.arraylist` or `collections.generic.list[string]`. */
const LIST_TYPE = /list(\[.*)?$/;

/** The methods that find files, collect them, or turn them into script blocks. Undefined for any other method. */
export function callPathMethod(type: string, method: string, args: Value[], files: FileSystem): Value | undefined {
  const createsScriptBlock = method === (type.endsWith('scriptblock') ? 'create' : 'newscriptblock');
  if (createsScriptBlock) return (args[0] ?? []).map((item) => (isFileContent(item) ? item : UNKNOWN));
  if (type === 'io.path') return callIoPathMethod(method, args);
  if (type === 'io.file' || type === 'io.directory') return callIoFileMethod(method, args, files);
  return method === 'new' && LIST_TYPE.test(type) ? [] : undefined;
}
