import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Whether a path is below a folder, or is that folder. */
export function isInside(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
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

/** A path as the user would type it: relative if it is below the current folder. */
export const displayPath = (path: string): string => (isInside(process.cwd(), path) ? relative('', path) || '.' : path);

/** The ancestor folders of a path, the nearest first. */
export function* foldersAbove(path: string): Generator<string> {
  for (let current = path; dirname(current) !== current; current = dirname(current)) yield dirname(current);
}
