import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isPictureName, PICTURES_FOLDER, picturePath } from '../core/prose/pictures.ts';
import { statOf } from '../system/file-tree.ts';

/** The paths of a content folder's pictures. A link could lead anywhere, so it is none. */
export function listPictures(content: string): string[] {
  const folder = join(content, PICTURES_FOLDER);
  const items = statOf(folder)?.isDirectory() ? readdirSync(folder, { withFileTypes: true }) : [];
  return items.flatMap((item) => (item.isFile() && isPictureName(item.name) ? picturePath(item.name) : [])).sort();
}
