import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { PageEntry } from '../../core/model/entry.ts';
import { withoutDefaults } from '../../core/model/fields.ts';
import { GUIDES_INDEX } from '../../core/model/guide.ts';
import type { DocumentedModule, Page } from '../../core/model/layout.ts';
import type { SiteFile } from '../../core/model/site.ts';
import { summaryLineOf } from '../../core/model/summary-line.ts';
import { COMMON_FIELDS_FILE, moduleJsonUrl, moduleUrl, SITE_PAGES, synopsesUrl } from '../../core/model/urls.ts';
import { plainWords } from '../../core/prose/tree.ts';
import { dataPath, SEARCH_FILES } from '../../core/query/search-index.ts';
import { listFiles } from '../../system/file-tree.ts';
import { packageFile } from '../../system/package.ts';
import { commonFields } from '../../views/builder/form-data.ts';
import type { Catalog } from '../../views/catalog.ts';
import { MOST_LISTED_OPEN } from '../../views/listing.ts';
import { llmsFile } from '../markdown/llms.ts';
import { navigationFiles } from './navigation.ts';
import { redirectFiles } from './redirects.ts';
import { dataScript } from './search/text-indexer.ts';
import { sitemapFiles } from './sitemap.ts';

const FACTS_FORMAT = 1;
// Fields that the facts file leaves out: prose, which the Markdown pages hold, and what is derived from examples.
const OMITTED_FROM_FACTS = new Set([
  'body',
  'examples',
  'notes',
  'description',
  'documented',
  'exampleCalls',
  'doubtfulCalls',
  'examplePipes',
]);

function factsFile({ entry, commands, topics, types }: DocumentedModule): SiteFile {
  const factsOf = ({ url, entry: page }: Page<PageEntry>): unknown =>
    withoutDefaults({ url, ...page }, OMITTED_FROM_FACTS);
  const facts = {
    format: FACTS_FORMAT,
    module: withoutDefaults({ url: moduleUrl(entry.name), ...entry }),
    commands: commands.map(factsOf),
    topics: topics.map(factsOf),
    types: types.length > 0 ? types.map(factsOf) : undefined,
  };
  return { path: moduleJsonUrl(entry.name), contents: JSON.stringify(facts) };
}

/** A large module's page leaves the synopses out of its list, and loads this file when a reader asks for them. */
const synopsesFile = ({ entry, commands }: DocumentedModule): SiteFile => ({
  path: synopsesUrl(entry.name),
  contents: `atlasSynopses=${JSON.stringify(commands.map(({ entry: command }) => [command.name, plainWords(summaryLineOf(command), command.helpFormat)]))}`,
});

/** A module's data files. They must depend only on its entries, as they are rewritten only when an entry changes. */
export const filesOfModule = (module: DocumentedModule): SiteFile[] => [
  factsFile(module),
  ...(module.commands.length > MOST_LISTED_OPEN ? [synopsesFile(module)] : []),
];

/** The URL of every page of the site, except the 404 page. */
export function urlsOf(catalog: Catalog): string[] {
  const unlisted: string[] = [SITE_PAGES.notFound, ...(catalog.hasChanges() ? [] : [SITE_PAGES.changes])];
  return [
    ...Object.values(SITE_PAGES).filter((url) => !unlisted.includes(url)),
    ...catalog.modules().flatMap(({ name }) => [moduleUrl(name), ...catalog.pagesOf(name).map(({ url }) => url)]),
    ...new Set(catalog.hasGuides() ? [GUIDES_INDEX, ...catalog.guides().map(({ url }) => url)] : []),
  ];
}

/** The files that depend on the whole catalog and are not pages: for hosts, crawlers, sidebars and redirects. */
export function filesOfSite(catalog: Catalog): SiteFile[] {
  const { address } = catalog.site();
  const listedUrls = urlsOf(catalog).filter((url) => !catalog.isUnlisted(url));
  const sitemaps = address ? sitemapFiles(address, listedUrls) : [];
  const common = {
    path: COMMON_FIELDS_FILE,
    contents: `atlasCommon=${JSON.stringify(commonFields(catalog.commonParameters()))}`,
  };
  return [
    { path: '.nojekyll', contents: '' },
    llmsFile(catalog),
    common,
    dataScript(SEARCH_FILES.pipes, JSON.stringify(catalog.pipeData())),
    ...sitemaps,
    ...navigationFiles(catalog),
    ...redirectFiles(catalog, [...urlsOf(catalog), SITE_PAGES.notFound]),
  ];
}

/** assets/ holds what every page loads. What loads on first use goes beside the search data, or into builder/. */
export function publishedAssetPath(name: string): string {
  if (/^(ranking|binder|passage)\.js$/.test(name)) return dataPath(basename(name, '.js'));
  return name.startsWith('builder.') ? `builder/${name}` : `assets/${name}`;
}

const packagedFiles = (folder: string, pathOf: (name: string) => string): SiteFile[] =>
  listFiles(packageFile(folder)).map((name) => ({
    path: pathOf(name),
    contents: readFileSync(packageFile(folder, name)),
  }));

/** What every site has: `public/`, and the compiled scripts and styles. */
export const staticFiles = (): SiteFile[] => [
  ...packagedFiles('public', (name) => name),
  ...packagedFiles('lib/assets', publishedAssetPath),
];
