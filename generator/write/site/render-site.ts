import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { compareContent } from '../../compare/diff/compare.ts';
import { readContent } from '../../content/content-folder.ts';
import { withContent } from '../../content/merge/merged-folder.ts';
import { listPictures } from '../../content/pictures.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import { NO_MODULE } from '../../core/model/guide.ts';
import { arrange, arrangeGuides, type ModuleLayout } from '../../core/model/layout.ts';
import type { Reporter } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import type { Summary } from '../../core/model/summary.ts';
import { moduleFolder, moduleUrl, SITE_PAGES } from '../../core/model/urls.ts';
import { type CachePlace, openCache, readCached, writeCached } from '../../system/cache.ts';
import { digest, digestOf } from '../../system/digest.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { Catalog, type CatalogData } from '../../views/catalog.ts';
import { checkRenderSettings } from './branding.ts';
import { digestEntryFiles, type EntryFile, summariseContent } from './content-index.ts';
import { filesOfSite, staticFiles } from './published-files.ts';
import type { RenderPool } from './render-pool.ts';
import type { JobResult, PagesJob } from './render-thread.ts';
import { type SearchableModule, type SearchDigest, writeSearchData } from './search/search-data.ts';
import { SiteOutput } from './site-output.ts';

export interface RenderResult {
  snapshot: Snapshot;
  /** Pages that had to be rendered; the others were current. */
  rendered: number;
  bytes: number;
}

interface Run {
  content: string;
  output: SiteOutput;
  cache: CachePlace;
  pool: RenderPool;
  catalogFile: string;
}

type IndexedEntry = Summary & EntryFile;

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

function startModule(
  run: Run,
  { name, self, pages }: ModuleLayout<IndexedEntry>,
): SearchableModule & { done: Promise<JobResult> } {
  const id = moduleFolder(name);
  const entries = [...(self ? [self] : []), ...pages.map(({ item }) => item)];
  const key = digestOf(entries.map((entry) => entry.digest));
  const record = `search ${id}`;
  const cached = readCached<[key: string, json: string]>(run.cache, record);
  const known = cached?.[0] === key ? cached[1] : undefined;
  const channel = known === undefined ? new MessageChannel() : undefined;
  const sent =
    channel &&
    once(channel.port1, 'message').then(([json]: string[]) => {
      channel.port1.close();
      writeCached(run.cache, record, [key, json]);
      return json;
    });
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
  const searchDigest = async (): Promise<SearchDigest> =>
    JSON.parse(known ?? ((await Promise.race([sent, done.then(() => sent)])) as string));
  return { name, pages: pages.length, key, changed: known === undefined, done, digest: searchDigest };
}

async function renderAll(
  run: Run,
  data: CatalogData,
  modules: ModuleLayout<IndexedEntry>[],
  reporter: Reporter,
): Promise<number> {
  const started = modules.map((module) => startModule(run, module));
  const sitePages = Object.values(SITE_PAGES).filter((url) => url !== SITE_PAGES.changes || data.changes);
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
    reporter.progress('Rendering pages', ++finished, started.length + 1, name);
  });
  // Nothing may still be writing when a failure has the staging folder removed.
  const outcomes = await Promise.allSettled([...pages, writeSearchData(started, run.output)]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return rendered;
}

/** Content entries → site, in a folder that the caller has opened. */
export const renderSite = (
  settings: Settings,
  out: OwnedFolder,
  pool: RenderPool,
  reporter: Reporter,
  knownSummaries: ReadonlyMap<string, Summary> = new Map(),
): Promise<RenderResult> =>
  withContent(settings, reporter, (content) => renderContent(content, settings, out, pool, reporter, knownSummaries));

async function renderContent(
  content: string,
  settings: Settings,
  out: OwnedFolder,
  pool: RenderPool,
  reporter: Reporter,
  knownSummaries: ReadonlyMap<string, Summary>,
): Promise<RenderResult> {
  const snapshot = readSnapshot(content);
  const branding = checkRenderSettings(settings);
  const cache = openCache(out.path, !settings.cache);
  const output = new SiteOutput(out, cache);
  const files = digestEntryFiles(content);
  const earlier =
    settings.since === undefined ? null : [readSnapshot(settings.since), digestEntryFiles(settings.since)];
  const key = digestOf([
    snapshot,
    files,
    listPictures(content),
    earlier,
    branding.site,
    branding.files.map(({ contents }) => digest(contents)),
  ]);

  let rendered = 0;
  let bytes = output.bytesIfCurrent(key);
  if (bytes === undefined) {
    const summaries = await summariseContent(content, files, cache, pool, knownSummaries);
    const changes =
      settings.since === undefined ? undefined : compareContent(readContent(settings.since), readContent(content));
    const data: CatalogData = {
      site: branding.site,
      snapshot,
      modules: arrange(summaries),
      guides: summaries.filter(({ guide }) => guide),
      changes,
    };
    out.stage('.catalog', JSON.stringify(data));
    const run = { content, output, cache, pool, catalogFile: join(out.staging, '.catalog') };
    const indexed = summaries.map((summary, index) => ({ ...summary, ...(files[index] as EntryFile) }));
    const modules = [...arrange(indexed), ...arrangeGuides(indexed)];
    rendered = await renderAll(run, data, modules, reporter);
    await output.unit('shared', key, () => [...staticFiles(), ...branding.files, ...filesOfSite(new Catalog(data))]);
    for (const path of listPictures(content).filter((one) => !branding.files.some(({ path }) => path === one))) {
      await output.unit(path, path, () => [{ path, contents: readFileSync(join(content, path)) }]);
    }
    bytes = output.commit(key);
  }
  const tooLarge = sizeWarning(bytes);
  if (tooLarge) reporter.warn(tooLarge);
  return { snapshot, rendered, bytes };
}

const PAGES_LIMIT_BYTES = 1e9;

/** The warning for a site of this size, if GitHub Pages would not take it. */
export const sizeWarning = (bytes: number): string | undefined =>
  bytes > PAGES_LIMIT_BYTES
    ? `The site is ${(bytes / 1e9).toFixed(2)} GB, and GitHub Pages allows 1 GB. Leave modules out with --exclude.`
    : undefined;
