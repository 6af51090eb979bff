import { readFileSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { constants, getPriority, setPriority } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { readEntry, readModules } from '../../content/content-folder.ts';
import type { Entry } from '../../core/model/entry.ts';
import type { GuideEntry } from '../../core/model/guide.ts';
import { bareIndex, guideUrl } from '../../core/model/guide.ts';
import type { DocumentedModule } from '../../core/model/layout.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { type Summary, summarise } from '../../core/model/summary.ts';
import { moduleUrl, twinUrl } from '../../core/model/urls.ts';
import type { Keywords, TaskPage } from '../../core/query/task-indexer.ts';
import { type CachePlace, readCached, writeCached } from '../../system/cache.ts';
import { packageFile } from '../../system/package.ts';
import type { PageContext } from '../../views/catalog.ts';
import { Catalog } from '../../views/catalog.ts';
import type { PageView } from '../../views/page.ts';
import { pageView } from '../../views/page.ts';
import { twinOf } from '../markdown/twins.ts';
import { filesOfModule } from './published-files.ts';
import { Interviewer, type Question } from './questions.ts';
import { samplePage } from './sample-page.ts';
import { digestForSearch, digestOfGuides, taskIndexFiles } from './search/search-data.ts';
import { type Destination, stageUnit, type Unit } from './site-output.ts';

// What runs in the threads of `render-pool.ts`.

// Pagefind and a slow module each work alone, and finish last unless these threads make way for them. Only Linux keeps
// a priority for each thread.
if (process.platform === 'linux') setPriority(Math.min(getPriority() + 4, constants.priority.PRIORITY_LOW));

export interface PagesJob {
  /** Names the job's record in the cache. */
  id: string;
  catalogFile: string;
  destination: Destination;
  cache: CachePlace;
  pages: { url: string; entryDigest: string; before?: Unit }[];
}

export interface ModuleJob extends PagesJob {
  content: string;
  files: string[];
  /** Changes with any of the module's entries. */
  key: string;
  filesBefore?: Unit;
  /** Where to send the module's search digest, as JSON, which crosses to the main thread quicker than objects do. */
  digestPort?: MessagePort;
}

export interface JobResult {
  units: Unit[];
  rendered: number;
}

interface Renderer {
  renderPage(view: PageView): Promise<Uint8Array>;
}

let renderer: Promise<Renderer> | undefined;
let interviewer: { file: string; instance: Interviewer } | undefined;

function loadRenderer(): Promise<Renderer> {
  renderer ??= import(pathToFileURL(packageFile('lib/renderer/entry.mjs')).href);
  return renderer;
}

function interviewerOf(file: string): Interviewer {
  if (interviewer?.file !== file) {
    interviewer = { file, instance: new Interviewer(new Catalog(JSON.parse(readFileSync(file, 'utf8')))) };
  }
  return interviewer.instance;
}

async function filesOfPage(page: PageContext): Promise<SiteFile[]> {
  const view = pageView(page);
  const html = { path: page.url, contents: await (await loadRenderer()).renderPage(view) };
  return view.kind === '404' ? [html] : [html, { path: twinUrl(page.url), contents: twinOf(view) }];
}

async function renderStale(job: PagesJob, entryAt: (url: string) => Entry | undefined): Promise<JobResult> {
  const asker = interviewerOf(job.catalogFile);
  const record = `questions ${job.id}`;
  const askedBefore = new Map(readCached<[string, Question[]][]>(job.cache, record));
  const askedNow: [string, Question[]][] = [];
  const result: JobResult = { units: [], rendered: 0 };
  for (const { url, entryDigest, before } of job.pages) {
    let questions = askedBefore.get(url);
    if (questions && before && before.key === asker.keyOf(entryDigest, questions)) {
      result.units.push(before);
    } else {
      const asked = new Set<Question>();
      const files = await filesOfPage({ url, catalog: asker.recording(asked), entry: entryAt(url) });
      questions = [...asked];
      result.units.push(stageUnit(job.destination, url, asker.keyOf(entryDigest, questions), files));
      result.rendered++;
    }
    askedNow.push([url, questions]);
  }
  if (result.rendered > 0) writeCached(job.cache, record, askedNow);
  return result;
}

/** Renders a page for nobody, so that the first real one does not wait for Astro and the highlighter to load. */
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

  // First, so that Pagefind works while the pages are rendered.
  job.digestPort?.postMessage(JSON.stringify(digestForSearch(load().module)));
  const result = await renderStale(job, (url) => load().entries.get(url));
  result.units.push(
    job.filesBefore?.key === job.key
      ? job.filesBefore
      : stageUnit(job.destination, job.id, job.key, filesOfModule(load().module)),
  );
  return result;
}

export function renderGuides(job: ModuleJob): Promise<JobResult> {
  let guides: Map<string, GuideEntry> | undefined;
  function load(): Map<string, GuideEntry> {
    guides ??= new Map(
      [bareIndex(), ...job.files.map((file) => readEntry(job.content, file) as GuideEntry)].map((entry) => [
        guideUrl(entry.path),
        entry,
      ]),
    );
    return guides;
  }
  job.digestPort?.postMessage(JSON.stringify(digestOfGuides(load())));
  return renderStale(job, (url) => load().get(url));
}
