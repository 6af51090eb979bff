import { hasWildcards } from '../../core/model/wildcard.ts';
import { isExportedName } from '../files/manifest.ts';
import { isKnown, stringsOf, type Value } from './values.ts';

// A manifest's lists of exports, such as FunctionsToExport.

/**
 * What a list of exports holds.
 * - `names`: the names of commands.
 * - `wildcards`: a pattern such as `*`, perhaps beside names.
 * - `absent`: nothing, as the key or the manifest is missing.
 * - `placeholder`: an empty list or a build token, which the build is expected to replace.
 */
export type ExportListKind = 'names' | 'wildcards' | 'absent' | 'placeholder';

export function kindOfExportList(list: Value | undefined): ExportListKind {
  if (!list) return 'absent';
  if (!isKnown(list)) return 'placeholder';
  const items = stringsOf(list);
  if (items.some(hasWildcards)) return 'wildcards';
  return items.some(isExportedName) ? 'names' : 'placeholder';
}

/** The names in a list of exports, without its patterns and build tokens. */
export const exportedNames = (list: Value | undefined): string[] => stringsOf(list).filter(isExportedName);

/** Puts a DefaultCommandPrefix before the noun: `Get-Item` becomes `Get-PxItem`. */
export const withPrefix = (name: string, prefix: string): string => name.replace(/^([^-]*-)?/, (verb) => verb + prefix);
