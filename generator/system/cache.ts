import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from './digest.ts';
import { patiently } from './file-errors.ts';
import { userCacheFolder } from './machine.ts';
import { toolStamp } from './tool-stamp.ts';

const OWNER_FILE = 'folder';
const PATIENCE_MS = 100;

/** Plain data, so that it can be handed to a thread. */
export interface CachePlace {
  folder: string;
  stamp: string;
  /** Nothing is read; what is written still serves the next run. */
  ignored: boolean;
}

function removeOrphans(root: string): void {
  for (const name of readdirSync(root)) {
    const owner = join(root, name, OWNER_FILE);
    if (existsSync(owner) && !existsSync(readFileSync(owner, 'utf8'))) rmSync(join(root, name), { recursive: true });
  }
}

/** The cache that belongs to one content or site folder. Whoever uses it holds that folder's lock. */
export function openCache(owner: string, ignored: boolean): CachePlace {
  const root = join(userCacheFolder(), 'folders');
  const folder = join(root, Buffer.from(digest(owner), 'base64url').toString('hex'));
  try {
    if (!existsSync(join(folder, OWNER_FILE))) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, OWNER_FILE), owner);
      removeOrphans(root);
    }
  } catch {
    // Without a cache, a run is only slower.
  }
  return { folder, stamp: toolStamp(), ignored };
}

const fileOf = (cache: CachePlace, name: string): string => join(cache.folder, `${encodeURIComponent(name)}.json`);
const sealOf = (cache: CachePlace, name: string, bytes: Uint8Array): string =>
  `${digest(`${cache.stamp} ${name} ${digest(bytes)}`)}\n`;

/** Undefined when the record is missing, damaged, or from another version of this tool. */
export function readCachedText(cache: CachePlace, name: string): string | undefined {
  if (cache.ignored) return undefined;
  try {
    const bytes = readFileSync(fileOf(cache, name));
    const start = bytes.indexOf('\n') + 1;
    const isSealed = bytes.toString('utf8', 0, start) === sealOf(cache, name, bytes.subarray(start));
    return isSealed ? bytes.toString('utf8', start) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCachedText(cache: CachePlace, name: string, text: string): void {
  const bytes = Buffer.from(text);
  const file = fileOf(cache, name);
  try {
    writeFileSync(`${file}.new`, Buffer.concat([Buffer.from(sealOf(cache, name, bytes)), bytes]));
    patiently(() => renameSync(`${file}.new`, file), PATIENCE_MS);
  } catch {
    // As above.
  }
}

export function readCached<Value>(cache: CachePlace, name: string): Value | undefined {
  const json = readCachedText(cache, name);
  return json === undefined ? undefined : JSON.parse(json);
}

export const writeCached = (cache: CachePlace, name: string, value: unknown): void =>
  writeCachedText(cache, name, JSON.stringify(value));
