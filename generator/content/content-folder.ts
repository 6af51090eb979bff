import { join, posix, resolve } from 'node:path';
import { type CommandEntry, commandEntrySchema, type Entry, moduleEntrySchema } from '../core/model/entry.ts';
import { NO_MODULE } from '../core/model/guide.ts';
import type { Content, DocumentedModule } from '../core/model/layout.ts';
import { arrange, moduleOfEntry } from '../core/model/layout.ts';
import { fold, isCommand } from '../core/model/names.ts';
import { AtlasError } from '../core/model/problems.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { count } from '../core/model/wording.ts';
import { decodeText } from '../system/decoding.ts';
import { digest, digestOf } from '../system/digest.ts';
import { readWithRetries } from '../system/file-errors.ts';
import { listFiles, signatureOf, statOf } from '../system/file-tree.ts';
import { displayPath } from '../system/paths.ts';
import { parseEntry } from './entry-file.ts';
import { readSnapshot, SNAPSHOT_FILE } from './snapshot-file.ts';

const LARGEST_ENTRY_MB = 64;

export const isEntryFile = (file: string): boolean => /\.md$/i.test(file);

export const listEntryFiles = (folder: string): string[] => listFiles(folder).filter(isEntryFile);

/** Changes with the bytes of any file in a content folder. */
export const digestOfContent = (folder: string): string =>
  digestOf(listFiles(folder).map((file) => [file, digest(readWithRetries(join(folder, file)))]));

/** Changes when any file in a content folder is written, even with the same bytes. It reads no file. */
export const signatureOfFolder = (folder: string): string =>
  digestOf(listFiles(folder).map((file) => [file, signatureOf(statOf(join(folder, file)))]));

/** Parsed entries, by the digest of their files. Two folders that are compared share most of their entries. */
type ParsedEntries = Map<string, Entry>;

function readEntryBytes(path: string): Buffer {
  if ((statOf(path)?.size ?? 0) > LARGEST_ENTRY_MB * 2 ** 20) {
    throw new AtlasError(`${displayPath(path)} is over the ${LARGEST_ENTRY_MB} MB that an entry may be. Remove it.`);
  }
  return readWithRetries(path);
}

const parseEntryBytes = (bytes: Buffer, path: string): Entry => parseEntry(decodeText(bytes), displayPath(path));

export function readEntry(folder: string, file: string, parsed?: ParsedEntries): Entry {
  const path = join(folder, file);
  const bytes = readEntryBytes(path);
  const key = parsed ? digest(bytes) : '';
  const entry = parsed?.get(key) ?? parseEntryBytes(bytes, path);
  parsed?.set(key, entry);
  return entry;
}

function groupByModule(entries: Entry[]): DocumentedModule[] {
  return arrange(entries).map(({ name, self, pages }) => ({
    entry: self?.kind === 'module' ? self : moduleEntrySchema.parse({ kind: 'module', name }),
    commands: pages.flatMap(({ url, item }) => (isCommand(item) ? { url, entry: item } : [])),
    types: pages.flatMap(({ url, item }) => (item.kind === 'type' ? { url, entry: item } : [])),
    topics: pages.flatMap(({ url, item }) => (item.kind === 'topic' ? { url, entry: item } : [])),
  }));
}

/** Reads these files of a content folder, and groups their entries by module. `files` must hold whole modules. */
export function readModules(folder: string, files: string[], parsed?: ParsedEntries): DocumentedModule[] {
  return groupByModule(files.map((file) => readEntry(folder, file, parsed)));
}

/**
 * A sentence about the entries that the snapshot lists but the folder lacks, if any. An entry that was moved is not
 * missing.
 */
export function missingEntries(folder: string, snapshot: Snapshot): string | undefined {
  const present = new Set(listEntryFiles(folder));
  const owners = [...snapshot.modules, { name: NO_MODULE, files: snapshot.guideFiles ?? [] }];
  const incomplete = owners
    .map(({ name, files }) => ({ name, files: files.filter((file) => isEntryFile(file) && !present.has(file)) }))
    .filter(({ files }) => files.length > 0);
  if (incomplete.length === 0) return undefined;
  const unlisted = present.difference(new Set(owners.flatMap(({ files }) => files)));
  const unlistedByModule = Map.groupBy(unlisted, (file) => fold(moduleOfEntry(readEntry(folder, file)) ?? NO_MODULE));
  const [first, ...others] = incomplete.flatMap(({ name, files }) => {
    const moved = unlistedByModule.get(fold(name)) ?? [];
    if (moved.length >= files.length) return [];
    const movedNames = new Set(moved.map((file) => posix.basename(file)));
    return files.filter((file) => !movedNames.has(posix.basename(file)));
  });
  if (first === undefined) return undefined;
  const more = others.length > 0 ? ` and ${count(others.length, 'other entry', 'other entries')} are` : ' is';
  return `${displayPath(join(folder, first))}${more} listed in ${SNAPSHOT_FILE}, but missing.`;
}

/**
 * Reads the snapshot of a folder that will be compared. A lost entry is an error, as it would look like a removed
 * command.
 */
export function readWholeSnapshot(folder: string): Snapshot {
  const snapshot = readSnapshot(folder);
  const missing = missingEntries(folder, snapshot);
  if (missing) throw new AtlasError(`${missing} Restore the folder, or take the snapshot again.`);
  return snapshot;
}

function readFolder(folder: string, parsed?: ParsedEntries): Content {
  const path = resolve(folder);
  return { snapshot: readWholeSnapshot(path), modules: readModules(path, listEntryFiles(path), parsed) };
}

/** A whole content folder, in memory. */
export const readContent = (folder: string): Content => readFolder(folder);

/**
 * Reads two folders for comparison. An entry that is the same in both is parsed once, and is the same object in both.
 */
export function readPair(old: string, next: string): [old: Content, next: Content] {
  const parsed: ParsedEntries = new Map();
  return [readFolder(old, parsed), readFolder(next, parsed)];
}

/** Content whose commands are outlines: they have their names, but no parameters and no help. */
export interface OutlinedContent extends Content {
  /** Reads the whole entry of a command from its file. */
  readCommand(outline: CommandEntry): CommandEntry;
}

// The fields are cloned, because V8 keeps an entry's whole text in memory as long as a substring of it is alive.
const outlineOf = ({ kind, name, module, aliases, readFromSource }: CommandEntry): CommandEntry =>
  commandEntrySchema.parse(structuredClone({ kind, name, module, aliases, readFromSource }));

/** Like `readPair`, but keeps only an outline of each command, so that two large folders fit in memory. */
export function readOutlines(old: string, next: string): [old: OutlinedContent, next: OutlinedContent] {
  const parsed: ParsedEntries = new Map();
  const paths = new Map<Entry, string>();

  function readOutline(path: string): Entry {
    const bytes = readEntryBytes(path);
    const key = digest(bytes);
    const known = parsed.get(key);
    if (known) return known;
    const entry = parseEntryBytes(bytes, path);
    const outline = isCommand(entry) ? outlineOf(entry) : entry;
    parsed.set(key, outline);
    paths.set(outline, path);
    return outline;
  }

  function readCommand(outline: CommandEntry): CommandEntry {
    const path = paths.get(outline) as string;
    return parseEntryBytes(readEntryBytes(path), path) as CommandEntry;
  }

  function readSide(folder: string): OutlinedContent {
    const snapshot = readWholeSnapshot(folder);
    const entries = listEntryFiles(folder).map((file) => readOutline(join(folder, file)));
    return { snapshot, modules: groupByModule(entries), readCommand };
  }
  return [readSide(resolve(old)), readSide(resolve(next))];
}
