import { readFileSync } from 'node:fs';
import type { PageEntry } from '../../core/model/entry.ts';
import { withoutBlanks } from '../../core/model/fields.ts';
import type { DocumentedModule, Page } from '../../core/model/layout.ts';
import { fold } from '../../core/model/names.ts';
import type { Navigation, NavigationLink, SiteFile } from '../../core/model/site.ts';
import {
  COMMON_FIELDS_FILE,
  factsUrl,
  moduleUrl,
  navigationUrl,
  SITE_PAGES,
  synopsesUrl,
} from '../../core/model/urls.ts';
import { plainWords } from '../../core/prose/tree.ts';
import { listFiles } from '../../system/file-tree.ts';
import { packageFile } from '../../system/package.ts';
import { commonFields } from '../../views/builder/form-data.ts';
import type { Catalog } from '../../views/catalog.ts';
import { MOST_LISTED_OPEN } from '../../views/module.ts';
import { llmsFile } from '../markdown/llms.ts';
import { sitemapFiles } from './sitemap.ts';

const FACTS_FORMAT = 1;
// Prose is in the twins already, and the last three serve `check` alone.
const NO_FACTS = new Set(['body', 'examples', 'notes', 'description', 'documented', 'exampleCalls', 'doubtfulCalls']);

function factsFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const factsOf = ({ url, entry: page }: Page<PageEntry>): unknown => withoutBlanks({ url, ...page }, NO_FACTS);
  const facts = {
    format: FACTS_FORMAT,
    module: withoutBlanks({ url: moduleUrl(entry.name), ...entry }),
    commands: commands.map(factsOf),
    topics: topics.map(factsOf),
  };
  return { path: factsUrl(entry.name), contents: JSON.stringify(facts) };
}

/** The synopses that the list of a large module leaves out until they are wanted. */
const synopsesFile = ({ entry, commands }: DocumentedModule): SiteFile => ({
  path: synopsesUrl(entry.name),
  contents: `atlasSynopses=${JSON.stringify(commands.map(({ entry: one }) => [one.name, plainWords(one.synopsis, one.helpFormat)]))}`,
});

/** A module's files for programs. They may depend on nothing but its entries. */
export const filesOfModule = (module: DocumentedModule): SiteFile[] => [
  factsFile(module),
  navigationFile(module),
  ...(module.commands.length > MOST_LISTED_OPEN ? [synopsesFile(module)] : []),
];

function urlsOf(catalog: Catalog): string[] {
  const unlisted: string[] = [SITE_PAGES.notFound, ...(catalog.hasChanges() ? [] : [SITE_PAGES.changes])];
  return [
    ...Object.values(SITE_PAGES).filter((url) => !unlisted.includes(url)),
    ...catalog.modules().flatMap(({ name }) => [moduleUrl(name), ...catalog.pagesOf(name).map(({ url }) => url)]),
  ];
}

/** The files that hosts and crawlers look for. */
export function filesOfSite(catalog: Catalog): SiteFile[] {
  const { address } = catalog.site();
  const sitemaps = address ? sitemapFiles(address, urlsOf(catalog)) : [];
  const common = {
    path: COMMON_FIELDS_FILE,
    contents: `atlasCommon=${JSON.stringify(commonFields(catalog.commonParameters()))}`,
  };
  return [{ path: '.nojekyll', contents: '' }, llmsFile(catalog), common, ...sitemaps];
}

const filesIn = (folder: string, prefix: string): SiteFile[] =>
  listFiles(packageFile(folder)).map((file) => ({
    path: prefix + file,
    contents: readFileSync(packageFile(folder, file)),
  }));

/** What every site has: `public/`, and the compiled scripts and styles. */
export const staticFiles = (): SiteFile[] => [...filesIn('public', ''), ...filesIn('lib/assets', 'assets/')];

function linkTo({ url, entry: { name } }: Page<PageEntry>): NavigationLink {
  const file = url.slice(url.lastIndexOf('/') + 1);
  return file === `${fold(name)}.html` ? [name] : [name, file];
}

/** A module's sidebar, as one script that all its pages share, so that no page grows with the module. */
function navigationFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const navigation: Navigation = { commands: commands.map(linkTo), topics: topics.map(linkTo) };
  return {
    path: navigationUrl(entry.name),
    contents: `atlasNavigation=${JSON.stringify(navigation)}`,
  };
}
