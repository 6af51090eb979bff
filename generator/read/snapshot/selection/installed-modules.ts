import { basename, dirname, join } from 'node:path';
import { fold, sameName } from '../../../core/model/names.ts';
import { statOf } from '../../../system/file-tree.ts';
import { manifestField, namesIn, versionFoldersIn } from '../../files/module-files.ts';
import type { RawInstallation } from '../../pwsh/raw-facts.ts';

// In the order in which Import-Module prefers them.
const EXTENSIONS = ['.psd1', '.psm1', '.cdxml', '.dll'];
// PowerShell also lists modules that are gathered in folders of their own.
const DEEPEST_GROUPING = 3;

export interface InstalledCopy {
  name: string;
  file: string;
  /** Import-Module finds it by its name. */
  findable: boolean;
  /** This PowerShell hides it, and has no other copy. */
  forWindowsPowerShell?: boolean;
}

function moduleFileIn(folder: string, name: string): string | undefined {
  const files = namesIn(folder);
  const found = EXTENSIONS.map((extension) => files.find((file) => sameName(file, name + extension))).find(Boolean);
  return found && join(folder, found);
}

function copiesBelow(folder: string, depth: number): InstalledCopy[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith('.') || !statOf(path)?.isDirectory()) return [];
    const places = [...versionFoldersIn(path), path];
    const files = places.flatMap((place) => moduleFileIn(place, name) ?? []);
    if (files.length === 0) return depth < DEEPEST_GROUPING ? copiesBelow(path, depth + 1) : [];
    return files.map((file) => {
      const own = basename(file).slice(0, name.length);
      const exact = own === name && EXTENSIONS.some((extension) => file.endsWith(extension));
      // Import-Module takes brackets on the module path for wildcards.
      return { name: own, file, findable: depth === 0 && exact && !path.includes('[') };
    });
  });
}

/** PowerShell 7 hides the modules of Windows PowerShell that are not marked as working in it. */
const isForOtherEdition = ({ file }: InstalledCopy, edition: string): boolean =>
  edition === 'Core' &&
  /system32[\\/]WindowsPowerShell[\\/]/i.test(file) &&
  !/\bCore\b/i.test(manifestField(file, 'CompatiblePSEditions') ?? '');

/**
 * Every copy of every module on the module path, in the order in which Import-Module looks. Get-Module -ListAvailable
 * would parse each one, which takes longer than a whole cached build, and would pass over a broken manifest in silence.
 */
export function installedCopies({ modulePath, edition }: RawInstallation): InstalledCopy[] {
  const roots = [...new Set(modulePath.filter(Boolean))];
  const copies = roots.flatMap((root) => copiesBelow(root, 0));
  const usable = new Set(copies.filter((copy) => !isForOtherEdition(copy, edition)));
  const names = new Set([...usable].map(({ name }) => fold(name)));
  return copies.flatMap((copy) => {
    if (usable.has(copy)) return copy;
    return names.has(fold(copy.name)) ? [] : { ...copy, forWindowsPowerShell: true };
  });
}

export function versionOf({ file, name }: InstalledCopy): string | undefined {
  const folder = basename(dirname(file));
  return sameName(folder, name) ? manifestField(file, 'ModuleVersion')?.match(/\d+(\.\d+){1,3}/)?.[0] : folder;
}
