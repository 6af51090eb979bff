import GithubSlugger from 'github-slugger';
import { anchorFinder, type Guide, type GuideHeading } from './guide-text.ts';

// The ids that other site generators gave to headings, so that links written for those sites still find them.

/** Pairs of an id that a link may name, and the slug of its heading on our page. */
export interface AnchorFacts {
  /** The author's own ids, and GitHub's slugs. */
  writtenIds: [id: string, slug: string][];
  mkDocsIds: Map<string, string>;
  /** Whether an id that both GitHub and MkDocs give means MkDocs' heading. */
  prefersMkDocs: boolean;
}

/** Python-Markdown's slug drops the letters that it cannot make ASCII: "Größen" is `groen`. */
const asciiSlugOf = (words: string): string =>
  words
    .normalize('NFKD')
    .replace(/[^\w\s-]|\P{ASCII}/gu, '')
    .trim()
    .toLowerCase()
    .replace(/[-\s]+/g, '-');

/** Our slug for each id that MkDocs gives. An id that is empty or taken gets a number: `_1`, `usage_1`. */
export function mkDocsAnchors(headings: GuideHeading[], authorsIds: string[]): Map<string, string> {
  const anchors = new Map<string, string>();
  const taken = new Set(['', ...authorsIds]);
  const lastTried = new Map<string, string>();
  for (const { words, slug } of headings.filter(({ id }) => !id)) {
    const wanted = asciiSlugOf(words);
    let id = lastTried.get(wanted) ?? wanted;
    while (taken.has(id)) {
      const [, stem = id, number = '0'] = /^(.*)_(\d{1,9})$/.exec(id) ?? [];
      id = `${stem}_${Number(number) + 1}`;
    }
    taken.add(id);
    lastTried.set(wanted, id);
    anchors.set(id, slug);
  }
  return anchors;
}

export function anchorFactsOf({ headings, ids }: Guide, prefersMkDocs: boolean): AnchorFacts {
  const slugger = new GithubSlugger();
  const authorsIds = headings.flatMap(({ id }) => id ?? []);
  return {
    writtenIds: [...ids, ...headings.map(({ words, slug }): [string, string] => [slugger.slug(words), slug])],
    mkDocsIds: mkDocsAnchors(headings, authorsIds),
    prefersMkDocs,
  };
}

/** Ids that a site's tool makes for things other than headings: tabs, lines of code, and footnotes. */
const GENERATED_ID = /^(tab\/|tabpanel_|__tabbed_|__codelineno-|__span-|(user-content-)?fn(ref\d*)?[:-])/;

/** Finds the slug of the heading that a fragment means. Empty for the top of the page, undefined for no match. */
export function createAnchorFinder({ writtenIds, mkDocsIds, prefersMkDocs }: AnchorFacts): Guide['findAnchor'] {
  let findWritten: Guide['findAnchor'] | undefined;
  return (fragment) => {
    findWritten ??= anchorFinder(writtenIds);
    const [inMkDocs, written] = [mkDocsIds.get(fragment), findWritten(fragment)];
    const slug = prefersMkDocs ? (inMkDocs ?? written) : (written ?? inMkDocs);
    return slug ?? (GENERATED_ID.test(fragment) ? '' : undefined);
  };
}
