import { join, posix, resolve } from 'node:path';
import { type Entry, moduleEntrySchema } from '../core/model/entry.ts';
import { NO_MODULE } from '../core/model/guide.ts';
import type { Content, DocumentedModule } from '../core/model/layout.ts';
import { arrange, moduleOfEntry } from '../core/model/layout.ts';
import { fold, isCommand } from '../core/model/names.ts';
import { AtlasError } from '../core/model/problems.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { count } from '../core/model/wording.ts';
import { decodeText } from '../system/decoding.ts';
import { digest } from '../system/digest.ts';
import { readPatiently } from '../system/file-errors.ts';
import { listFiles, statOf } from '../system/file-tree.ts';
import { displayPath } from '../system/paths.ts';
import { parseEntry } from './entry-file.ts';
import { readSnapshot, SNAPSHOT_FILE } from './snapshot-file.ts';

const LARGEST_ENTRY_MB = 64;

export const listEntryFiles = (folder: string): string[] => listFiles(folder).filter((file) => /\.md$/i.test(file));

/** Entries by the digest of their files. Two folders that are compared have most in common. */
type Parsed = Map<string, Entry>;

export function readEntry(folder: string, file: string, parsed?: Parsed): Entry {
  const path = join(folder, file);
  if ((statOf(path)?.size ?? 0) > LARGEST_ENTRY_MB * 2 ** 20) {
    throw new AtlasError(`${displayPath(path)} is over the ${LARGEST_ENTRY_MB} MB that an entry may be. Remove it.`);
  }
  const bytes = readPatiently(path);
  const key = parsed ? digest(bytes) : '';
  const entry = parsed?.get(key) ?? parseEntry(decodeText(bytes), displayPath(path));
  parsed?.set(key, entry);
  return entry;
}

/** Reads these files of a content folder, which hold whole modules. */
export function readModules(folder: string, files: string[], parsed?: Parsed): DocumentedModule[] {
  return arrange(files.map((file) => readEntry(folder, file, parsed))).map(({ name, self, pages }) => ({
    entry: self?.kind === 'module' ? self : moduleEntrySchema.parse({ kind: 'module', name }),
    commands: pages.flatMap(({ url, item }) => (isCommand(item) ? { url, entry: item } : [])),
    types: pages.flatMap(({ url, item }) => (item.kind === 'type' ? { url, entry: item } : [])),
    topics: pages.flatMap(({ url, item }) => (item.kind === 'topic' ? { url, entry: item } : [])),
  }));
}

/** A sentence that names what the snapshot wrote and the folder lacks, if anything. An entry that was moved is there. */
export function missingEntries(folder: string, snapshot: Snapshot): string | undefined {
  const present = new Set(listEntryFiles(folder));
  const lacking = [...snapshot.modules, { name: NO_MODULE, files: snapshot.guideFiles ?? [] }]
    .map(({ name, files }) => ({ name, files: files.filter((file) => /\.md$/i.test(file) && !present.delete(file)) }))
    .filter(({ files }) => files.length > 0);
  if (lacking.length === 0) return undefined;
  const elsewhere = Map.groupBy(present, (file) => {
    return fold(moduleOfEntry(readEntry(folder, file)) ?? NO_MODULE);
  });
  const [first, ...others] = lacking.flatMap(({ name, files }) => {
    const moved = elsewhere.get(fold(name)) ?? [];
    if (moved.length >= files.length) return [];
    const movedNames = new Set(moved.map((file) => posix.basename(file)));
    return files.filter((file) => !movedNames.has(posix.basename(file)));
  });
  if (first === undefined) return undefined;
  const more = others.length > 0 ? ` and ${count(others.length, 'other entry', 'other entries')} are` : ' is';
  return `${displayPath(join(folder, first))}${more} listed in ${SNAPSHOT_FILE}, but missing.`;
}

/** The snapshot of a folder that is to be compared, where a lost entry would pass for a removed command. */
export function readWholeSnapshot(folder: string): Snapshot {
  const snapshot = readSnapshot(folder);
  const missing = missingEntries(folder, snapshot);
  if (missing) throw new AtlasError(`${missing} Restore the folder, or take the snapshot again.`);
  return snapshot;
}

function readWhole(folder: string, parsed?: Parsed): Content {
  const path = resolve(folder);
  return { snapshot: readWholeSnapshot(path), modules: readModules(path, listEntryFiles(path), parsed) };
}

/** A whole content folder, in memory. */
export const readContent = (folder: string): Content => readWhole(folder);

/** Two folders to compare. An entry that is the same in both is one object. */
export function readPair(old: string, next: string): [old: Content, next: Content] {
  const parsed: Parsed = new Map();
  return [readWhole(old, parsed), readWhole(next, parsed)];
}
