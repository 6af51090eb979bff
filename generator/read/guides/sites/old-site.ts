import { type Dialect, NO_SITE } from '../../markdown/dialect.ts';
import type { NavEntry } from './nav-entries.ts';

/** A folder of pages as MkDocs, Docusaurus, DocFX or Jekyll published it, according to that tool's config file. */
export interface OldSite {
  tool: 'mkdocs' | 'docusaurus' | 'docfx' | 'jekyll';
  configFile: string;
  /** The folder that holds the pages. */
  folder: string;
  /** The public address of the site's root, ending in a slash. */
  address?: string;
  language?: string;
  /** The navigation that the config spells out. Empty if it follows the folders. */
  nav: NavEntry[];
  /** What follows a route in a page's address. */
  pageEnding: '/' | '.html';
  /** Whether the tool would publish a file of `folder`, be it a page or a download. */
  publishes(file: string): boolean;
  /** A page's path from the site's root, without `pageEnding`: `docs/setup/install`, or `docs/setup/index`. */
  routeOf(file: string, fields: Map<string, string>): string;
  /** The folder holds a blog, translations or earlier versions, and not the manual. */
  isSecondary?: boolean;
  /** Whether the config keeps a page out of the navigation on purpose. */
  hides?(file: string): boolean;
  /** Further folders whose files are published as they are. */
  staticFolders?: string[];
  /** The file to which a redirect leads, by the folded path of the file that is gone. */
  movedPages?: Map<string, string>;
  /** The names under `markdown_extensions` of mkdocs.yml. */
  extensions?: string[];
  snippetFolders?: string[];
}

export const dialectOf = (site: OldSite | undefined): Dialect =>
  site ? { site: site.tool, extensions: site.extensions, snippetFolders: site.snippetFolders } : NO_SITE;

/** A web address with a slash at its end. Undefined for any other text. */
export function siteAddressOf(text: unknown): string | undefined {
  const url = typeof text === 'string' ? URL.parse(text.trim()) : null;
  return url && /^https?:$/.test(url.protocol) ? url.origin + url.pathname.replace(/\/*$/, '/') : undefined;
}
