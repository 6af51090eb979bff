import { readFileSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { constants, getPriority, setPriority } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { readEntry, readModules } from '../../content/content-folder.ts';
import type { Entry } from '../../core/model/entry.ts';
import type { GuideEntry } from '../../core/model/guide.ts';
import { emptyGuideIndex, guideUrl } from '../../core/model/guide.ts';
import type { DocumentedModule } from '../../core/model/layout.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { type Summary, summarise } from '../../core/model/summary.ts';
import { markdownUrl, moduleUrl } from '../../core/model/urls.ts';
import type { Keywords, TaskPage } from '../../core/query/task-indexer.ts';
import { type CacheLocation, MemoTable } from '../../system/cache.ts';
import { packageFile } from '../../system/package.ts';
import type { PageContext } from '../../views/catalog.ts';
import { Catalog } from '../../views/catalog.ts';
import type { PageView } from '../../views/page.ts';
import { pageView } from '../../views/page.ts';
import { pageMarkdown } from '../markdown/page-markdown.ts';
import { type Dependency, DependencyTracker } from './dependency-tracker.ts';
import { filesOfModule } from './published-files.ts';
import { samplePage } from './sample-page.ts';
import { extractOfGuides, extractOfModule, taskIndexFiles } from './search/search-data.ts';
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
  content: string;
  files: string[];
  /** Changes with any of the module's entries. */
  key: string;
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

interface Renderer {
  renderPage(view: PageView): Promise<Uint8Array>;
}

let renderer: Promise<Renderer> | undefined;
let tracker: { file: string; instance: DependencyTracker } | undefined;

function loadRenderer(): Promise<Renderer> {
  renderer ??= import(pathToFileURL(packageFile('lib/renderer/entry.mjs')).href);
  return renderer;
}

function trackerFor(file: string): DependencyTracker {
  if (tracker?.file !== file) {
    tracker = { file, instance: new DependencyTracker(new Catalog(JSON.parse(readFileSync(file, 'utf8')))) };
  }
  return tracker.instance;
}

async function filesOfPage(page: PageContext): Promise<SiteFile[]> {
  const view = pageView(page);
  const html = { path: page.url, contents: await (await loadRenderer()).renderPage(view) };
  return view.kind === '404' ? [html] : [html, { path: markdownUrl(page.url), contents: pageMarkdown(view) }];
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
  // The entries are read on first use: a module whose pages are all current needs none.
  let loaded: { module: DocumentedModule; entries: Map<string, Entry> } | undefined;
  function load(): NonNullable<typeof loaded> {
    if (loaded) return loaded;
    const [module] = readModules(job.content, job.files) as [DocumentedModule];
    const pages = [
      { url: moduleUrl(module.entry.name), entry: module.entry },
      ...module.commands,
      ...module.topics,
      ...module.types,
    ];
    loaded = { module, entries: new Map(pages.map(({ url, entry }) => [url, entry])) };
    return loaded;
  }

  // Send the search extract first, so that Pagefind works while the pages are rendered.
  job.extractPort?.postMessage(JSON.stringify(extractOfModule(load().module)));
  const result = await renderStale(job, (url) => load().entries.get(url));
  result.groups.push(
    job.previousDataFiles?.key === job.key
      ? job.previousDataFiles
      : stageGroup(job.destination, job.id, job.key, filesOfModule(load().module)),
  );
  return result;
}

export function renderGuides(job: ModuleJob): Promise<JobResult> {
  let guides: Map<string, GuideEntry> | undefined;
  function load(): Map<string, GuideEntry> {
    guides ??= new Map(
      [emptyGuideIndex(), ...job.files.map((file) => readEntry(job.content, file) as GuideEntry)].map((entry) => [
        guideUrl(entry.path),
        entry,
      ]),
    );
    return guides;
  }
  job.extractPort?.postMessage(JSON.stringify(extractOfGuides(load())));
  return renderStale(job, (url) => load().get(url));
}
