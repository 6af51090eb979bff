import type { GuideEntry } from '../core/model/guide.ts';
import { GUIDES_INDEX, GUIDES_TITLE } from '../core/model/guide.ts';
import { fileLinkOf } from '../core/model/site.ts';
import { relativeUrl, SITE_PAGES } from '../core/model/urls.ts';
import type { Sentence } from '../core/model/wording.ts';
import { joined, link } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import { paragraphOf, textNode } from '../core/prose/tree.ts';
import { pageAddress } from '../core/query/hit.ts';
import type { PageContext } from './catalog.ts';
import type { GuideBranch, GuideLink } from './guide-shelf.ts';
import { proseView } from './prose.ts';

/** A guide, or a section of them. */
export interface ListedGuide {
  text: string;
  href?: string;
  inside: ListedGuide[];
}

export interface GuideView {
  kind: 'guide';
  name: string;
  /** What tells it from guides of the same name. */
  title: string;
  /** The sections that hold it. */
  trail: Sentence;
  body: Prose;
  /** On the first page of the guides: all of them. */
  contents: ListedGuide[];
  turns: { rel: 'prev' | 'next'; word: string; text: string; href: string }[];
  source: Sentence;
}

/** Badges are pictures from elsewhere, which become links. Without a mark between them, they would read as one. */
function withBadgesApart(node: Prose[number]): Prose[number] {
  if (node.type !== 'paragraph') return node;
  const filled = node.children.filter((one) => one.type !== 'text' || one.value.trim());
  const areBadges = filled.length > 1 && filled.every((one) => one.type === 'link' && one.children[0]?.type === 'text');
  return areBadges ? paragraphOf(filled.flatMap((one, at) => (at === 0 ? one : [textNode(' · '), one]))) : node;
}

/** Tabs that follow each other become one set. */
function withTabSets(nodes: Prose, nextGroup: () => string): Prose {
  const done: Prose = [];
  for (const given of nodes) {
    const node =
      'children' in given && /^(blockquote|list|listItem)$/.test(given.type)
        ? ({ ...given, children: withTabSets(given.children, nextGroup) } as Prose[number])
        : given;
    const last = done.at(-1);
    if (node.type !== 'blockquote' || node.data?.fold !== 'tab') done.push(node);
    else if (last?.type === 'blockquote' && last.data?.fold === 'tabs') last.children.push(node);
    else done.push({ type: 'blockquote', data: { fold: 'tabs', group: nextGroup() }, children: [node] });
  }
  return done;
}

/** The body of a guide, or of the README that stands for one on the home page. */
export function guideProse(entry: GuideEntry, page: PageContext): Prose {
  let groups = 0;
  return withTabSets(
    proseView(entry.body, 'markdown', { ...page, entry }, 2).map(withBadgesApart),
    () => `tabs-${++groups}`,
  );
}

export const listedGuides = (branches: GuideBranch[], page: PageContext): ListedGuide[] =>
  branches.map((branch) =>
    'url' in branch
      ? { text: branch.label, href: relativeUrl(page.url, branch.url), inside: [] }
      : { text: branch.label, inside: listedGuides(branch.branches, page) },
  );

/** For the page of a command or topic. */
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
  const turn = (rel: 'prev' | 'next', word: string, guide: GuideLink | undefined): GuideView['turns'] =>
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
    turns: own ? [...turn('prev', 'Previous', previous), ...turn('next', 'Next', next)] : [],
    source: source ? [link('Source of this page', source)] : [],
  };
}
