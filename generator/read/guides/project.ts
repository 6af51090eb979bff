import { join, relative } from 'node:path';
import { repositoryRootOf, statOf } from '../../system/file-tree.ts';
import { foldersAbove, isInside, realPath, withForwardSlashes } from '../../system/paths.ts';

/**
 * The folder to which the paths of guides are relative, and outside which no file is read. It is the git repository
 * that holds `folder`; failing that, the current folder if it holds `folder`; failing that, `folder` itself.
 */
export function projectOf(folder: string): string {
  const currentFolder = realPath(process.cwd());
  return repositoryRootOf(folder) ?? (isInside(currentFolder, folder) ? currentFolder : folder);
}

export const pathIn = (folder: string, file: string): string => withForwardSlashes(relative(folder, file));

const MOST_FOLDERS_UP_TO_CONFIG = 6;

/** Docusaurus reads every page as MDX, whatever its name ends in. */
export const isMdx = (file: string): boolean =>
  /\.mdx$/i.test(file) ||
  [...foldersAbove(file)]
    .slice(0, MOST_FOLDERS_UP_TO_CONFIG)
    .some((folder) => ['js', 'ts', 'mjs'].some((extension) => statOf(join(folder, `docusaurus.config.${extension}`))));
