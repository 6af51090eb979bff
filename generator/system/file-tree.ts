import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { AtlasError } from '../core/model/problems.ts';
import { displayPath } from './paths.ts';

/** Everything but folders below `folder`, sorted, with forward slashes. Dotfiles are left out, and links not followed. */
export function listFiles(folder: string): string[] {
  const found: string[] = [];
  const walk = (prefix: string): void => {
    for (const item of readdirSync(join(folder, prefix), { withFileTypes: true })) {
      if (item.name.startsWith('.')) continue;
      if (item.isDirectory()) walk(`${prefix}${item.name}/`);
      else found.push(prefix + item.name);
    }
  };
  walk('');
  return found.sort();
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
  return readFileSync(path);
}
