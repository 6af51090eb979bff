import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { AtlasError } from '../model/problems.ts';
import { statOf } from './file-tree.ts';
import { displayPath } from './paths.ts';

/** The bytes of a file that the user named with `flag`. */
export function readNamedFile(flag: string, path: string, largestMb: number): Buffer {
  const named = `${flag} ${displayPath(resolve(path))}`;
  const stats = statOf(path);
  if (!stats?.isFile())
    throw new AtlasError(`${named} ${stats ? 'is not a file' : 'does not exist'}. Give the path of a file.`);
  if (stats.size > largestMb * 2 ** 20) throw new AtlasError(`${named} is over ${largestMb} MB. Give a smaller file.`);
  return readFileSync(path);
}
