import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { repositoryRootOf } from '../../system/file-tree.ts';
import { foldersAbove, isInside, realPath, withForwardSlashes } from '../../system/paths.ts';

/**
 * The folder from which the files of a guide are counted, and outside which none is read: its git repository; without
 * one, the current folder if it lies there; else its own.
 */
export function projectOf(folder: string): string {
  const here = realPath(process.cwd());
  return repositoryRootOf(folder) ?? (isInside(here, folder) ? here : folder);
}

export const pathIn = (folder: string, file: string): string => withForwardSlashes(relative(folder, file));

const LONGEST_WAY_TO_SITE = 6;

/** Docusaurus reads every page as MDX, whatever its name ends in. */
export const isMdx = (file: string): boolean =>
  /\.mdx$/i.test(file) ||
  [...foldersAbove(file)]
    .slice(0, LONGEST_WAY_TO_SITE)
    .some((folder) => ['js', 'ts', 'mjs'].some((type) => existsSync(join(folder, `docusaurus.config.${type}`))));
