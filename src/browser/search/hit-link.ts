import { SITE_PAGES } from '../../../generator/core/model/urls.ts';
import { type Hit, pageAddress } from '../../../generator/core/query/name-search.ts';
import { isFilter, parseTerms } from '../../../generator/core/query/terms.ts';
import { element, ROOT } from './elements.ts';

/** `excerpt` is plain and matching text by turns, and takes the place of the hit's own detail. */
export function hitLink({ title, url, kind, alias, module, detail = '' }: Hit, excerpt = [detail]): HTMLAnchorElement {
  const tag = alias ? `alias ${alias}` : kind !== 'command' && kind;
  return element(
    'a',
    { href: ROOT + url, class: 'search-hit' },
    element(kind ? 'b' : 'span', {}, title),
    ' ',
    tag && element('span', { class: 'tag' }, tag),
    ' ',
    module && element('small', {}, module),
    ' ',
    excerpt.join('') && element('p', {}, ...excerpt.map((part, at) => (at % 2 ? element('mark', {}, part) : part))),
  );
}

/** For a query in the language of the parameter table, the way there. */
export const tableHits = (query: string): Hit[] =>
  parseTerms(query).some(({ filter }) => isFilter(filter))
    ? [{ title: `Find parameters that match “${query}”`, url: pageAddress(SITE_PAGES.parameters, query) }]
    : [];
