import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { compareContent } from '../../compare/diff/compare.ts';
import { readPair } from '../../content/content-folder.ts';
import { listPictures } from '../../content/pictures.ts';
import type { Release } from '../../content/releases.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import { NO_MODULE } from '../../core/model/guide.ts';
import { arrange, arrangeGuides, type ModuleLayout } from '../../core/model/layout.ts';
import { machinesOf } from '../../core/model/presence.ts';
import type { Reporter } from '../../core/model/problems.ts';
import type { ReleasesData } from '../../core/model/releases.ts';
import { releaseFolder } from '../../core/model/releases.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { SiteInfo } from '../../core/model/site.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import type { Summary } from '../../core/model/summary.ts';
import { moduleFolder, moduleUrl, SITE_PAGES } from '../../core/model/urls.ts';
import { type CachePlace, openCache, readCached, writeCached } from '../../system/cache.ts';
import { digest, digestOf } from '../../system/digest.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { Catalog, type CatalogData } from '../../views/catalog.ts';
import { checkRenderSettings, readBranding } from './branding.ts';
import { digestEntryFiles, type EntryFile, summariseContent } from './content-index.ts';
import { filesOfSite, staticFiles, urlsOf } from './published-files.ts';
import type { ReleaseOutput } from './release-output.ts';
import { cacheBelow, outputBelow } from './release-output.ts';
import { digestOfContent, surveyReleases } from './release-survey.ts';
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
  output: ReleaseOutput;
  cache: CachePlace;
  pool: RenderPool;
  catalogFile: string;
  /** What progress is reported as. */
  stage: string;
  keywords: Settings['keywords'];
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

async function renderAll(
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
    reporter.progress(run.stage, ++finished, started.length + 1, name);
  });
  // Nothing may still be writing when a failure has the staging folder removed.
  const outcomes = await Promise.allSettled([
    ...pages,
    writeSearchData(
      started,
      run.output,
      run.keywords,
      machinesOf(data.snapshot),
      isEarlier(data) ? { notice() {} } : reporter,
    ),
  ]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  return rendered;
}

interface Build {
  releases: Release[];
  settings: Settings;
  site: SiteInfo;
  /** What the settings bring, such as the introduction's pictures. */
  siteFiles: string[];
  out: OwnedFolder;
  output: SiteOutput;
  cache: CachePlace;
  pool: RenderPool;
  reporter: Reporter;
  knownSummaries: ReadonlyMap<string, Summary>;
  /** Changes with anything that the site is made from. */
  key: string;
}

/** Where in the site a release is. The newest is the site itself. */
const folderOf = (release: Release, { releases }: Build): string =>
  release === releases.at(-1) ? '' : releaseFolder(release.version);

/** An earlier release links to the source as it was or not at all, and has nothing that was written for the newest. */
const siteOf = ({ source }: Release, { settings, site }: Build): SiteInfo => ({
  ...site,
  introduction: '',
  readme: undefined,
  redirects: [],
  install: '',
  source: source && readBranding({ ...settings, ...source }).site.source,
});

async function indexRelease(release: Release, build: Build): Promise<{ data: CatalogData; entries: IndexedEntry[] }> {
  const { content } = release;
  const folder = folderOf(release, build);
  const files = digestEntryFiles(content);
  const known = folder ? new Map() : build.knownSummaries;
  const summaries = await summariseContent(content, files, cacheBelow(build.cache, folder), build.pool, known);
  const site = folder ? siteOf(release, build) : build.site;
  return {
    data: {
      site,
      snapshot: readSnapshot(content),
      modules: arrange(summaries),
      guides: summaries.filter(({ guide }) => guide),
    },
    entries: summaries.map((summary, index) => ({ ...summary, ...(files[index] as EntryFile) })),
  };
}

async function renderRelease(release: Release, build: Build, releases?: ReleasesData): Promise<number> {
  const { settings, out, pool, reporter } = build;
  const { content } = release;
  const folder = folderOf(release, build);
  const { data, entries } = await indexRelease(release, build);
  data.releases = releases;
  if (settings.since !== undefined && !folder) {
    data.changes = compareContent(...readPair(settings.since, content));
  }
  // A thread knows a catalog by the name of its file.
  const catalog = `.catalog-${releases?.own ?? 0}-${build.key}`;
  out.stage(catalog, JSON.stringify(data));
  const run = {
    content,
    output: folder ? outputBelow(build.output, folder) : build.output,
    cache: cacheBelow(build.cache, folder),
    pool,
    catalogFile: join(out.staging, catalog),
    keywords: settings.keywords,
    stage: folder ? `Rendering ${release.version}` : 'Rendering pages',
  };
  const rendered = await renderAll(run, data, [...arrange(entries), ...arrangeGuides(entries)], reporter);
  await run.output.unit('site files', build.key, () => filesOfSite(new Catalog(data)));
  for (const path of listPictures(content).filter((one) => folder || !build.siteFiles.includes(one))) {
    await run.output.unit(path, path, () => [{ path, contents: readFileSync(join(content, path)) }]);
  }
  return rendered;
}

/** One release after another, so that memory holds the entries of one at a time. */
async function renderEach(build: Build): Promise<number> {
  const { releases, cache } = build;
  const urlsIn = async (release: Release): Promise<string[]> =>
    urlsOf(new Catalog((await indexRelease(release, build)).data));
  const dataOf = releases.length > 1 ? await surveyReleases(releases, urlsIn, cache) : undefined;
  let rendered = 0;
  for (const [at, release] of releases.entries()) rendered += await renderRelease(release, build, dataOf?.(at));
  return rendered;
}

/** Content entries → site, in a folder that the caller has opened. The last of `releases` is the newest. */
export async function renderSite(
  releases: Release[],
  settings: Settings,
  out: OwnedFolder,
  pool: RenderPool,
  reporter: Reporter,
  knownSummaries: ReadonlyMap<string, Summary> = new Map(),
): Promise<RenderResult> {
  const { site, files } = checkRenderSettings(settings);
  const cache = openCache(out.path, !settings.cache);
  const output = new SiteOutput(out, cache);
  const key = digestOf([
    releases.map(({ version, source, content }) => [version, source, digestOfContent(content)]),
    settings.since && digestOfContent(settings.since),
    site,
    settings.keywords,
    files.map(({ contents }) => digest(contents)),
  ]);

  let rendered = 0;
  let bytes = output.bytesIfCurrent(key);
  if (bytes === undefined) {
    const siteFiles = files.map(({ path }) => path);
    rendered = await renderEach({
      releases,
      settings,
      site,
      siteFiles,
      out,
      output,
      cache,
      pool,
      reporter,
      knownSummaries,
      key,
    });
    await output.unit('shared', key, () => [...staticFiles(), ...files]);
    bytes = output.commit(key);
  }
  const tooLarge = sizeWarning(bytes);
  if (tooLarge) reporter.warn(tooLarge);
  return { snapshot: readSnapshot((releases.at(-1) as Release).content), rendered, bytes };
}

const PAGES_LIMIT_BYTES = 1e9;

/** The warning for a site of this size, if GitHub Pages would not take it. */
export const sizeWarning = (bytes: number): string | undefined =>
  bytes > PAGES_LIMIT_BYTES
    ? `The site is ${(bytes / 1e9).toFixed(2)} GB, and GitHub Pages allows 1 GB. Leave modules out with --exclude.`
    : undefined;
