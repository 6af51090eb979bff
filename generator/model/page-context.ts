import type { Catalog } from './catalog.ts';
import type { Entry } from './entry.ts';

/** What a page is rendered from; Astro has it as `Astro.locals`. */
export interface PageContext {
  /** The page's own, from the site's root. */
  url: string;
  catalog: Catalog;
  /** On the page of a module, command or topic. */
  entry?: Entry;
}
