import { readFileSync } from 'node:fs';
import type { PageEntry } from '../../core/model/entry.ts';
import { withoutBlanks } from '../../core/model/fields.ts';
import type { DocumentedModule, Page } from '../../core/model/layout.ts';
import { fold } from '../../core/model/names.ts';
import type { Navigation, NavigationLink, SiteFile } from '../../core/model/site.ts';
import { CONTENT_FORMAT } from '../../core/model/snapshot.ts';
import { factsUrl, moduleFolder, moduleUrl, SITE_PAGES } from '../../core/model/urls.ts';
import { listFiles } from '../../system/file-tree.ts';
import { packageFile } from '../../system/package.ts';
import type { Catalog } from '../../views/catalog.ts';
import { moduleTwins } from '../markdown/module-twins.ts';
import { llmsFile, siteTwins } from '../markdown/site-twins.ts';
import { sitemapFiles } from './sitemap.ts';

// Prose is in the twins already, and the last two serve `check` alone.
const NO_FACTS = new Set(['body', 'examples', 'notes', 'description', 'documented', 'exampleCalls']);

function factsFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const factsOf = ({ url, entry: page }: Page<PageEntry>): unknown => withoutBlanks({ url, ...page }, NO_FACTS);
  const facts = {
    format: CONTENT_FORMAT,
    module: withoutBlanks({ url: moduleUrl(entry.name), ...entry }),
    commands: commands.map(factsOf),
    topics: topics.map(factsOf),
  };
  return { path: factsUrl(entry.name), contents: JSON.stringify(facts) };
}

/** A module's files for programs. They may depend on nothing but its entries. */
export const filesOfModule = (module: DocumentedModule): SiteFile[] => [factsFile(module), ...moduleTwins(module)];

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
  return [{ path: '.nojekyll', contents: '' }, llmsFile(catalog), ...siteTwins(catalog), ...sitemaps];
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
export function navigationFile({ entry, commands, topics }: DocumentedModule): SiteFile {
  const navigation: Navigation = { commands: commands.map(linkTo), topics: topics.map(linkTo) };
  return {
    path: `${moduleFolder(entry.name)}/navigation.js`,
    contents: `atlasNavigation=${JSON.stringify(navigation)}`,
  };
}
