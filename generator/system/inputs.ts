import { AsyncLocalStorage } from 'node:async_hooks';
import { createReadStream, type Dirent, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Boundary } from './boundary.ts';
import { withRetries } from './file-errors.ts';
import { realPath } from './paths.ts';

// Every input is read, listed or looked for through this file, which records what it found. The records decide when a
// cached result still holds, and what `serve --watch` watches. This file also keeps work inside its boundary.

/** What some work found on disk, by absolute path. If it saw a path twice, the first state counts. */
export class InputRecord {
  /** The `stateOf` each path that was read or looked for. */
  readonly states = new Map<string, string>();
  /** The `listingOf` each folder that was listed. */
  readonly listings = new Map<string, string>();
  /** The files whose contents were read. */
  readonly read = new Set<string>();
  /** The paths that were passed over because they lead outside the boundary, each with its real path. */
  readonly leftOut = new Map<string, string>();

  toJSON(): StoredInputs {
    return { states: [...this.states], listings: [...this.listings], read: [...this.read], leftOut: [...this.leftOut] };
  }
}

/** An `InputRecord` as plain data, for a cache. */
export interface StoredInputs {
  states: [path: string, state: string][];
  listings: [folder: string, listing: string][];
  read: string[];
  leftOut: [path: string, real: string][];
}

/** The records of the work in progress, the outermost first. Modules are read at the same time, each with its own. */
const activeRecords = new AsyncLocalStorage<InputRecord[]>();

/** Runs `work`, which may be asynchronous, and adds its inputs to `record` and to the records of its callers. */
export const recordInto = <Result>(record: InputRecord, work: () => Result): Result =>
  activeRecords.run([...(activeRecords.getStore() ?? []), record], work);

/** The result of synchronous work, with its inputs. */
export function recordInputs<Value>(work: () => Value): { value: Value; inputs: StoredInputs } {
  const record = new InputRecord();
  const value = recordInto(record, work);
  return { value, inputs: record.toJSON() };
}

const activeBoundary = new AsyncLocalStorage<Boundary | undefined>();

/** Runs `work`, which may be asynchronous. What lies outside `boundary` is in no listing, and cannot be read. */
export const withinBoundary = <Result>(boundary: Boundary | undefined, work: () => Result): Result =>
  activeBoundary.run(boundary, work);

/** Runs work whose files are no inputs of its caller. It has no boundary. */
export const unrecorded = <Result>(work: () => Result): Result =>
  activeRecords.run([], () => withinBoundary(undefined, work));

function note(table: 'states' | 'listings', path: string, describe: () => string): void {
  const records = activeRecords.getStore();
  if (!records?.length) return;
  const absolute = resolve(path);
  const lacking = records.filter((record) => !record[table].has(absolute));
  if (lacking.length === 0) return;
  const description = describe();
  for (const record of lacking) record[table].set(absolute, description);
}

/** A string that changes with any write to a file. It includes ctime, because a program can set mtime back. */
export const signatureOf = (stats: Stats | undefined): string =>
  stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}` : '';

/** A folder's times change with every file that is saved in it, so only its existence counts. */
export const stateOf = (stats: Stats | undefined): string => (stats?.isDirectory() ? 'folder' : signatureOf(stats));

/** Files that editors and file managers keep beside the user's: `.a.ps1.swp`, `a.md~`, `.#a.md`, `#a.md#`. */
const EDITOR_FILE = /^\..*\.sw[a-p]$|~$|^\.#|^#.*#$|^\.DS_Store$/;

export const isEditorFile = (name: string): boolean => EDITOR_FILE.test(name);

/** The names in a folder, joined by the one character that no name can hold. */
export const listingOf = (items: Dirent[]): string =>
  items
    .map(({ name }) => name)
    .filter((name) => !isEditorFile(name))
    .sort()
    .join('/');

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Undefined if the path does not exist or cannot be accessed. */
export function statOf(path: string): Stats | undefined {
  const stats = statOrNothing(path);
  note('states', path, () => stateOf(stats));
  return stats;
}

/** Whether a path is inside the boundary. If not, it is recorded as left out. Ask before another program opens a file. */
export function mayRead(path: string): boolean {
  if (activeBoundary.getStore()?.allows(path) ?? true) return true;
  statOf(path);
  for (const record of activeRecords.getStore() ?? []) record.leftOut.set(resolve(path), realPath(path));
  return false;
}

function insideBoundary(folder: string, items: Dirent[]): Dirent[] {
  const boundary = activeBoundary.getStore();
  if (!boundary || items.length === 0) return items;
  // A relative path from one root to another passes through the folders above both.
  if (!boundary.allows(folder)) return items.filter(({ name }) => boundary.leadsToRoot(join(folder, name)));
  return items.filter((item) => !item.isSymbolicLink() || mayRead(join(folder, item.name)));
}

/** The items of a folder, in no order. With `ignoreErrors`, a folder that is missing or unreadable is empty. */
export function listInput(folder: string, ignoreErrors = false): Dirent[] {
  let items: Dirent[] = [];
  try {
    items = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (!ignoreErrors) throw error;
  } finally {
    note('listings', folder, () => listingOf(items));
  }
  return insideBoundary(folder, items);
}

/** Records a file as read. Call it directly for a file that another program read, such as PowerShell. */
export function noteRead(file: string): void {
  note('states', file, () => stateOf(statOrNothing(file)));
  for (const record of activeRecords.getStore() ?? []) record.read.add(resolve(file));
}

// An editor or a virus scanner holds a file only for a moment after a save.
const RETRY_MS = 1000;

function beginRead(file: string): void {
  // The state is taken first, so that a save during the read counts as a change.
  noteRead(file);
  if (activeBoundary.getStore()?.allows(file) === false) throw new Error('it leads outside the repository');
}

/** The bytes of a file. */
export function readInput(file: string): Buffer {
  beginRead(file);
  return withRetries(() => readFileSync(file), RETRY_MS);
}

/** The bytes of a file that may be too large to hold in memory. */
export function streamInput(file: string, chunkBytes: number): AsyncIterable<Buffer> {
  beginRead(file);
  return createReadStream(file, { highWaterMark: chunkBytes });
}

/** Adds the inputs of a remembered result to the active records, as if its work had been done again. */
export function replayInputs({ states, listings, read, leftOut }: StoredInputs): void {
  for (const [path, state] of states) note('states', path, () => state);
  for (const [folder, listing] of listings) note('listings', folder, () => listing);
  for (const record of activeRecords.getStore() ?? []) {
    for (const file of read) record.read.add(file);
    for (const [path, real] of leftOut) record.leftOut.set(path, real);
  }
}

/** Whether the disk still is as some work found it. If so, the caller takes over the inputs of that work. */
export function areCurrent(inputs: StoredInputs): boolean {
  const isCurrent = unrecorded(
    () =>
      inputs.states.every(([path, state]) => stateOf(statOrNothing(path)) === state) &&
      inputs.leftOut.every(([path, real]) => realPath(path) === real) &&
      inputs.listings.every(([folder, listing]) => listingOf(listInput(folder, true)) === listing),
  );
  if (isCurrent) replayInputs(inputs);
  return isCurrent;
}
