import { readFileSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { constants, getPriority, setPriority } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import { readEntry } from '../../content/content-folder.ts';
import type { Entry } from '../../core/model/entry.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { type Summary, summarise } from '../../core/model/summary.ts';
import type { Keywords, TaskPage } from '../../core/query/task-indexer.ts';
import { type CacheLocation, MemoTable } from '../../system/cache.ts';
import { Catalog } from '../../views/catalog.ts';
import { type Dependency, DependencyTracker } from './dependency-tracker.ts';
import { ModulePages, type ModuleSource } from './module-pages.ts';
import { filesOfPage } from './page-files.ts';
import { samplePage } from './sample-page.ts';
import { taskIndexFiles } from './search/search-data.ts';
import { type Destination, type FileGroup, stageGroup } from './site-output.ts';

// The exported functions are the tasks that `render-pool.ts` runs in its threads.

// Lower this thread's priority: Pagefind and the reading of a slow module each use one core, and would otherwise finish
// last. Only Linux has a priority for each thread.
const NICENESS = 4;
if (process.platform === 'linux') setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));

export interface PagesJob {
  /** Names the job's record in the cache. */
  id: string;
  catalogFile: string;
  destination: Destination;
  cache: CacheLocation;
  /** `previous` is the page's files from the last build, if they are intact. */
  pages: { url: string; entryDigest: string; previous?: FileGroup }[];
}

export interface ModuleJob extends PagesJob {
  source: ModuleSource;
  previousDataFiles?: FileGroup;
  /**
   * Where to send the module's search extract. It is sent as JSON, which passes between threads faster than objects do.
   */
  extractPort?: MessagePort;
}

export interface JobResult {
  groups: FileGroup[];
  rendered: number;
}

let tracker: { file: string; instance: DependencyTracker } | undefined;

function trackerFor(file: string): DependencyTracker {
  if (tracker?.file !== file) {
    tracker = { file, instance: new DependencyTracker(new Catalog(JSON.parse(readFileSync(file, 'utf8')))) };
  }
  return tracker.instance;
}

/** Renders the pages whose entry or dependencies have changed, and keeps the other pages. */
async function renderStale(job: PagesJob, entryAt: (url: string) => Entry | undefined): Promise<JobResult> {
  const tracker = trackerFor(job.catalogFile);
  const dependenciesByUrl = new MemoTable<Dependency[]>(job.cache, `dependencies ${job.id}`);
  const result: JobResult = { groups: [], rendered: 0 };
  for (const { url, entryDigest, previous } of job.pages) {
    const isCurrent = (dependencies: Dependency[]): boolean =>
      previous?.key === tracker.keyOf(entryDigest, dependencies);
    if (previous && dependenciesByUrl.get(url, isCurrent)) {
      result.groups.push(previous);
      continue;
    }
    const tracked = new Set<Dependency>();
    const files = await filesOfPage({ url, catalog: tracker.trackingCatalog(tracked), entry: entryAt(url) });
    const dependencies = [...tracked];
    dependenciesByUrl.set(url, dependencies);
    result.groups.push(stageGroup(job.destination, url, tracker.keyOf(entryDigest, dependencies), files));
    result.rendered++;
  }
  dependenciesByUrl.save();
  return result;
}

/**
 * Renders a sample page and discards it, so that the first real page need not wait for Astro and the highlighter to
 * load.
 */
export async function warmUp(): Promise<void> {
  await filesOfPage(samplePage());
  flushCompileCache();
}

export function summariseFiles({ content, files }: { content: string; files: string[] }): Summary[] {
  return files.map((file) => summarise(readEntry(content, file)));
}

export const indexTasks = ({ pages, keywords }: { pages: TaskPage[]; keywords: Keywords }): SiteFile[] =>
  taskIndexFiles(pages, keywords);

export const renderSitePages = (job: PagesJob): Promise<JobResult> => renderStale(job, () => undefined);

export async function renderModule(job: ModuleJob): Promise<JobResult> {
  const { source, previousDataFiles } = job;
  const module = new ModulePages(source);
  // Send the search extract first, so that Pagefind works while the pages are rendered.
  job.extractPort?.postMessage(JSON.stringify(module.searchExtract()));
  const result = await renderStale(job, (url) => module.entryAt(url));
  result.groups.push(
    previousDataFiles?.key === source.key
      ? previousDataFiles
      : stageGroup(job.destination, job.id, source.key, module.dataFiles()),
  );
  return result;
}
