import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { isManifest, moduleNameOf } from '../../read/snapshot/module-files.ts';
import { decodeText } from '../../system/decoding.ts';
import { statOf } from '../../system/file-tree.ts';
import { askGit, type Repository } from './repository.ts';

const DEEPEST_FOLDER = 6;
// Where repositories keep other people's modules, built copies, and modules that only serve their tests or their build.
const ASIDE =
  /(^|\/)(\.[^/]*|node_modules|vendor|requiredmodules|bin|obj|out|output|dist|build|tst|(\w+\.)?tests?|specs?|fixtures|examples?|samples?|templates?)\//i;
const NOT_A_TOOL = /(^|[./])(tests?|build|psake(file)?|depend|deploy)\.ps1$/i;

/** Paths are from the repository's root, with forward slashes. */
export interface Findings {
  modules: string[];
  /** Only when there is no module. */
  scripts: string[];
  helpFolders: string[];
}

export const textOf = (file: string): string => (statOf(file)?.isFile() ? decodeText(readFileSync(file)) : '');

function walk(root: string, folder: string, depth: number): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((item) => {
    if (!item.isDirectory()) return folder + item.name;
    const inner = `${folder}${item.name}/`;
    return depth < DEEPEST_FOLDER && !ASIDE.test(inner) ? walk(root, inner, depth + 1) : [];
  });
}

/** The files that a runner will have, the shallowest first. */
function filesOf({ root, isGit }: Repository): string[] {
  const listed = isGit ? askGit(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']) : undefined;
  const depthOf = (file: string): number => file.split('/').length;
  return (listed?.split('\0') ?? walk(root, '', 0))
    .filter((file) => /\.(ps[dm]?1|md)$/i.test(file) && !ASIDE.test(file) && statOf(join(root, file)))
    .sort()
    .sort((a, b) => depthOf(a) - depthOf(b));
}

const isBelow = (folder: string, path: string): boolean => folder === '.' || path.startsWith(`${folder}/`);

/** Leaves out a module that is nested in another, and a second copy of one. */
function outermost(files: string[]): string[] {
  const kept: string[] = [];
  for (const file of files) {
    const covers = (other: string): boolean =>
      fold(moduleNameOf(other)) === fold(moduleNameOf(file)) ||
      (posix.dirname(other) !== posix.dirname(file) && isBelow(posix.dirname(other), file));
    if (!kept.some(covers)) kept.push(file);
  }
  return kept;
}

function helpFoldersOf(root: string, files: string[]): string[] {
  const isPlatyPs = (file: string): boolean =>
    /^---\s[\s\S]{0,2000}?^external help file:/im.test(textOf(join(root, file)));
  const folders = [
    ...new Set(files.filter((file) => /-.*\.md$/i.test(posix.basename(file)) && isPlatyPs(file)).map(posix.dirname)),
  ];
  return folders.filter((folder) => !folders.some((other) => other !== folder && isBelow(other, folder)));
}

/** What there is to document in a repository: its manifests, else its .psm1 files, else its scripts. */
export function discover(repository: Repository): Findings {
  const { root } = repository;
  const files = filesOf(repository);
  const manifests = files.filter((file) => isManifest(join(root, file)) && statesOwnVersion(join(root, file)));
  const modules = outermost(manifests.length > 0 ? manifests : files.filter((file) => /\.psm1$/i.test(file)));
  const scripts = modules.length > 0 ? [] : files.filter((file) => /\.ps1$/i.test(file) && !NOT_A_TOOL.test(file));
  return { modules, scripts, helpFolders: helpFoldersOf(root, files) };
}

// A list of requirements has a ModuleVersion too, but each beside a ModuleName.
function statesOwnVersion(file: string): boolean {
  const text = textOf(file).replace(/^[ \t]*#.*/gm, '');
  const amount = (key: RegExp): number => text.match(key)?.length ?? 0;
  return (
    /\b(RootModule|ModuleToProcess|FunctionsToExport|NestedModules)\b/i.test(text) ||
    amount(/\bModuleVersion\b/gi) > amount(/\bModuleName\b/gi)
  );
}

/** The text that a manifest gives a key, if it is a plain string. */
export function manifestText(manifest: string, key: string): string | undefined {
  const [, single, double] =
    new RegExp(`(?:^|[;{])[ \\t]*${key}\\s*=\\s*(?:'((?:[^']|'')*)'|"([^"\`$]*)")`, 'im').exec(manifest) ?? [];
  return (single?.replaceAll("''", "'") ?? double)?.replace(/\s+/g, ' ').trim() || undefined;
}

export const requiresModules = (manifest: string): boolean =>
  /(^|[;{])[ \t]*RequiredModules\s*=(?!\s*@\(\s*\))/im.test(manifest.replace(/^[ \t]*#.*/gm, ''));
