import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { IndexedEntry } from '../../content/store/entry-store.ts';
import { NO_MODULE } from '../../core/model/guide.ts';
import type { ModuleLayout } from '../../core/model/layout.ts';
import { machinesOf } from '../../core/model/presence.ts';
import type { Reporter } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { moduleFolder, moduleUrl, SITE_PAGES } from '../../core/model/urls.ts';
import { type CacheLocation, readMemo, writeMemo } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { Catalog, type CatalogData } from '../../views/catalog.ts';
import { filesOfSite } from './published-files.ts';
import type { ReleaseOutput } from './release-output.ts';
import type { RenderPool } from './render-pool.ts';
import type { JobResult, PagesJob } from './render-thread.ts';
import { type SearchableModule, type SearchExtract, writeSearchData } from './search/search-data.ts';

/** What the pages of one release share. */
interface RenderContext {
  content: string;
  output: ReleaseOutput;
  cache: CacheLocation;
  pool: RenderPool;
  catalogFile: string;
  /** The label under which progress is reported. */
  stage: string;
  keywords: Settings['keywords'];
}

function pagesJob(
  { output, cache, catalogFile }: RenderContext,
  id: string,
  pages: [url: string, entryDigest: string][],
): PagesJob {
  const { destination } = output;
  return {
    id,
    catalogFile,
    destination,
    cache,
    pages: pages.map(([url, entryDigest]) => ({ url, entryDigest, previous: output.intact(url) })),
  };
}

/** Waits for a thread to send a module's search extract as JSON, and caches it. */
async function receiveExtract(port: MessagePort, cache: CacheLocation, record: string, key: string): Promise<string> {
  const received = once(port, 'message');
  // A job that fails sends nothing, and the open port must not keep the process alive.
  port.unref();
  const [json] = await received;
  port.close();
  writeMemo(cache, record, key, json);
  return json;
}

/** Starts rendering a module's pages in a thread. */
function startModule(
  context: RenderContext,
  { name, self, pages }: ModuleLayout<IndexedEntry>,
): SearchableModule & { done: Promise<JobResult> } {
  const id = moduleFolder(name);
  const entries = [...(self ? [self] : []), ...pages.map(({ item }) => item)];
  const key = digestOf(entries.map((entry) => entry.digest));
  const record = `search ${id}`;
  const cachedJson = readMemo<string>(context.cache, record, key);
  const channel = cachedJson === undefined ? new MessageChannel() : undefined;
  let json = channel ? receiveExtract(channel.port1, context.cache, record, key) : cachedJson;

  const urls = pages.map(({ url, item }): [string, string] => [url, item.digest]);
  const job = {
    ...pagesJob(context, id, [[moduleUrl(name), self?.digest ?? ''], ...urls]),
    content: context.content,
    files: entries.map(({ file }) => file),
    key,
    previousDataFiles: context.output.intact(id),
    extractPort: channel?.port2,
  };
  const done = context.pool.run(name === NO_MODULE ? 'renderGuides' : 'renderModule', job, channel && [channel.port2]);
  async function takeExtract(): Promise<SearchExtract> {
    // Wait for `done` as well, so that a job that fails before sending rejects this too.
    const text = await Promise.race([json, done.then(() => json)]);
    // Release the text: together, the extracts are larger than everything else that this thread holds.
    json = undefined;
    return JSON.parse(text as string);
  }
  return { name, pages: pages.length, key, changed: channel !== undefined, done, takeExtract };
}

const isEarlierRelease = ({ releases }: CatalogData): boolean =>
  !!releases && releases.own < releases.versions.length - 1;

function pagesWithoutEntry(data: CatalogData): string[] {
  const { changes, releases, site } = data;
  const removed = isEarlierRelease(data) ? [] : (releases?.removals ?? []).map(({ url }) => url);
  // If the site's owner has redirected a removed command's address, the redirect replaces the page about its removal.
  const redirected = removed.length > 0 && site.redirects?.length ? filesOfSite(new Catalog(data)) : [];
  const leftOut = new Set(redirected.map(({ path }) => path));
  if (!changes && !releases) leftOut.add(SITE_PAGES.changes);
  if (isEarlierRelease(data)) leftOut.add(SITE_PAGES.notFound);
  return [...Object.values(SITE_PAGES), ...removed].filter((url) => !leftOut.has(url));
}

/** Writes the pages and search data of one release. Returns how many pages had to be rendered. */
export async function renderPages(
  context: RenderContext,
  data: CatalogData,
  modules: ModuleLayout<IndexedEntry>[],
  reporter: Reporter,
): Promise<number> {
  const started = modules.map((module) => startModule(context, module));
  const sitePages = pagesWithoutEntry(data);
  const site = {
    name: 'home',
    done: context.pool.run(
      'renderSitePages',
      pagesJob(
        context,
        'site',
        sitePages.map((url) => [url, '']),
      ),
    ),
  };
  let rendered = 0;
  let finished = 0;
  const pages = [...started, site].map(async ({ name, done }) => {
    const result = await done;
    for (const group of result.groups) context.output.add(group);
    rendered += result.rendered;
    finished++;
    reporter.progress(context.stage, finished, started.length + 1, name === NO_MODULE ? 'guides' : name);
  });
  // Wait for every job even if one fails: a failure removes the staging folder, and no thread may still be writing to
  // it.
  const outcomes = await Promise.allSettled([
    ...pages,
    writeSearchData(
      started,
      context.output,
      context.keywords,
      (pages) => context.pool.run('indexTasks', { pages, keywords: context.keywords }),
      machinesOf(data.snapshot),
      isEarlierRelease(data) ? { notice() {} } : reporter,
    ),
  ]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return rendered;
}
