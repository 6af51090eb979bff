import { basename, join } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { foldersAbove, isInside } from '../../system/paths.ts';
import { cultureRank, isCulture } from '../files/cultures.ts';
import { isIndexFile } from './guide-files.ts';
import { pathIn } from './project.ts';

export interface CultureFolders {
  /** The folders whose guides are published. */
  chosen: string[];
  /** The translations that are left out. */
  others: string[];
}

const LANGUAGE_NAMES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const languageOf = (culture: string): string => fold(culture).split('-')[0] ?? '';
const isLanguageName = (name: string): boolean => isCulture(name) && LANGUAGE_NAMES.of(languageOf(name)) !== undefined;

/** `de-DE` and `en` are cultures wherever they stand. Two letters such as `az`, `ps` or `it` may be a subject. */
export const isCertainCulture = (name: string): boolean => isLanguageName(name) && /-|^en$/i.test(name);

/**
 * Which of some sibling folders hold translations. A folder of two letters counts if it stands beside `en`, or repeats
 * the pages of a culture's folder or of its parent.
 */
function translationsAmong(pagesByFolder: Map<string, string[]>, parent: string, allFiles: Set<string>): string[] {
  const folders = [...pagesByFolder.keys()];
  if (folders.some((folder) => fold(basename(folder)) === 'en')) return folders;
  const certain = folders.filter((folder) => isCertainCulture(basename(folder)));
  const isRepeated = (page: string, folder: string): boolean => allFiles.has(fold(join(folder, page)));
  return folders.filter((folder) => {
    const pages = pagesByFolder.get(folder) ?? [];
    // Any folder may have an index, so that proves nothing unless it is the only page.
    const telling = pages.filter((page) => !isIndexFile(page));
    const repeatsCulture = (telling.length > 0 ? telling : pages).some((page) =>
      certain.some((other) => isRepeated(page, other)),
    );
    const repeatsParent = telling.filter((page) => isRepeated(page, parent)).length > telling.length / 2;
    return certain.includes(folder) || repeatsCulture || repeatsParent;
  });
}

/** Chooses among the folders below `top` that are named after cultures. `files` are the guides below `top`. */
export function chooseCultureFolders(top: string, files: string[], culture: string): CultureFolders {
  const candidatesByParent = new Map<string, Map<string, string[]>>();
  for (const file of files) {
    const folders = [...foldersAbove(file)].filter((folder) => folder !== top && isInside(top, folder));
    for (const folder of folders.filter((path) => isLanguageName(basename(path)))) {
      const siblings = candidatesByParent.get(join(folder, '..')) ?? new Map<string, string[]>();
      candidatesByParent.set(join(folder, '..'), siblings);
      if (!siblings.has(folder)) siblings.set(folder, []);
      siblings.get(folder)?.push(pathIn(folder, file));
    }
  }
  const allFiles = new Set(files.map(fold));
  const rankOf = (folder: string): number => cultureRank(basename(folder), culture);
  const result: CultureFolders = { chosen: [], others: [] };
  for (const [parent, candidates] of candidatesByParent) {
    const folders = translationsAmong(candidates, parent, allFiles).sort((a, b) => rankOf(a) - rankOf(b));
    const [best] = folders;
    if (!best) continue;
    // The originals may lie in the parent folder, with only the translations in folders of their own.
    const isForeign = ![languageOf(culture), 'en'].includes(languageOf(basename(best)));
    const hasOriginals = candidates.get(best)?.some((page) => allFiles.has(fold(join(parent, page))));
    const chosen = isForeign && hasOriginals ? [] : [best];
    result.chosen.push(...chosen);
    result.others.push(...folders.slice(chosen.length));
  }
  return result;
}
