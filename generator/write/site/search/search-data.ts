import type { Machine } from '../../../core/model/availability.ts';
import type { Entry, ModuleEntry } from '../../../core/model/entry.ts';
import type { GuideEntry } from '../../../core/model/guide.ts';
import { createTitler } from '../../../core/model/guide.ts';
import type { DocumentedModule } from '../../../core/model/layout.ts';
import type { Reporter } from '../../../core/model/problems.ts';
import type { SiteFile } from '../../../core/model/site.ts';
import { moduleUrl } from '../../../core/model/urls.ts';
import { abridged } from '../../../core/model/wording.ts';
import { factsOf, IndexBuilder, type PlacedPage } from '../../../core/query/index-builder.ts';
import { SEARCH_FILES, type SearchData } from '../../../core/query/search-index.ts';
import type { Keywords, TaskPage } from '../../../core/query/task-indexer.ts';
import { buildTaskIndex, keywordMatcher } from '../../../core/query/task-indexer.ts';
import type { TaskText } from '../../../core/query/task-text.ts';
import { synopsisOf, taskTextOf } from '../../../core/query/task-text.ts';
import { digestOf } from '../../../system/digest.ts';
import { helpTextOf } from './help-text.ts';
import { dataScript, TextIndexer, type TextRecord } from './text-indexer.ts';
import { planTextIndexes } from './text-plan.ts';

const LONGEST_SYNOPSIS = 120;

/** All that search needs of one module, as plain JSON. It is made in a thread, and cached until the module changes. */
export interface SearchDigest {
  /** The module's own page is the first. */
  pages: (PlacedPage & { text: string; task: TaskText })[];
  otherAliases: ModuleEntry['otherAliases'];
}

export interface SearchableModule {
  name: string;
  pages: number;
  /** Changes whenever the digest would. */
  key: string;
  /** The last build did not have it as it is. */
  changed: boolean;
  /** Resolves when a thread has read the module; they take modules in order. It can be called once. */
  takeDigest(): Promise<SearchDigest>;
}

export interface SearchOutput {
  /** Keeps the files of the last build if they were made under this `id` and `key`; else calls `produce`. */
  unit(id: string, key: string, produce: () => Promise<SiteFile[]>): Promise<void>;
}

export function digestForSearch({ entry: self, commands, topics, types }: DocumentedModule): SearchDigest {
  const pages: { url: string; entry: Entry }[] = [
    { url: moduleUrl(self.name), entry: self },
    ...commands,
    ...topics,
    ...types,
  ];
  return digestOfPages(pages, self.otherAliases);
}

export function digestOfGuides(guides: Map<string, GuideEntry>): SearchDigest {
  const titleOf = createTitler([...guides.values()]);
  return digestOfPages(
    [...guides].map(([url, entry]) => ({ url, entry: { ...entry, name: titleOf(entry) } })),
    [],
  );
}

function digestOfPages(
  pages: { url: string; entry: Entry }[],
  otherAliases: ModuleEntry['otherAliases'],
): SearchDigest {
  return {
    pages: pages.map(({ url, entry }) => ({
      ...factsOf(entry),
      url,
      synopsis: abridged(synopsisOf(entry), LONGEST_SYNOPSIS),
      task: taskTextOf(entry),
      text: helpTextOf(entry),
    })),
    otherAliases,
  };
}

export const taskIndexFiles = (pages: TaskPage[], keywords: Keywords): SiteFile[] => [
  dataScript(SEARCH_FILES.tasks, JSON.stringify(buildTaskIndex(pages, keywords))),
];

/** Writes everything under `search/`. It runs while the pages are rendered. */
export async function writeSearchData(
  modules: SearchableModule[],
  output: SearchOutput,
  keywords: Keywords,
  indexTasks: (pages: TaskPage[]) => Promise<SiteFile[]>,
  machines: Machine[],
  reporter: Pick<Reporter, 'notice'>,
): Promise<void> {
  const sizes = planTextIndexes(modules.map(({ pages }) => pages + 1));
  const builder = new IndexBuilder();
  const indexer = new TextIndexer();
  let waiting: TextRecord[] = [];
  let written = 0;
  const taskPages: TaskPage[] = [];
  // Pagefind makes one index after another, and the other indexes do not wait for it.
  let texts = modules.some(({ changed }) => changed) ? indexer.warm() : Promise.resolve();
  const queueText = (number: number, records: TextRecord[]): void => {
    // Keyed by its text, an index outlives every change that leaves the help as it was.
    texts = texts.then(() =>
      output.unit(`search/text/${number}`, digestOf(records), () => indexer.index(number, records)),
    );
    // Its failure is awaited below.
    texts.catch(() => {});
  };
  try {
    for (const { name: module, takeDigest } of modules) {
      const { pages, otherAliases } = await takeDigest();
      builder.addModule(module, pages, otherAliases);
      for (const { name, kind, aliases, task } of pages) taskPages.push({ name, kind, module, aliases, task });
      waiting = waiting.concat(pages.map(({ url, name, text }) => ({ url, name, module, text })));
      for (; waiting.length >= (sizes[written] ?? Infinity); written++)
        queueText(written, waiting.splice(0, sizes[written]));
    }
    await output.unit('search', digestOf([machines, modules.map(({ key }) => key)]), async () => {
      const data: SearchData = { ...builder.build(machines), textIndexes: sizes.length };
      return [dataScript(SEARCH_FILES.index, JSON.stringify(data))];
    });
    await output.unit('search/tasks', digestOf([taskPages, keywords]), () => indexTasks(taskPages));
  } finally {
    await texts.finally(() => indexer.close());
  }
  for (const key of Object.keys(keywords).filter((one) => !taskPages.some(keywordMatcher(one)))) {
    reporter.notice(`"keywords" has words for "${key}", and the snapshot has no command of that name.`);
  }
}
