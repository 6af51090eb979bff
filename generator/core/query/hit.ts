import type { IndexedPage, PageKind } from './search-index.ts';
import type { MatchedExample } from './task-search.ts';

export interface Hit {
  title: string;
  url: string;
  kind?: PageKind | 'parameter';
  /** The alias that matched. */
  alias?: string;
  module?: string;
  detail?: string;
  example?: MatchedExample;
  /** Absent when the hit leads to a table of many pages' parameters. */
  page?: IndexedPage;
  parameter?: string;
}

/** The hits for a query, best first, and how many there are in all. `module` limits the search to one module. */
export type Search = (query: string, limit: number, module?: string) => { hits: Hit[]; total: number };

export const pageHit = (page: IndexedPage): Hit => ({
  title: page.name,
  url: page.url,
  kind: page.kind,
  module: page.kind === 'module' ? undefined : page.module,
  detail: page.synopsis,
  page,
});

export const exampleLine = ({ number, title }: MatchedExample): string => `Example ${number}: ${title}`;

export const pageAddress = (page: string, query: string): string => `${page}?${new URLSearchParams({ q: query })}`;
