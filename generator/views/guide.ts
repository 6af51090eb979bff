import type { GuideEntry } from '../core/model/guide.ts';
import { GUIDES_INDEX, GUIDES_TITLE } from '../core/model/guide.ts';
import { fileLinkOf } from '../core/model/site.ts';
import { isWebUrl, relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { joined, link } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import { paragraphOf, textNode } from '../core/prose/tree.ts';
import { pageAddress } from '../core/query/hit.ts';
import type { PageContext } from './catalog.ts';
import type { GuideBranch, GuideLink } from './guide-index.ts';
import { withNewAddresses } from './old-links.ts';
import { proseView } from './prose.ts';

/** A guide, or a section of guides, in the list of all guides. */
export interface GuideListItem {
  text: string;
  href?: string;
  inside: GuideListItem[];
}

export interface GuideView {
  kind: 'guide';
  name: string;
  /** A title that distinguishes the guide from others of the same name. */
  title: string;
  /** The breadcrumb trail: the sections that contain the guide. */
  trail: Sentence;
  body: Prose;
  /** The list of all guides. Empty except on the index page of the guides. */
  contents: GuideListItem[];
  /** Links to the previous and the next guide. */
  neighbours: { rel: 'prev' | 'next'; word: string; text: string; href: string }[];
  source: Sentence;
}

/** Puts a dot between badges. As remote pictures they become text links, which would otherwise run together. */
function withBadgeSeparators(node: Prose[number]): Prose[number] {
  if (node.type !== 'paragraph') return node;
  const nonBlank = node.children.filter((child) => child.type !== 'text' || child.value.trim());
  const areBadges =
    nonBlank.length > 1 && nonBlank.every((child) => child.type === 'link' && child.children[0]?.type === 'text');
  return areBadges
    ? paragraphOf(nonBlank.flatMap((child, index) => (index === 0 ? child : [textNode(' · '), child])))
    : node;
}

/** The body of a guide, or of the README on the home page. */
export function guideProse(entry: GuideEntry, page: PageContext): Prose {
  return withNewAddresses(proseView(entry.body, 'markdown', { ...page, entry }, 2), page).map(withBadgeSeparators);
}

export const listedGuides = (branches: GuideBranch[], page: PageContext): GuideListItem[] =>
  branches.map((branch) =>
    'url' in branch
      ? { text: branch.label, href: isWebUrl(branch.url) ? branch.url : relativeUrl(page.url, branch.url), inside: [] }
      : { text: branch.label, inside: listedGuides(branch.branches, page) },
  );

/** Links to the guides that mention a command or topic, for its page. */
export function guidesUsing(name: string, page: PageContext): Sentence[] {
  const { guides, more } = page.catalog.guidesUsing(name);
  const rest = link(`${more} more`, pageAddress(relativeUrl(page.url, SITE_PAGES.search), name));
  return [
    ...guides.map(({ title, url }) => [link(title, relativeUrl(page.url, url))]),
    ...(more > 0 ? [['and ', rest]] : []),
  ];
}

export function guideView(entry: GuideEntry, page: PageContext): GuideView {
  const { url, catalog } = page;
  const { own, previous, next } = catalog.guidesAround(url);
  const neighbour = (rel: 'prev' | 'next', word: string, guide: GuideLink | undefined): GuideView['neighbours'] =>
    guide ? [{ rel, word, text: guide.title, href: relativeUrl(url, guide.url) }] : [];
  const source = entry.file && fileLinkOf(entry.file, '', catalog.site().source);
  const isIndex = url === GUIDES_INDEX;
  return {
    kind: 'guide',
    name: entry.name,
    title: own?.title ?? entry.name,
    trail: isIndex ? [] : joined([link(GUIDES_TITLE, relativeUrl(url, GUIDES_INDEX)), ...entry.sections], ' › '),
    body: guideProse(entry, page),
    contents: isIndex ? listedGuides(catalog.guideTree(), page).filter(({ href }) => href !== 'index.html') : [],
    neighbours: own ? [...neighbour('prev', 'Previous', previous), ...neighbour('next', 'Next', next)] : [],
    source: source ? [link('Source of this page', source)] : [],
  };
}
