import { relative } from 'node:path';
import { repositoryRootOf } from '../../system/file-tree.ts';
import { isInside, realPath, withForwardSlashes } from '../../system/paths.ts';

/**
 * The folder to which the paths of guides are relative, and outside which no file is read. It is the git repository
 * that holds `folder`; failing that, the current folder if it holds `folder`; failing that, `folder` itself.
 */
export function projectOf(folder: string): string {
  const currentFolder = realPath(process.cwd());
  return repositoryRootOf(folder) ?? (isInside(currentFolder, folder) ? currentFolder : folder);
}

export const pathIn = (folder: string, file: string): string => withForwardSlashes(relative(folder, file));
