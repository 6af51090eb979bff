import { dirname, resolve } from 'node:path';
import { decodeText } from '../../../system/decoding.ts';
import { readPatiently } from '../../../system/file-errors.ts';
import { statOf } from '../../../system/file-tree.ts';
import { isInside } from '../../../system/paths.ts';
import { scriptsBelow } from '../../files/fingerprint.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';

// As `../shared`, or as the arguments of Join-Path.
const PATH_UPWARDS = /(?<![\w.)])\.\.(?:(?:[\\/]|['"][ ,]{1,3}['"])[\w.-]+)+/g;

/** The folders above itself that a module's file names. One may hold no script yet. */
function foldersNamedIn(file: string): string[] {
  if (!/\.psm1$/i.test(file) || !statOf(file)?.isFile()) return [];
  const paths = decodeText(readPatiently(file)).match(PATH_UPWARDS) ?? [];
  return [...new Set(paths)]
    .filter((path) => !path.endsWith('..'))
    .map((path) => resolve(dirname(file), ...path.split(/[\\/'" ,]+/)))
    .filter((path) => !statOf(path)?.isFile());
}

/** Where, outside `folders` and PowerShell's `home`, a file that is added may become part of the module. */
export function outsidePlaces({ loaded, scripts }: RawModule, folders: string[], home: string): string[] {
  const isOutside = (path: string): boolean => ![home, ...folders].some((folder) => isInside(folder, path));
  // A module that was made in memory has a name in place of a file.
  const roots = loaded.flatMap(({ path }) => (path && !isInside(home, path) && statOf(path) ? path : []));
  const sourced = [...scripts.map((script) => dirname(script)), ...roots.flatMap(foldersNamedIn)];
  return [
    ...roots.filter(isOutside).map((root) => dirname(root)),
    ...[...new Set(sourced)].filter(isOutside).map(scriptsBelow),
  ];
}
