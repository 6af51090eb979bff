import { parameterFragment, SITE_PAGES } from '../model/urls.ts';
import type { CommonParameter, IndexedPage, PageKind } from './search-index.ts';
import type { MatchedExample } from './task-search.ts';

export interface Hit {
  title: string;
  url: string;
  kind?: PageKind | 'parameter' | 'common parameter';
  /** The alias that matched. */
  alias?: string;
  module?: string;
  detail?: string;
  /** Shown in place of `detail`. Plain and matching text alternate, starting with plain text. */
  excerpt?: string[];
  example?: MatchedExample;
  /** Absent when the hit leads to a common parameter, or to a table of many pages' parameters. */
  page?: IndexedPage;
  parameter?: string;
}

export interface SearchResult {
  /** Best first. */
  hits: Hit[];
  total: number;
  /** If the query is a Verb-Noun that no command has, the sentence that says so. The hits are then guesses. */
  absence?: string;
}

/** `module` limits the search to one module. */
export type Search = (query: string, limit: number, module?: string) => SearchResult;

export const pageHit = (page: IndexedPage): Hit => ({
  title: page.name,
  url: page.url,
  kind: page.kind,
  module: page.kind === 'module' ? undefined : page.module,
  detail: page.synopsis,
  page,
});

export const commonParameterUrl = (name: string): string => SITE_PAGES.commonParameters + parameterFragment(name);

export const commonParameterHit = ({ names: [name], description }: CommonParameter): Hit => ({
  title: `-${name}`,
  url: commonParameterUrl(name),
  kind: 'common parameter',
  detail: description,
  parameter: name,
});

export const absenceSentence = (name: string, kind = 'command', owner = 'The snapshot'): string =>
  `${owner} has no ${kind} "${name}".`;

export const exampleLine = ({ number, title }: MatchedExample): string => `Example ${number}: ${title}`;

export const pageAddress = (page: string, query: string): string => `${page}?${new URLSearchParams({ q: query })}`;
