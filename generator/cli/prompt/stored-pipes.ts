import { join } from 'node:path';
import { listEntryFiles, readEntry } from '../../content/content-folder.ts';
import { arrange } from '../../core/model/layout.ts';
import { summarise } from '../../core/model/summary.ts';
import type { PipeData } from '../../core/query/piped-rows.ts';
import { createPipeGrader, pipeDataOf } from '../../core/query/piped-rows.ts';
import type { SearchIndex } from '../../core/query/search-index.ts';
import { openCache, readCached, writeCached } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { signatureOf, statOf } from '../../system/file-tree.ts';
import { realPath } from '../../system/paths.ts';
import type { OpenSnapshot } from './open-snapshot.ts';

const RECORD = 'prompt pipes';

/** Readies an index for `accepts:` and `from:`. What they need is kept until the snapshot or an entry changes. */
export function addPipeGrader(index: SearchIndex, { content, settings, snapshot }: OpenSnapshot): void {
  const files = listEntryFiles(content);
  const key = digestOf([snapshot.types, files.map((file) => file + signatureOf(statOf(join(content, file))))]);
  const cache = openCache(realPath(content), !settings.cache);
  let stored = readCached<{ key: string; data: PipeData }>(cache, RECORD);
  if (stored?.key !== key) {
    const modules = arrange(files.map((file) => summarise(readEntry(content, file))));
    const pages = modules.flatMap((module) => module.pages.map(({ url, item }) => ({ ...item, url })));
    stored = { key, data: pipeDataOf(pages, snapshot.types) };
    writeCached(cache, RECORD, stored);
  }
  index.gradePiped = createPipeGrader(index, stored.data);
}
