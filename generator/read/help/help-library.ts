import { join } from 'node:path';
import { AtlasError } from '../../core/model/problems.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath } from '../../system/paths.ts';
import { FileFinder } from '../files/file-finder.ts';
import type { AddHelp, HelpSettings } from './help-reader.ts';

/** The help of one snapshot. */
export interface HelpLibrary {
  addHelp: AddHelp;
  /** The files and folders outside the modules' own in which help may be, whether they exist or not. */
  places: string[];
}

/**
 * Every warning about help concerns a single module. It goes to the `warn` of `addHelp`, to be cached with the module.
 */
export function openHelpLibrary(settings: HelpSettings): HelpLibrary {
  const { helpPaths, culture, userHelpFolder, powerShellHome } = settings;
  for (const path of helpPaths) {
    const stats = statOf(path);
    if (stats?.isDirectory()) continue;
    throw new AtlasError(
      `--help-path ${displayPath(path)} ${stats ? 'is not a folder' : 'does not exist'}. Name a folder with MAML files or PlatyPS Markdown.`,
    );
  }
  const shipped = new FileFinder(culture).cultureFolders(powerShellHome).map((name) => join(powerShellHome, name));
  // Forwarded help may come from any module's files, so all of the user's help is watched.
  const places = [...helpPaths, userHelpFolder, ...shipped].filter(Boolean);
  // The readers are loaded on first use, because a build in which no module has changed needs none of them.
  let reader: Promise<AddHelp> | undefined;
  return {
    addHelp: async (...args) => {
      reader ??= import('./help-reader.ts').then(({ createHelpReader }) => createHelpReader(settings));
      return (await reader)(...args);
    },
    places,
  };
}
