import { readdirSync } from 'node:fs';
import { basename, join, posix, relative } from 'node:path';
import { CONTENT_FOLDER } from '../../content/snapshot-file.ts';
import { fold, sameName } from '../../core/model/names.ts';
import { AtlasError } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { count, someOf } from '../../core/model/wording.ts';
import { textsAt } from '../../read/files/manifest.ts';
import { findModuleFile, findScripts } from '../../read/files/module-files.ts';
import { discover, type Findings, moduleReader, type PassedOver } from '../../read/repository/discovery.ts';
import { commandHelpFiles, guidesOf, helpFoldersOf, readmeOf } from '../../read/repository/documents.ts';
import { functionsIn, type ModuleSource } from '../../read/repository/module-source.ts';
import { oldAddressesOf } from '../../read/repository/old-addresses.ts';
import { isBelow, type RepositoryFiles, stemOf, textOf } from '../../read/repository/repository-files.ts';
import { SCRIPTS } from '../../read/snapshot/selection/selection.ts';
import { listFiles, statOf } from '../../system/file-tree.ts';
import type { FolderRole } from '../../system/owned-folder.ts';
import { displayPath, isInside, realPath, withForwardSlashes } from '../../system/paths.ts';
import { SITE_FOLDER } from '../../write/site/site-output.ts';

export type Wishes = Pick<Settings, 'module' | 'script' | 'helpPath' | 'title'>;

export interface FirstConfig {
  config: Partial<Settings>;
  modules: ModuleSource[];
  /** What was chosen and what was not, as lines. */
  account: string[];
}

function pathIn(root: string, path: string): string {
  const real = realPath(path);
  if (!statOf(real)) throw new AtlasError(`${displayPath(real)} does not exist. Give a path in the repository.`);
  if (isInside(root, real)) return withForwardSlashes(relative(root, real)) || '.';
  throw new AtlasError(`${path} is outside ${root}, so a workflow could not read it. Give a path in the repository.`);
}

/** Whether a folder holds what a build would refuse to write beside, here or where letter case does not count. */
const isNameTaken = (root: string, name: string, role: FolderRole): boolean =>
  readdirSync(root).some((one) => sameName(one, name) && isTaken(join(root, one), role));

function isTaken(folder: string, role: FolderRole): boolean {
  const stats = statOf(folder);
  if (!stats?.isDirectory()) return stats !== undefined;
  const owned = new Set(role.listOwned(folder));
  return listFiles(folder).some((file) => !owned.has(file));
}

const passedOverLines = (passedOver: PassedOver[]): string[] =>
  [...Map.groupBy(passedOver, ({ reason }) => reason)].map(
    ([reason, group]) => `${someOf(group.map(({ path }) => path))} (${reason})`,
  );

function findingsOf(files: RepositoryFiles, wishes: Wishes, commandHelp: string[]): Findings {
  const { root } = files.repository;
  if (wishes.module.length + wishes.script.length > 0) {
    return {
      modules: wishes.module.map((path) => pathIn(root, findModuleFile(path))).map(moduleReader(files)),
      scripts: wishes.script.filter((path) => findScripts(path).length > 0).map((path) => pathIn(root, path)),
      strays: [],
      passedOver: [],
    };
  }
  const found = discover(files, [...new Set(commandHelp.map(stemOf))]);
  if (found.modules.length + found.scripts.length > 0) return found;
  const passed = found.passedOver.length > 0 ? ` Passed over: ${passedOverLines(found.passedOver).join('; ')}.` : '';
  throw new AtlasError(`No module or script was found in ${root}.${passed} Name one with --module or --script.`);
}

/** Help and guides in the folder of a module that was passed over are that module's. */
function notOfOthers(passedOver: PassedOver[], moduleFiles: string[]): (path: string) => boolean {
  const folders = passedOver
    .filter(({ path, reason }) => /\.ps[dm]1$/i.test(path) && /^(no relation|a helper)/.test(reason))
    .flatMap(({ path }) => {
      const folder = posix.dirname(path).replace(/\/(src|source)$/i, '');
      return fold(stemOf(path)).endsWith(fold(posix.basename(folder))) ? folder : [];
    })
    .filter((folder) => !moduleFiles.some((file) => isBelow(folder, file)));
  return (path) => !folders.some((folder) => isBelow(folder, path));
}

/** A file that only defines functions gives those; any other is a command itself. */
function commandsOfScript(file: string): string[] {
  const code = textOf(file);
  const isLibrary =
    /^(function|filter)\s/i.test(code.replace(/<#[\s\S]*?(#>|$)|^[ \t]*#.*/gm, '').trim()) && /\}\s*$/.test(code);
  return isLibrary ? functionsIn(code) : [basename(file)];
}

const expected = (commands: string[], exact: boolean): string =>
  commands.length === 0 ? 'no command was seen' : `expect ${exact ? '' : 'about '}${count(commands.length, 'command')}`;

/** The settings to begin with: what was asked for, and else what the repository shows. */
export function firstConfig(files: RepositoryFiles, wishes: Wishes): FirstConfig {
  const { root, name, address } = files.repository;
  const allHelp = commandHelpFiles(files);
  const { modules, scripts, strays, isUnjoined, passedOver } = findingsOf(files, wishes, allHelp);
  const moduleFiles = modules.map(({ file }) => file);
  const isOurs = notOfOthers(passedOver, moduleFiles);
  const commandHelp = allHelp.filter(isOurs);
  const helpFolders =
    wishes.helpPath.length > 0
      ? wishes.helpPath.map((path) => pathIn(root, path))
      : helpFoldersOf(files, commandHelp, moduleFiles, isOurs);
  const readme = readmeOf(files);
  const scriptCommands = scripts
    .flatMap((path) => findScripts(join(root, path)))
    .flatMap(commandsOfScript)
    .filter((command) => !strays.includes(command));
  const commands = [...modules.flatMap((module) => module.commands), ...scriptCommands];
  const guides = guidesOf(files, allHelp, commands).filter(isOurs);
  const old = oldAddressesOf(files, modules, commandHelp);
  const renamed = modules.flatMap(({ file, name: module }) =>
    stemOf(file) === module ? [] : [[stemOf(file), module]],
  );
  if (isUnjoined) renamed.push([SCRIPTS, name]);

  const dotted = (path: string): string => (path === '.' ? './' : `./${path}`);
  const listed = (paths: string[]): string[] | undefined => (paths.length > 0 ? paths.map(dotted) : undefined);
  const only = modules.length === 1 && scripts.length === 0 ? modules[0] : undefined;
  const [description] = only ? textsAt(only.manifest, 'Description') : [];
  const config: Partial<Settings> = {
    title: wishes.title ?? only?.name ?? name,
    description: description?.replace(/\s+/g, ' ').trim(),
    module: listed(moduleFiles),
    script: listed(scripts),
    excludeCommand: strays.length > 0 ? strays : undefined,
    moduleNames: renamed.length > 0 ? Object.fromEntries(renamed) : undefined,
    read: 'either',
    helpPath: listed(helpFolders),
    introduction: readme && dotted(readme),
    guides: listed(guides),
    redirects: old.length > 0 ? old.map(({ pattern }) => pattern) : undefined,
    repository: address,
    content: isNameTaken(root, 'content', CONTENT_FOLDER) ? './.cmdlet-atlas/content' : undefined,
    out: isNameTaken(root, 'dist', SITE_FOLDER) ? './.cmdlet-atlas/site' : undefined,
  };
  const chosen = [
    ...modules.map(
      ({ name: module, file, manifest, project, commands, exact, resources }) =>
        `Module: ${module}, from ${manifest.size === 0 && project ? project : file}; ${expected(commands, exact)}${resources ? `; ${count(resources, 'DSC resource')}` : ''}`,
    ),
    scripts.length > 0 && `Scripts: ${someOf(scripts)}; ${expected(scriptCommands, false)}`,
    helpFolders.length > 0 && `Help: ${someOf(helpFolders)}`,
    readme && `Introduction: ${readme}`,
    guides.length > 0 && `Guides: ${someOf(guides)}`,
    ...old.map(
      ({ site, pattern, commands }) =>
        `Redirects: ${pattern}, the help address of ${count(commands, 'command')}; it works if the site is served at ${site}`,
    ),
  ].filter((line) => typeof line === 'string');
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`), ''] : [];
  return {
    config,
    modules,
    account: [...section('Chose:', chosen), ...section('Passed over:', passedOverLines(passedOver))],
  };
}
