import { DOWNLOADS_FOLDER, downloadPath, isDownloadName } from '../core/prose/downloads.ts';
import { walk } from '../system/walk.ts';

/** The paths of a content folder's downloads. Symbolic links are skipped, since they could lead anywhere. */
export function listDownloads(content: string): string[] {
  const entries = walk(content, {
    ignoreErrors: true,
    skip: ({ name, parents }) => parents.length === 1 && name !== DOWNLOADS_FOLDER,
  });
  return entries
    .filter(({ kind }) => kind === 'file')
    .map(({ relativePath }) => relativePath.slice(DOWNLOADS_FOLDER.length + 1))
    .filter(isDownloadName)
    .map(downloadPath)
    .toArray();
}
