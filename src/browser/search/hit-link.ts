import { SITE_PAGES } from '../../../generator/core/model/urls.ts';
import { exampleLine, type Hit, pageAddress } from '../../../generator/core/query/hit.ts';
import { platformMarkOf } from '../../../generator/core/query/platforms.ts';
import { isFilter, parseTerms } from '../../../generator/core/query/terms.ts';
import { create, ROOT } from '../elements.ts';

export function hitLink(hit: Hit): HTMLAnchorElement {
  const { title, url, kind, alias, module, example, page, detail = '', excerpt = [detail] } = hit;
  const tag = alias ? `alias ${alias}` : kind !== 'command' && kind;
  return create(
    'a',
    { href: ROOT + url, className: 'search-hit' },
    create(kind ? 'b' : 'span', {}, title),
    ' ',
    tag && create('span', { className: 'tag' }, tag),
    ' ',
    platformMarkOf(page?.where) && create('span', { className: 'tag platform' }, platformMarkOf(page?.where)),
    ' ',
    module && create('small', {}, module),
    ' ',
    excerpt.join('') && create('p', {}, ...excerpt.map((part, index) => (index % 2 ? create('mark', {}, part) : part))),
    example && create('p', {}, create('i', {}, exampleLine(example))),
  );
}

/** What a search found, for a status line. That a command is absent comes first, and stands out. */
export const statusOf = (absence: string | undefined, words: string): (Node | string)[] =>
  absence ? [create('strong', {}, absence), ' ', words] : [words];

/** If the query has a filter such as `type:int`, a result that leads to the parameter table. */
export const tableHits = (query: string): Hit[] =>
  parseTerms(query).some(({ filter }) => isFilter(filter))
    ? [{ title: `Find parameters that match “${query}”`, url: pageAddress(SITE_PAGES.parameters, query) }]
    : [];
