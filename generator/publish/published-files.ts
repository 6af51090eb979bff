import { withoutBlanks } from '../model/blanks.ts';
import type { Catalog } from '../model/catalog.ts';
import type { DocumentedModule, Page } from '../model/documented-module.ts';
import type { PageEntry } from '../model/entry.ts';
import type { SiteFile } from '../model/site-file.ts';
import { CONTENT_FORMAT } from '../model/snapshot.ts';
import { factsUrl } from '../model/twin-urls.ts';
import { moduleUrl, SITE_PAGES } from '../model/urls.ts';
import { moduleTwins } from './module-twins.ts';
import { llmsFile, siteTwins } from './site-twins.ts';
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
