import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** True for the folder itself too. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export const withForwardSlashes = (path: string): string => path.replaceAll(sep, '/');

/** Resolves links as far as the path exists, so that two names of one place compare equal. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
  }
}

/** As the user would type it: relative when it lies below the current folder. */
export const displayPath = (path: string): string => (isInside(process.cwd(), path) ? relative('', path) || '.' : path);

/** The nearest first. */
export function* foldersAbove(path: string): Generator<string> {
  for (let folder = dirname(path), last = path; folder !== last; last = folder, folder = dirname(folder)) yield folder;
}
