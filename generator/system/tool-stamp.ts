import { readFileSync } from 'node:fs';
import { digest, digestOf } from './digest.ts';
import { listFiles } from './file-tree.ts';
import { packageFile, runsFromSource } from './package.ts';
import sources from './sources.json' with { type: 'json' };

export const STAMP_FILE = 'lib/stamp';

/** A digest of the contents of some folders and files of this package. */
export function stampOf(folders: string[], files: string[]): string {
  const paths = [
    ...files,
    ...folders.flatMap((folder) => listFiles(packageFile(folder)).map((file) => `${folder}/${file}`)),
  ];
  return digestOf(paths.map((file) => [file, digest(readFileSync(packageFile(file)))]));
}

export const stampOfSources = (): string => stampOf(sources.folders, sources.files);

let cachedStamp: string | undefined;

/** A digest of this tool's code. Cache records include it, so that no record is read by a different version. */
export function toolStamp(): string {
  cachedStamp ??= runsFromSource ? stampOfSources() : readFileSync(packageFile(STAMP_FILE), 'utf8');
  return cachedStamp;
}
