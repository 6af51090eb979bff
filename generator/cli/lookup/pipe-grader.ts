import { arrange } from '../../core/model/layout.ts';
import { summarise } from '../../core/model/summary.ts';
import { createPipeGrader, pipeDataOf } from '../../core/query/piped-rows.ts';
import type { SearchIndex } from '../../core/query/search-index.ts';
import { cacheOf, type OpenSnapshot } from './open-snapshot.ts';

const RECORD = 'pipeline data';

/** Prepares an index for the `accepts:` and `from:` filters. Their data is cached until an entry or a shared type changes. */
export async function addPipeGrader(index: SearchIndex, opened: OpenSnapshot): Promise<void> {
  const { store, snapshot } = opened;
  const data = await store.derive(cacheOf(opened), RECORD, snapshot.types, async () => {
    const modules = arrange(Array.from(store.entries(), summarise));
    const pages = modules.flatMap((module) => module.pages.map(({ url, item }) => ({ ...item, url })));
    return pipeDataOf(pages, snapshot.types);
  });
  index.gradePiped = createPipeGrader(index, data);
}
