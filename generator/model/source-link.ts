import type { CommandEntry } from './entry.ts';
import { fold } from './names.ts';
import type { SourceLinks } from './site-info.ts';

export const encodePath = (path: string): string => path.toWellFormed().split('/').map(encodeURIComponent).join('/');

/** The address of the line on which a function or script begins, if its repository is known. */
export function sourceLinkOf({ module, source }: CommandEntry, links: SourceLinks | undefined): string | undefined {
  if (!source || !links) return undefined;
  const folderOf = (wanted: string): string | undefined => links.folders.find(([name]) => name === wanted)?.[1];
  const folder = folderOf(fold(module)) ?? folderOf('*');
  if (folder === undefined) return undefined;
  return links.pattern.replaceAll('{line}', String(source.line)).replaceAll('{file}', encodePath(folder + source.file));
}
