import type { Machine } from '../../core/model/availability.ts';
import type { Entry } from '../../core/model/entry.ts';
import { arrange, moduleOfEntry } from '../../core/model/layout.ts';
import { moduleUrl } from '../../core/model/urls.ts';
import { IndexBuilder, pageFactsOf } from '../../core/query/index-builder.ts';
import type { CommonParameter, PackedIndex } from '../../core/query/search-index.ts';
import type { TaskIndex } from '../../core/query/task-index.ts';
import { buildTaskIndex, type Keywords, type TaskPage } from '../../core/query/task-indexer.ts';
import { synopsisOf, taskTextOf } from '../../core/query/task-text.ts';

export interface Indexes {
  index: PackedIndex;
  tasks: TaskIndex;
}

/** The search indexes that a site of these entries would have. No entry is kept, so any number of them fits in memory. */
export function indexEntries(
  entries: Iterable<Entry>,
  keywords: Keywords,
  machines: Machine[],
  common: CommonParameter[] = [],
): Indexes {
  const extracts = Array.from(entries, (entry) => {
    const { kind, name } = entry;
    const page = { ...pageFactsOf(entry), synopsis: synopsisOf(entry), task: taskTextOf(entry) };
    return entry.kind === 'module'
      ? { kind, name, page, otherAliases: entry.otherAliases }
      : { kind, name, page, module: moduleOfEntry(entry) };
  });
  const builder = new IndexBuilder();
  const taskPages: TaskPage[] = [];
  for (const { name: module, self, pages } of arrange(extracts)) {
    const modulePage = self ? [{ url: moduleUrl(module), item: self }] : [];
    const placed = [...modulePage, ...pages].map(({ url, item }) => ({ ...item.page, url, module }));
    builder.addModule(module, placed, self?.otherAliases ?? []);
    for (const page of placed) taskPages.push(page);
  }
  return { index: builder.build(machines, common), tasks: buildTaskIndex(taskPages, keywords) };
}
