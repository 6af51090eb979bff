import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from './digest.ts';
import { withRetries } from './file-errors.ts';
import { userCacheFolder } from './machine.ts';
import { toolStamp } from './tool-stamp.ts';
import { namesIn } from './walk.ts';

/** The file, in each cache, that holds the path of the folder that the cache belongs to. */
const OWNER_FILE = 'folder';
const RETRY_MS = 100;

/** Where a cache is stored. This is plain data, so that it can be passed to a worker thread. */
export interface CacheLocation {
  folder: string;
  /** Identifies this build of the tool. Records written by another build are not read. */
  stamp: string;
  /** When true, no record is read. Records are still written, for the next run. */
  ignored: boolean;
}

/** Removes the caches of folders that have been deleted. */
function removeOrphans(root: string): void {
  for (const name of namesIn(root)) {
    const owner = join(root, name, OWNER_FILE);
    if (existsSync(owner) && !existsSync(readFileSync(owner, 'utf8'))) rmSync(join(root, name), { recursive: true });
  }
}

/** The cache that belongs to one content or site folder. The caller must hold that folder's lock. */
export function openCache(owner: string, ignored: boolean): CacheLocation {
  const root = join(userCacheFolder(), 'folders');
  const folder = join(root, Buffer.from(digest(owner), 'base64url').toString('hex'));
  try {
    if (!existsSync(join(folder, OWNER_FILE))) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, OWNER_FILE), owner);
      removeOrphans(root);
    }
  } catch {
    // A cache that cannot be created only makes the run slower.
  }
  return { folder, stamp: toolStamp(), ignored };
}

const recordFile = (cache: CacheLocation, name: string): string =>
  join(cache.folder, `${encodeURIComponent(name)}.json`);

/** The first line of a record's file. It stops matching if the record is damaged or this tool changes. */
const checksumLine = (cache: CacheLocation, name: string, bytes: Uint8Array): string =>
  `${digest(`${cache.stamp} ${name} ${digest(bytes)}`)}\n`;

/** Undefined when the record is missing, damaged, or from another version of this tool. */
export function readCached<Value>(cache: CacheLocation, name: string): Value | undefined {
  if (cache.ignored) return undefined;
  try {
    const bytes = readFileSync(recordFile(cache, name));
    const bodyStart = bytes.indexOf('\n') + 1;
    const isIntact = bytes.toString('utf8', 0, bodyStart) === checksumLine(cache, name, bytes.subarray(bodyStart));
    return isIntact ? JSON.parse(bytes.toString('utf8', bodyStart)) : undefined;
  } catch {
    return undefined;
  }
}

/** Stores a value as JSON, with no key. For a value that depends on inputs, use `memo`. */
export function writeCached(cache: CacheLocation, name: string, value: unknown): void {
  const bytes = Buffer.from(JSON.stringify(value));
  const file = recordFile(cache, name);
  try {
    writeFileSync(`${file}.new`, Buffer.concat([Buffer.from(checksumLine(cache, name, bytes)), bytes]));
    withRetries(() => renameSync(`${file}.new`, file), RETRY_MS);
  } catch {
    // A record that cannot be written only makes the next run slower.
  }
}

/**
 * Identifies the inputs of a cached value. A function is called with the stored value before the work, and again with
 * the new value after the work: use one if the key depends on the value, or on files that the work writes.
 */
export type MemoKey<Value> = string | ((value: Value) => string);

export interface MemoOptions<Value> {
  /** Returns false for a result that the next run must compute again, such as an incomplete one. */
  shouldStore?(value: Value): boolean;
}

const resolveKey = <Value>(key: MemoKey<Value>, value: Value): string => (typeof key === 'string' ? key : key(value));

/** The first half of `memo`, for a caller that does the work elsewhere: the stored value, if its key still matches. */
export function readMemo<Value>(cache: CacheLocation, name: string, key: MemoKey<Value>): Value | undefined {
  const record = readCached<{ key: string; value: Value }>(cache, name);
  return record && record.key === resolveKey(key, record.value) ? record.value : undefined;
}

/** The second half of `memo`: stores a value under its key. */
export function writeMemo<Value>(cache: CacheLocation, name: string, key: MemoKey<Value>, value: Value): void {
  writeCached(cache, name, { key: resolveKey(key, value), value });
}

/** Returns the value stored as `name` if its key matches. Otherwise runs `work` and stores the result as JSON. */
export function memo<Value>(
  cache: CacheLocation,
  name: string,
  key: MemoKey<Value>,
  work: () => Value,
  { shouldStore = () => true }: MemoOptions<Value> = {},
): Value {
  const stored = readMemo(cache, name, key);
  if (stored !== undefined) return stored;
  const value = work();
  if (shouldStore(value)) writeMemo(cache, name, key, value);
  return value;
}

/** `memo` for asynchronous work. */
export async function memoAsync<Value>(
  cache: CacheLocation,
  name: string,
  key: MemoKey<Value>,
  work: () => Promise<Value>,
  { shouldStore = () => true }: MemoOptions<Value> = {},
): Promise<Value> {
  const stored = readMemo(cache, name, key);
  if (stored !== undefined) return stored;
  const value = await work();
  if (shouldStore(value)) writeMemo(cache, name, key, value);
  return value;
}

/** A cache record of many values, each under its own key. Values that a run does not use are dropped when it saves. */
export class MemoTable<Value> {
  readonly #cache: CacheLocation;
  readonly #name: string;
  readonly #stored: Map<string, Value>;
  readonly #used = new Map<string, Value>();
  #hasNewValues = false;

  constructor(cache: CacheLocation, name: string) {
    this.#cache = cache;
    this.#name = name;
    this.#stored = new Map(readCached<[string, Value][]>(cache, name));
  }

  /** Whether an earlier run left any values. */
  get hasStoredValues(): boolean {
    return this.#stored.size > 0;
  }

  /** The value under a key, unless `isValid` rejects it. A value that is returned is kept for the next run. */
  get(key: string, isValid: (value: Value) => boolean = () => true): Value | undefined {
    const value = this.#used.get(key) ?? this.#stored.get(key);
    if (value === undefined || !isValid(value)) return undefined;
    this.#used.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    this.#used.set(key, value);
    this.#hasNewValues = true;
  }

  /** The value of each item. `work` gets the items that have none yet, one per key, and returns their values in order. */
  async getAll<Item>(
    items: Item[],
    keyOf: (item: Item) => string,
    work: (missing: Item[]) => Promise<Value[]>,
  ): Promise<Value[]> {
    const keyed = items.map((item) => ({ key: keyOf(item), item }));
    const missing = new Map<string, Item>();
    for (const { key, item } of keyed) {
      if (this.get(key) === undefined) missing.set(key, item);
    }
    if (missing.size > 0) {
      const values = await work([...missing.values()]);
      for (const [index, key] of [...missing.keys()].entries()) this.set(key, values[index] as Value);
    }
    return keyed.map(({ key }) => this.#used.get(key) as Value);
  }

  /** Writes the values that this run used, unless the record already holds exactly those values. */
  save(): void {
    const hasChanged = this.#hasNewValues || this.#used.size !== this.#stored.size;
    if (hasChanged) writeCached(this.#cache, this.#name, [...this.#used]);
  }
}
