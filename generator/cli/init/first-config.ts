import { basename, dirname, join, relative } from 'node:path';
import { CONTENT_FOLDER } from '../../content/snapshot-file.ts';
import { AtlasError } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { findModuleFile, findScripts, moduleNameOf } from '../../read/snapshot/module-files.ts';
import { listFiles, statOf } from '../../system/file-tree.ts';
import type { FolderRole } from '../../system/owned-folder.ts';
import { displayPath, isInside, realPath, withForwardSlashes } from '../../system/paths.ts';
import { SITE_FOLDER } from '../../write/site/site-output.ts';
import { discover, manifestText, textOf } from './discovery.ts';
import type { Repository } from './repository.ts';

export type Wishes = Pick<Settings, 'module' | 'script' | 'helpPath' | 'title'>;

function pathIn(root: string, path: string): string {
  const real = realPath(path);
  if (!statOf(real)) throw new AtlasError(`${displayPath(real)} does not exist. Give a path in the repository.`);
  if (isInside(root, real)) return `./${withForwardSlashes(relative(root, real))}`;
  throw new AtlasError(`${path} is outside ${root}, so a workflow could not read it. Give a path in the repository.`);
}

/** Whether a folder holds what a build would refuse to write beside. */
function isTaken(folder: string, role: FolderRole): boolean {
  const stats = statOf(folder);
  if (!stats?.isDirectory()) return stats !== undefined;
  const owned = new Set(role.listOwned(folder));
  return listFiles(folder).some((file) => !owned.has(file));
}

/** The settings to begin with: what was asked for, and else what the repository shows. */
export function firstConfig(repository: Repository, wishes: Wishes): Partial<Settings> {
  const { root } = repository;
  const found = discover(repository);
  const asked = wishes.module.length + wishes.script.length > 0;
  const rooted = (paths: string[]): string[] => paths.map((path) => join(root, path));
  const modules = asked ? wishes.module.map(findModuleFile) : rooted(found.modules);
  const scripts = asked ? wishes.script.filter((path) => findScripts(path).length > 0) : rooted(found.scripts);
  if (modules.length + scripts.length === 0) {
    throw new AtlasError(`No module or script was found in ${root}. Name one with --module or --script.`);
  }
  const listed = (paths: string[]): string[] | undefined =>
    paths.length > 0 ? paths.map((path) => pathIn(root, path)) : undefined;
  const only = modules.length === 1 ? modules[0] : undefined;
  return {
    title: wishes.title ?? (only ? moduleNameOf(only) : basename(repository.address ?? root)),
    description: only && /\.psd1$/i.test(only) ? manifestText(textOf(only), 'Description') : undefined,
    module: listed(modules),
    script: listed(scripts),
    helpPath: listed(wishes.helpPath.length > 0 ? wishes.helpPath : rooted(found.helpFolders)),
    repository: repository.address,
    content: isTaken(join(root, 'content'), CONTENT_FOLDER) ? './.cmdlet-atlas/content' : undefined,
    out: isTaken(join(root, 'dist'), SITE_FOLDER) ? './.cmdlet-atlas/site' : undefined,
  };
}

/** A manifest's root module, if that is not there until something builds it. */
export function unbuiltPartOf(manifest: string): string | undefined {
  const part = manifestText(textOf(manifest), 'RootModule')?.replaceAll('\\', '/');
  return part && /\.(dll|psm1)$/i.test(part) && !statOf(join(dirname(manifest), part)) ? part : undefined;
}
