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
const sealOf = (cache: CachePlace, name: string, json: string): string =>
  digest(`${cache.stamp} ${name} ${digest(json)}`);

/** Undefined when the record is missing, damaged, or from another version of this tool. */
export function readCached<Value>(cache: CachePlace, name: string): Value | undefined {
  if (cache.ignored) return undefined;
  try {
    const text = readFileSync(fileOf(cache, name), 'utf8');
    const json = text.slice(text.indexOf('\n') + 1);
    return text.startsWith(`${sealOf(cache, name, json)}\n`) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCached(cache: CachePlace, name: string, value: unknown): void {
  const json = JSON.stringify(value);
  const file = fileOf(cache, name);
  try {
    writeFileSync(`${file}.new`, `${sealOf(cache, name, json)}\n${json}`);
    patiently(() => renameSync(`${file}.new`, file), PATIENCE_MS);
  } catch {
    // As above.
  }
}
