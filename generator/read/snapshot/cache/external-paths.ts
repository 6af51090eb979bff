import { dirname, resolve } from 'node:path';
import { decodeText } from '../../../system/decoding.ts';
import { readInput, statOf } from '../../../system/inputs.ts';
import { isInside } from '../../../system/paths.ts';
import { scriptsBelow } from '../../files/fingerprint.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';

// A relative path that leaves its folder: `../shared`, or `'..' 'shared'` as the arguments of Join-Path.
const PARENT_PATH = /(?<![\w.)])\.\.(?:(?:[\\/]|['"][ ,]{1,3}['"])[\w.-]+)+/g;

/** The folders that a .psm1 file names by a path with `..`. Such a folder may hold no script yet. */
function foldersNamedIn(file: string): string[] {
  if (!/\.psm1$/i.test(file) || !statOf(file)?.isFile()) return [];
  const paths = decodeText(readInput(file)).match(PARENT_PATH) ?? [];
  return [...new Set(paths)]
    .filter((path) => !path.endsWith('..'))
    .map((path) => resolve(dirname(file), ...path.split(/[\\/'" ,]+/)))
    .filter((path) => !statOf(path)?.isFile());
}

/** The places of the scripts that a .psm1 file names by a path with `..`, for a module that could not be imported. */
export const externalPathsNamedIn = (file: string): string[] => foldersNamedIn(file).map(scriptsBelow);

/** The paths outside `folders` and PowerShell's `home` where a new file could become part of the module. */
export function externalPaths({ loaded, scripts }: RawModule, folders: string[], home: string): string[] {
  const isOutside = (path: string): boolean => ![home, ...folders].some((folder) => isInside(folder, path));
  // A module that was made in memory has a name in place of a file.
  const moduleFiles = loaded.flatMap(({ path }) => (path && !isInside(home, path) && statOf(path) ? path : []));
  const scriptFolders = [...scripts.map((script) => dirname(script)), ...moduleFiles.flatMap(foldersNamedIn)];
  return [
    ...moduleFiles.filter(isOutside).map((file) => dirname(file)),
    ...[...new Set(scriptFolders)].filter(isOutside).map(scriptsBelow),
  ];
}
