import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CachePlace } from './cache.ts';
import { digestOf } from './digest.ts';
import { onExit } from './exit.ts';
import { realPath } from './paths.ts';

/** A new folder, which goes when `remove` is called or the process ends. */
export function temporaryFolder(): { path: string; remove(): void } {
  const path = realPath(mkdtempSync(join(tmpdir(), 'cmdlet-atlas-')));
  const clear = (): void => {
    try {
      rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // Windows keeps a file that some process still has open, and the system clears these folders in the end.
    }
  };
  const forget = onExit(clear);
  return {
    path,
    remove() {
      forget();
      clear();
    },
  };
}

/** Where a folder that can be made again is kept. Without a cache, a run is only slower. */
export function keptFolder(cache: CachePlace, kind: string, key: unknown): string {
  const name = `${kind}-${Buffer.from(digestOf(key), 'base64url').toString('hex', 0, 6)}`;
  try {
    accessSync(cache.folder, constants.W_OK);
    return join(cache.folder, name);
  } catch {
    return join(temporaryFolder().path, name);
  }
}
