import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Entry, moduleEntrySchema } from '../core/model/entry.ts';
import type { Content, DocumentedModule } from '../core/model/layout.ts';
import { arrange } from '../core/model/layout.ts';
import { isCommand } from '../core/model/names.ts';
import { AtlasError } from '../core/model/problems.ts';
import { decodeText } from '../system/decoding.ts';
import { listFiles, statOf } from '../system/file-tree.ts';
import { displayPath } from '../system/paths.ts';
import { parseEntry } from './entry-file.ts';
import { readSnapshot } from './snapshot-file.ts';

const LARGEST_ENTRY_MB = 64;

export const listEntryFiles = (folder: string): string[] => listFiles(folder).filter((file) => /\.md$/i.test(file));

export function readEntry(folder: string, file: string): Entry {
  const path = join(folder, file);
  if ((statOf(path)?.size ?? 0) > LARGEST_ENTRY_MB * 2 ** 20) {
    throw new AtlasError(`${displayPath(path)} is over the ${LARGEST_ENTRY_MB} MB that an entry may be. Remove it.`);
  }
  return parseEntry(decodeText(readFileSync(path)), displayPath(path));
}

/** Reads these files of a content folder, which hold whole modules. */
export function readModules(folder: string, files: string[]): DocumentedModule[] {
  return arrange(files.map((file) => readEntry(folder, file))).map(({ name, self, pages }) => ({
    entry: self?.kind === 'module' ? self : moduleEntrySchema.parse({ kind: 'module', name }),
    commands: pages.flatMap(({ url, item }) => (isCommand(item) ? { url, entry: item } : [])),
    topics: pages.flatMap(({ url, item }) => (item.kind === 'topic' ? { url, entry: item } : [])),
  }));
}

/** A whole content folder, in memory. */
export function readContent(folder: string): Content {
  const path = resolve(folder);
  return { snapshot: readSnapshot(path), modules: readModules(path, listEntryFiles(path)) };
}
