import GithubSlugger from 'github-slugger';
import { escape as escapeHtml } from 'html-escaper';
import type { Entry } from '../../generator/core/model/entry.ts';
import { headingsIn, wordsOf } from '../../generator/core/prose/markdown-tree.ts';
import { parseMarkdown } from './markdown-parser.ts';

export interface Heading {
  depth: number;
  id: string;
  text: string;
}

/** The prefix keeps a heading such as "Syntax" from taking the id of one of the page's own sections. */
export const headingId = (slug: string): string => `h-${slug}`;

/** Writes the headings of one text so that they fit under the page's own, and skip no level. */
export class Outline {
  readonly headings: Heading[] = [];
  readonly #top: number;
  readonly #slugger: GithubSlugger | undefined;
  readonly #open: number[] = [];

  /** Only one text of a page may be `withIds`, or two could give the same. */
  constructor(top: number, withIds: boolean) {
    this.#top = top;
    this.#slugger = withIds ? new GithubSlugger() : undefined;
  }

  write(writtenDepth: number, text: string, html: string): string {
    while ((this.#open.at(-1) ?? 0) >= writtenDepth) this.#open.pop();
    const depth = Math.min(6, this.#top + this.#open.push(writtenDepth) - 1);
    if (!text.trim()) return '';
    if (!this.#slugger) return `<h${depth}>${html}</h${depth}>`;
    const id = headingId(this.#slugger.slug(text));
    this.headings.push({ depth, id, text });
    return `<h${depth} id="${escapeHtml(id)}">${html}</h${depth}>`;
  }
}

const slugsOfEntry = new WeakMap<Entry, Set<string>>();

/** The headings of an entry's body at which a Markdown link can aim. */
export function headingSlugsOf(entry: Entry): Set<string> {
  let slugs = slugsOfEntry.get(entry);
  if (!slugs) {
    const outline = new Outline(2, true);
    const headings = entry.helpFormat === 'markdown' ? headingsIn(parseMarkdown(entry.body)) : [];
    for (const heading of headings) outline.write(heading.depth, wordsOf(heading), '');
    slugs = new Set(outline.headings.map(({ id }) => id.slice(headingId('').length)));
    slugsOfEntry.set(entry, slugs);
  }
  return slugs;
}
