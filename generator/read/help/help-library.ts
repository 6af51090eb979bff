import { AtlasError } from '../../core/model/problems.ts';
import type { FileMemo } from '../../system/file-memo.ts';
import { statOf } from '../../system/inputs.ts';
import { displayPath } from '../../system/paths.ts';
import type { AddHelp, HelpSettings } from './help-reader.ts';
import type { IndexedFile } from './lookup/help-path-index.ts';

/** The help of one snapshot. */
export interface HelpLibrary {
  addHelp: AddHelp;
  /** The help files in the folders of `--help-path`. */
  files: IndexedFile[];
  /** Changes when those folders offer other files to a module that looks up these names of commands. */
  digestFor(names: string[]): string;
}

async function indexOf(
  { helpPaths, culture }: HelpSettings,
  memo: FileMemo,
): Promise<Pick<HelpLibrary, 'files' | 'digestFor'>> {
  if (helpPaths.length === 0) return { files: [], digestFor: () => '' };
  const [{ indexHelpPaths }, { createIndexDigester }] = await Promise.all([
    import('./lookup/help-path-index.ts'),
    import('./lookup/index-digest.ts'),
  ]);
  const files = indexHelpPaths(helpPaths, culture, memo);
  return { files, digestFor: createIndexDigester(files) };
}

/**
 * Every warning about help concerns a single module. It goes to the `warn` of `addHelp`, to be cached with the module.
 * `memo` keeps what each file of `--help-path` is about.
 */
export async function openHelpLibrary(settings: HelpSettings, memo: FileMemo): Promise<HelpLibrary> {
  for (const path of settings.helpPaths) {
    const stats = statOf(path);
    if (stats?.isDirectory()) continue;
    throw new AtlasError(
      `--help-path ${displayPath(path)} ${stats ? 'is not a folder' : 'does not exist'}. Name a folder with MAML files or PlatyPS Markdown.`,
    );
  }
  const index = await indexOf(settings, memo);
  // The readers are loaded on first use, because a build in which no module has changed needs none of them.
  let reader: Promise<AddHelp> | undefined;
  return {
    ...index,
    addHelp: async (...args) => {
      reader ??= import('./help-reader.ts').then(({ createHelpReader }) => createHelpReader(settings, index.files));
      return (await reader)(...args);
    },
  };
}
