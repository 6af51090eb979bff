import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { NO_MODULE } from '../../core/model/guide.ts';
import type { ModuleLayout } from '../../core/model/layout.ts';
import { machinesOf } from '../../core/model/presence.ts';
import type { Reporter } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Summary } from '../../core/model/summary.ts';
import { moduleFolder, moduleUrl, SITE_PAGES } from '../../core/model/urls.ts';
import { type CachePlace, readCachedText, writeCachedText } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { Catalog, type CatalogData } from '../../views/catalog.ts';
import type { EntryFile } from './content-index.ts';
import { filesOfSite } from './published-files.ts';
import type { ReleaseOutput } from './release-output.ts';
import type { RenderPool } from './render-pool.ts';
import type { JobResult, PagesJob } from './render-thread.ts';
import { type SearchableModule, type SearchDigest, writeSearchData } from './search/search-data.ts';

interface Run {
  content: string;
  output: ReleaseOutput;
  cache: CachePlace;
  pool: RenderPool;
  catalogFile: string;
  /** What progress is reported as. */
  stage: string;
  keywords: Settings['keywords'];
}

export type IndexedEntry = Summary & EntryFile;

function pagesJob(
  { output, cache, catalogFile }: Run,
  id: string,
  pages: [url: string, entryDigest: string][],
): PagesJob {
  const { destination } = output;
  return {
    id,
    catalogFile,
    destination,
    cache,
    pages: pages.map(([url, entryDigest]) => ({ url, entryDigest, before: output.intact(url) })),
  };
}

function knownDigest(cache: CachePlace, record: string, key: string): string | undefined {
  const cached = readCachedText(cache, record);
  return cached?.startsWith(key) ? cached.slice(key.length) : undefined;
}

function startModule(
  run: Run,
  { name, self, pages }: ModuleLayout<IndexedEntry>,
): SearchableModule & { done: Promise<JobResult> } {
  const id = moduleFolder(name);
  const entries = [...(self ? [self] : []), ...pages.map(({ item }) => item)];
  const key = digestOf(entries.map((entry) => entry.digest));
  const record = `search ${id}`;
  const known = knownDigest(run.cache, record, key);
  const channel = known === undefined ? new MessageChannel() : undefined;
  let json: string | Promise<string> | undefined =
    known ??
    (channel &&
      once(channel.port1, 'message').then(([sent]) => {
        channel.port1.close();
        writeCachedText(run.cache, record, key + sent);
        return sent;
      }));
  // A job that fails sends nothing, and its open port must not keep the process alive.
  channel?.port1.unref();

  const urls = pages.map(({ url, item }): [string, string] => [url, item.digest]);
  const job = {
    ...pagesJob(run, id, [[moduleUrl(name), self?.digest ?? ''], ...urls]),
    content: run.content,
    files: entries.map(({ file }) => file),
    key,
    filesBefore: run.output.intact(id),
    digestPort: channel?.port2,
  };
  const done = run.pool.run(name === NO_MODULE ? 'renderGuides' : 'renderModule', job, channel && [channel.port2]);
  async function takeDigest(): Promise<SearchDigest> {
    const text = await Promise.race([json, done.then(() => json)]);
    // Together the digests are larger than all else that this thread holds.
    json = undefined;
    return JSON.parse(text as string);
  }
  return { name, pages: pages.length, key, changed: channel !== undefined, done, takeDigest };
}

const isEarlier = ({ releases }: CatalogData): boolean => !!releases && releases.own < releases.versions.length - 1;

function pagesWithoutEntry(data: CatalogData): string[] {
  const { changes, releases, site } = data;
  const removed = isEarlier(data) ? [] : (releases?.removals ?? []).map(({ url }) => url);
  // Where the owner has redirected the address of a removed command, that stands.
  const redirected = removed.length > 0 && site.redirects?.length ? filesOfSite(new Catalog(data)) : [];
  const leftOut = new Set<unknown>([
    !changes && !releases && SITE_PAGES.changes,
    isEarlier(data) && SITE_PAGES.notFound,
    ...redirected.map(({ path }) => path),
  ]);
  return [...Object.values(SITE_PAGES), ...removed].filter((url) => !leftOut.has(url));
}

/** The pages and search data of one release. Returns how many pages were not current. */
export async function renderPages(
  run: Run,
  data: CatalogData,
  modules: ModuleLayout<IndexedEntry>[],
  reporter: Reporter,
): Promise<number> {
  const started = modules.map((module) => startModule(run, module));
  const sitePages = pagesWithoutEntry(data);
  const site = {
    name: 'home',
    done: run.pool.run(
      'renderSitePages',
      pagesJob(
        run,
        'site',
        sitePages.map((url) => [url, '']),
      ),
    ),
  };
  let rendered = 0;
  let finished = 0;
  const pages = [...started, site].map(async ({ name, done }) => {
    const result = await done;
    for (const unit of result.units) run.output.add(unit);
    rendered += result.rendered;
    reporter.progress(run.stage, ++finished, started.length + 1, name === NO_MODULE ? 'guides' : name);
  });
  // Nothing may still be writing when a failure has the staging folder removed.
  const outcomes = await Promise.allSettled([
    ...pages,
    writeSearchData(
      started,
      run.output,
      run.keywords,
      (pages) => run.pool.run('indexTasks', { pages, keywords: run.keywords }),
      machinesOf(data.snapshot),
      isEarlier(data) ? { notice() {} } : reporter,
    ),
  ]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return rendered;
}
