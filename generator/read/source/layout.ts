import { basename, dirname, join, relative, sep } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { childrenOf, descendantsOf, type Outline, type Syntax, statementsOf } from './outlines.ts';
import type { SourceTree } from './source-tree.ts';

// What the names of folders and files say of the functions in them, for a module whose loader does not tell.

const PUBLIC =
  /^(\d+[ ._-]*)?((functions?[ ._-]?)?(public|exported)([ ._-]?(functions?|commands|cmdlets))?|exports?|external)$/i;
const PRIVATE = /^(\d+[ ._-]*|_)?((functions?[ ._-]?)?(private|internals?|helpers?)([ ._-]?(functions?|commands))?)$/i;
const COMMANDS = /^(\d+[ ._-]*)?(functions?|cmdlets|commands)$/i;
const NO_PART =
  /^_*(.*[._-])?(tests?|tst|specs?|examples?|samples?|demos?|docs?|output|out|dist|artifacts?|releases?|archived?|old|deprecated|wip|templates?|obj|dscresources)_*$/i;
const TEST_FILE = /\.(tests?|specs?|examples?)\.ps1$/i;
const SOURCE_FOLDER = /^(src|source|sources)$/i;

/** The best first. `private` and `other` files are only searched for a function that is asked for by name. */
export const STANDINGS = ['public', 'commands', 'other', 'private'] as const;
export type Standing = (typeof STANDINGS)[number];

export function standingOf(file: string, base: string): Standing {
  const folders = relative(base, dirname(file)).split(sep);
  // A folder below Public is named for a subject, which may well be "Helpers".
  const telling = folders.find((folder) => PUBLIC.test(folder) || PRIVATE.test(folder));
  if (folders.some((folder) => /^(private|internal)$/i.test(folder)) || /^_|[._-]private\.ps1$/i.test(basename(file)))
    return 'private';
  if (telling) return PUBLIC.test(telling) ? 'public' : 'private';
  return folders.some((folder) => COMMANDS.test(folder)) ? 'commands' : 'other';
}

/** The files that may be part of a module. Tests, examples and built copies are not. */
export function filesAround(tree: SourceTree, extension: RegExp, folders = [tree.base]): string[] {
  const enters = (folder: string): boolean => {
    if (/^(public|commands)$/.test(standingOf(folder, tree.base))) return !/^_*tests_*$/i.test(basename(folder));
    return !NO_PART.test(basename(folder));
  };
  return folders
    .flatMap((folder) => tree.below(folder, enters))
    .flatMap(({ path, isFolder }) => (!isFolder && extension.test(path) && !TEST_FILE.test(path) ? path : []));
}

/** Whether it belongs to a helper module, which has a manifest of its own in a folder below. */
export function isOfInnerModule(file: string, tree: SourceTree, name: string): boolean {
  for (let folder = dirname(file); folder.length > tree.base.length; folder = dirname(folder)) {
    if (!sameName(basename(folder), name) && tree.find(join(folder, `${basename(folder)}.ps?1`)).length > 0) {
      if (standingOf(folder, tree.base) === 'other') return true;
    }
  }
  return false;
}

/** Some repositories keep the manifest in one folder, and the code that the build joins to it in the next. */
export function foldersBeside(tree: SourceTree): string[] {
  if (tree.root === tree.base || !tree.isRepository) return [];
  return tree
    .below(dirname(tree.base), () => false)
    .filter(({ path, isFolder }) => isFolder && path !== tree.base)
    .map(({ path }) => path)
    .filter((path) => [SOURCE_FOLDER, PUBLIC, PRIVATE, COMMANDS].some((kind) => kind.test(basename(path))));
}

const DECLARING_COMMANDS =
  /^(set-alias|new-alias|sal|nal|export-modulemember|set-strictmode|add-type|import-module|register-argumentcompleter|update-(type|format)data|(set|new)-variable|out-null)$/;

/** Whether running the file would do nothing but leave its functions behind. */
export function onlyDefinesFunctions({ root }: Outline): boolean {
  const statements = statementsOf(root);
  const names = new Set(
    descendantsOf(root).flatMap(({ kind, value }) => (kind === 'FunctionDefinition' ? fold(value) : [])),
  );
  const nameOf = (command: Syntax): string => fold(command.children[0]?.value ?? '').replace(/^[\w.]+\\/, '');
  const declares = (node: Syntax): boolean => {
    if (/^(FunctionDefinition|TypeDefinition)$/.test(node.kind)) return true;
    if (node.kind === 'Command') return node.value === 'Dot' || DECLARING_COMMANDS.test(nameOf(node));
    if (node.kind === 'Assignment') {
      return !descendantsOf(node).some((one) => one.kind === 'Command' && names.has(nameOf(one)));
    }
    if (/^(If|Try)$/.test(node.kind)) return childrenOf(node, 'StatementBlock').every(declares);
    return /^(Pipeline|StatementBlock)$/.test(node.kind) && node.children.every(declares);
  };
  const takesArguments = childrenOf(root, 'ParamBlock').some((block) => childrenOf(block, 'Parameter').length > 0);
  return names.size > 0 && !takesArguments && statements.every(declares);
}

/** Whether it declares classes or enums, or hands C# to Add-Type, or holds the `using` statements of the whole. */
export const declaresTypes = ({ root, text, file }: Outline): boolean =>
  statementsOf(root).some(({ kind }) => kind === 'TypeDefinition') ||
  /\bpublic\s+enum\b/.test(text) ||
  /^(\d+[._-])?(prefix|header|init|usings?)\./i.test(basename(file));
