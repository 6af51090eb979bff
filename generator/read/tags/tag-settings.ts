import { basename, join, posix, relative } from 'node:path';
import { sameName } from '../../core/model/names.ts';
import type { Settings } from '../../core/model/settings.ts';
import { isModulePath, PATH_SETTINGS, SNAPSHOT_SETTINGS } from '../../core/model/settings.ts';
import { listFiles, statOf } from '../../system/file-tree.ts';
import { isInside, realPath } from '../../system/paths.ts';
import { findModuleFile } from '../files/module-files.ts';

const TREE_SETTINGS = SNAPSHOT_SETTINGS.filter((name) => PATH_SETTINGS.includes(name));
// A manifest in one of these is a copy or a fixture.
const ASIDE = /(^|\/)(tests?|examples?|samples?|archive|node_modules)\//i;

const isPath = (module: string): boolean => isModulePath(module) || statOf(module)?.isDirectory() === true;

/** The modules and scripts that are given by path. */
export const codePaths = ({ module, script }: Settings): string[] =>
  [...module.filter(isPath), ...script].map(realPath);

/** A module may have moved since, or be given as the output of a build, which no tag holds. */
function findManifest(tree: string, names: string[]): string | undefined {
  const depthOf = (file: string): number => file.split('/').length;
  const [found] = listFiles(tree)
    .filter((file) => !ASIDE.test(file) && names.some((name) => sameName(posix.basename(file), `${name}.psd1`)))
    .sort((a, b) => depthOf(a) - depthOf(b));
  return found && join(tree, found);
}

/**
 * The settings with every path of the repository at `root` in its copy at `tree`; one that the copy lacks is dropped.
 * `modules` are those of the newest snapshot.
 */
export function settingsInTree(settings: Settings, root: string, tree: string, modules: string[]): Settings {
  function moved(path: string): string | undefined {
    if (!isInside(root, realPath(path))) return path;
    const there = join(tree, relative(root, realPath(path)));
    return statOf(there) && there;
  }
  function movedModule(path: string): string | undefined {
    const there = moved(path);
    try {
      if (there && findModuleFile(there)) return there;
    } catch {
      // The folder is there, and the module not in it yet.
    }
    const own = basename(realPath(path)).replace(/\.(psd1|psm1|dll)$/i, '');
    return findManifest(tree, settings.module.length === 1 ? [own, ...modules] : [own]);
  }
  const paths = TREE_SETTINGS.map((name) => {
    const value = settings[name] as string | string[] | undefined;
    return [name, Array.isArray(value) ? value.flatMap((one) => moved(one) ?? []) : value && moved(value)];
  });
  const module = settings.module.flatMap((one) => (isPath(one) ? (movedModule(one) ?? []) : one));
  return { ...settings, ...Object.fromEntries(paths), module, shard: undefined, updateHelp: false };
}
