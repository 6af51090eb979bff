import { readFileSync } from 'node:fs';
import { digest, digestOf } from './digest.ts';
import { listFiles } from './file-tree.ts';
import { packageFile, runsFromSource } from './package.ts';

export const STAMP_FILE = 'lib/stamp';

/** Names the contents of these files and folders of the package. */
export function stampOf(folders: string[], files: string[]): string {
  const all = [
    ...files,
    ...folders.flatMap((folder) => listFiles(packageFile(folder)).map((file) => `${folder}/${file}`)),
  ];
  return digestOf(all.map((file) => [file, digest(readFileSync(packageFile(file)))]));
}

export const stampOfSources = (): string =>
  stampOf(['generator', 'src', 'public', 'tooling'], ['astro.config.mjs', 'package.json', 'package-lock.json']);

let known: string | undefined;

/** Changes whenever this tool does, so that no cache outlives the code that filled it. */
export function toolStamp(): string {
  known ??= runsFromSource ? stampOfSources() : readFileSync(packageFile(STAMP_FILE), 'utf8');
  return known;
}
