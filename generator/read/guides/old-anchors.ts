// The ids that other site generators gave to headings, so that links written for those sites still find them.

interface Heading {
  /** As written, without markup. */
  words: string;
  /** The heading's slug on our page. */
  slug: string;
  /** The author's own id. */
  id?: string;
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
export function mkDocsAnchors(headings: Heading[], authorsIds: string[]): Map<string, string> {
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

/** Ids that a site's tool makes for things other than headings: tabs, lines of code, and footnotes. */
export const isGeneratedAnchor = (fragment: string): boolean =>
  /^(tab\/|tabpanel_|__tabbed_|__codelineno-|__span-|(user-content-)?fn(ref\d*)?[:-])/.test(fragment);
