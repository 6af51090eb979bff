import { mkdirSync, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { AtlasError } from '../core/model/problems.ts';
import { decodeText } from './decoding.ts';
import { errorCode, readPatiently } from './file-errors.ts';
import { displayPath } from './paths.ts';
import { walk } from './walk.ts';

/** In each site: the files that were written there. */
export const SITE_FILE_LIST = '.cmdlet-atlas-files';

/** Whether a folder is a site or a content folder. One may lie among a build's inputs, and must never be read as one. */
export function isOwnOutput(folder: string): boolean {
  if (statOf(join(folder, SITE_FILE_LIST))) return true;
  const snapshot = join(folder, 'snapshot.json');
  if (!statOf(snapshot)?.isFile() || !statOf(join(folder, 'modules'))) return false;
  return /^\{\s*"format": \d+,.*?"powerShell"/s.test(decodeText(readPatiently(snapshot)));
}

export function repositoryRootOf(folder: string): string | undefined {
  if (statOf(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryRootOf(dirname(folder));
}

/** Returns the outermost folder that it made. A recursive mkdir would blame a full or read-only disk on the path. */
export function makeFolder(path: string): string | undefined {
  if (statOf(path) || dirname(path) === path) return undefined;
  const outer = makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another thread was quicker.
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  return outer ?? path;
}

/** Everything but folders below `folder`, sorted, with forward slashes. Dotfiles are left out, and links not followed. */
export function listFiles(folder: string, isLeftOut: (subfolder: string) => boolean = isOwnOutput): string[] {
  const entries = walk(folder, { skip: ({ name }) => name.startsWith('.'), enter: ({ path }) => !isLeftOut(path) });
  const files = entries.filter(({ kind }) => kind !== 'folder').map(({ relativePath }) => relativePath);
  return files.toArray().sort();
}

/** Undefined for whatever cannot be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Changes with any write to a file. It holds the change time, which, unlike the modified time, cannot be put back. */
export const signatureOf = (stats: Stats | undefined): string =>
  stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}` : '';

/** The bytes of a file that the user named with `flag`. */
export function readNamedFile(flag: string, path: string, largestMb: number): Buffer {
  const named = `${flag} ${displayPath(resolve(path))}`;
  const stats = statOf(path);
  if (!stats?.isFile())
    throw new AtlasError(`${named} ${stats ? 'is not a file' : 'does not exist'}. Give the path of a file.`);
  if (stats.size > largestMb * 2 ** 20) throw new AtlasError(`${named} is over ${largestMb} MB. Give a smaller file.`);
  return readPatiently(path);
}
