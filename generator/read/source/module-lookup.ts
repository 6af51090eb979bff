import { basename, dirname } from 'node:path';
import type { FileSystem } from './path-commands.ts';
import { normalizeSlashes } from './values.ts';

/** The extensions that Import-Module adds to a path, in its order. */
const EXTENSIONS = ['.psd1', '.psm1', '.cdxml', '.dll'];
/** Such as `1.2.0`. */
const VERSION = /^\d+(\.\d+){1,3}$/;

const versionOf = (manifest: string): string => basename(dirname(manifest));

/**
 * The file that Import-Module would load for a path. The path may lack its extension, or name the module's folder,
 * which may hold a folder for each version. `importer` is never found, as `RootModule = 'Shop'` means Shop.psm1.
 */
export function findModuleFile(path: string, files: FileSystem, importer?: string): string | undefined {
  const name = basename(normalizeSlashes(path));
  const find = (pattern: string): string[] =>
    (files.find(pattern) ?? []).filter((file) => file !== importer && !files.isFolder(file));
  const withExtensions = (stem: string): string[] => EXTENSIONS.flatMap((extension) => find(stem + extension));
  const [file] = [...find(path), ...withExtensions(path)];
  if (file) return file;
  const [newest] = find(`${path}/*/${name}.psd1`)
    .filter((manifest) => VERSION.test(versionOf(manifest)))
    .sort((a, b) => versionOf(b).localeCompare(versionOf(a), 'en', { numeric: true }));
  return newest ?? withExtensions(`${path}/${name}`)[0];
}
