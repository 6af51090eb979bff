import { readFileSync } from 'node:fs';
import type { SiteFile } from '../model/site-file.ts';
import { listFiles } from '../system/file-tree.ts';
import { packageFile } from '../system/package-root.ts';

const filesIn = (folder: string, prefix: string): SiteFile[] =>
  listFiles(packageFile(folder)).map((file) => ({
    path: prefix + file,
    contents: readFileSync(packageFile(folder, file)),
  }));

/** What every site has: `public/`, and the compiled scripts and styles. */
export const staticFiles = (): SiteFile[] => [...filesIn('public', ''), ...filesIn('lib/assets', 'assets/')];
