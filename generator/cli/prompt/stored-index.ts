import { join } from 'node:path';
import { listEntryFiles } from '../../content/content-folder.ts';
import { machinesOf } from '../../core/model/presence.ts';
import { type SearchIndex, unpackIndex } from '../../core/query/search-index.ts';
import type { TaskIndex } from '../../core/query/task-index.ts';
import { openCache, readCached, writeCached } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { signatureOf, statOf } from '../../system/file-tree.ts';
import { realPath } from '../../system/paths.ts';
import type { Indexes } from './content-indexer.ts';
import type { OpenSnapshot } from './open-snapshot.ts';

const RECORD = 'prompt';

/** A folder's indexes. They are made on first use, and kept until an entry or a keyword changes. */
export async function storedIndexes({
  content,
  settings,
  snapshot,
}: OpenSnapshot): Promise<{ index: SearchIndex; tasks: TaskIndex }> {
  const files = listEntryFiles(content);
  const machines = machinesOf(snapshot);
  const key = digestOf([
    settings.keywords,
    machines,
    files.map((file) => file + signatureOf(statOf(join(content, file)))),
  ]);
  const cache = openCache(realPath(content), !settings.cache);
  let stored = readCached<Indexes & { key: string }>(cache, RECORD);
  if (stored?.key !== key) {
    stored = {
      key,
      ...(await import('./content-indexer.ts')).indexContent(content, files, settings.keywords, machines),
    };
    writeCached(cache, RECORD, stored);
  }
  return { index: unpackIndex(stored.index), tasks: stored.tasks };
}
