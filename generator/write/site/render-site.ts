import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareContent } from '../../compare/diff/compare.ts';
import { digestOfContent, readPair } from '../../content/content-folder.ts';
import { listPictures } from '../../content/pictures.ts';
import type { Release } from '../../content/releases.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import { EntryStore, type IndexedEntry } from '../../content/store/entry-store.ts';
import { arrange, arrangeGuides } from '../../core/model/layout.ts';
import type { Reporter } from '../../core/model/problems.ts';
import type { ReleasesData } from '../../core/model/releases.ts';
import { releaseFolder } from '../../core/model/releases.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { SiteInfo } from '../../core/model/site.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import type { Summary } from '../../core/model/summary.ts';
import { type CacheLocation, openCache } from '../../system/cache.ts';
import { digest, digestOf } from '../../system/digest.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { Catalog, type CatalogData } from '../../views/catalog.ts';
import { checkRenderSettings, readBranding } from './branding.ts';
import { filesOfSite, staticFiles, urlsOf } from './published-files.ts';
import { buildReleaseHistory } from './release-history.ts';
import { cacheBelow, outputBelow } from './release-output.ts';
import { renderPages } from './render-pages.ts';
import type { RenderPool } from './render-pool.ts';
import { SiteOutput } from './site-output.ts';

const FILES_PER_TASK = 400;

export interface RenderResult {
  snapshot: Snapshot;
  /** Pages that had to be rendered; the others were current. */
  rendered: number;
  bytes: number;
}

/** What all the releases of one build share. */
interface Build {
  releases: Release[];
  settings: Settings;
  site: SiteInfo;
  /** The paths of the files that come from the settings, such as the introduction's pictures. */
  siteFiles: string[];
  out: OwnedFolder;
  output: SiteOutput;
  cache: CacheLocation;
  pool: RenderPool;
  reporter: Reporter;
  knownSummaries: ReadonlyMap<string, Summary>;
  /** Changes with anything that the site is made from. */
  key: string;
}

/** The folder of a release within the site. The newest release is at the root. */
const folderOf = (release: Release, { releases }: Build): string =>
  release === releases.at(-1) ? '' : releaseFolder(release.version);

/**
 * The site settings for an earlier release. It links to its own source or to none, and omits texts that describe the
 * newest release.
 */
const earlierSiteOf = ({ source }: Release, { settings, site }: Build): SiteInfo => ({
  ...site,
  introduction: '',
  readme: undefined,
  redirects: [],
  install: '',
  source: source && readBranding({ ...settings, ...source }).site.source,
});

async function summariseInThreads(content: string, files: string[], pool: RenderPool): Promise<Summary[]> {
  const batches = Map.groupBy(files, (_, index) => Math.floor(index / FILES_PER_TASK));
  const tasks = [...batches.values()].map((batch) => pool.run('summariseFiles', { content, files: batch }));
  return (await Promise.all(tasks)).flat();
}

async function indexRelease(release: Release, build: Build): Promise<{ data: CatalogData; entries: IndexedEntry[] }> {
  const { content } = release;
  const folder = folderOf(release, build);
  const store = new EntryStore(content);
  build.pool.growFor(store.files().length * build.releases.length);
  const entries = await store.summaries(cacheBelow(build.cache, folder), {
    known: build.knownSummaries,
    summariseFiles: (files) => summariseInThreads(content, files, build.pool),
  });
  // Digests stay out of the catalog, or every page that mentions an entry would depend on all of that entry.
  const summaries = entries.map(({ file: _file, digest: _digest, ...summary }) => summary);
  return {
    data: {
      site: folder ? earlierSiteOf(release, build) : build.site,
      snapshot: readSnapshot(content),
      modules: arrange(summaries),
      guides: summaries.filter(({ guide }) => guide),
    },
    entries,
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
  // Threads cache the catalog by its file name, so the name must differ for each release and build.
  const catalog = `.catalog-${releases?.own ?? 0}-${build.key}`;
  out.stage(catalog, JSON.stringify(data));
  const context = {
    content,
    output: folder ? outputBelow(build.output, folder) : build.output,
    cache: cacheBelow(build.cache, folder),
    pool,
    catalogFile: join(out.staging, catalog),
    keywords: settings.keywords,
    stage: folder ? `Rendering ${release.version}` : 'Rendering pages',
  };
  const rendered = await renderPages(context, data, [...arrange(entries), ...arrangeGuides(entries)], reporter);
  await context.output.addOrReuse('site files', build.key, () => filesOfSite(new Catalog(data)));
  for (const path of listPictures(content).filter((picture) => folder || !build.siteFiles.includes(picture))) {
    await context.output.addOrReuse(path, path, () => [{ path, contents: readFileSync(join(content, path)) }]);
  }
  return rendered;
}

/** Renders one release after another, so that only one release's entries are in memory at a time. */
async function renderEach(build: Build): Promise<number> {
  const { releases, cache } = build;
  const urlsIn = async (release: Release): Promise<string[]> =>
    urlsOf(new Catalog((await indexRelease(release, build)).data));
  const historyOf = releases.length > 1 ? await buildReleaseHistory(releases, urlsIn, cache) : undefined;
  let rendered = 0;
  for (const [index, release] of releases.entries())
    rendered += await renderRelease(release, build, historyOf?.(index));
  return rendered;
}

/** Renders the site into `out`, which the caller has opened. The last of `releases` is the newest. */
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
    await output.addOrReuse('shared', key, () => [...staticFiles(), ...files]);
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
