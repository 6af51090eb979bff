import type { Passage } from '../../../generator/core/query/passage.ts';
import { create } from '../elements.ts';
import { targetOfAddress } from '../page/folds.ts';

// What a page repeats or does not show as its text.
const NOT_TEXT = 'script, style, nav, form, button, svg, .contents';
const CONTEXT_CHARACTERS = 120;
/** How far after the first mark the others are looked for. It covers an excerpt. */
const PASSAGE_CHARACTERS = 300;
/** Lying in the row that the address names counts as much as this many matching letters of context. */
const TARGET_BONUS = 20;
const MOST_PLACES = 5000;
const MOST_TRIED = 3;

type Span = [start: number, end: number];

interface PageText {
  text: string;
  /** Each text node, with its offset in `text`. */
  nodes: [node: Text, start: number][];
}

function textOf(root: HTMLElement): PageText {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT, (node) =>
    node instanceof Element && node.matches(NOT_TEXT) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_ACCEPT,
  );
  const page: PageText = { text: '', nodes: [] };
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (!(node instanceof Text)) continue;
    page.nodes.push([node, page.text.length]);
    page.text += node.data;
  }
  return page;
}

/** Where `words` stand in a text. White space is ignored, since the index and the page have it in other places. */
function spansOf(words: string, text: string, offset = 0): Span[] {
  const characters = [...words.replace(/\s/g, '')].map((one) => one.replace(/[$()*+.?[\\\]^{|}]/, '\\$&'));
  if (characters.length === 0) return [];
  const found = [...text.matchAll(new RegExp(characters.join('\\s*'), 'gi'))].slice(0, MOST_PLACES);
  return found.map(({ index, 0: match }) => [offset + index, offset + index + match.length]);
}

const lettersOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]/gu) ?? [];

function sharedStart(wanted: string[], found: string[]): number {
  const different = wanted.findIndex((letter, at) => letter !== found[at]);
  return different < 0 ? wanted.length : different;
}

function spanOf(element: HTMLElement | undefined, { nodes }: PageText): Span {
  const inside = nodes.filter(([node]) => element?.contains(node));
  const [lastNode, lastStart = 0] = inside.at(-1) ?? [];
  return [inside[0]?.[1] ?? 0, lastStart + (lastNode?.length ?? 0)];
}

/** The places of the passage's first mark, by how much of its context they have. */
function placesOf({ before, marks: [first = ''], after }: Passage, page: PageText): Span[] {
  const { text } = page;
  const [targetStart, targetEnd] = spanOf(targetOfAddress(), page);
  const wantedBefore = lettersOf(before).reverse();
  const wantedAfter = lettersOf(after);
  const scoreOf = ([start, end]: Span): number =>
    sharedStart(wantedBefore, lettersOf(text.slice(Math.max(0, start - CONTEXT_CHARACTERS), start)).reverse()) +
    sharedStart(wantedAfter, lettersOf(text.slice(end, end + CONTEXT_CHARACTERS))) +
    (start >= targetStart && end <= targetEnd ? TARGET_BONUS : 0);
  const whole = spansOf(first, text);
  // A run of words may span two parts that the page shows apart.
  const spans = whole.length > 0 ? whole : spansOf(first.split(' ')[0] as string, text);
  return spans
    .map((span) => ({ span, score: scoreOf(span) }))
    .sort((a, b) => b.score - a.score)
    .map(({ span }) => span);
}

const nodesIn = ({ nodes }: PageText, [start, end]: Span): PageText['nodes'] =>
  nodes.filter(([node, at]) => at < end && at + node.length > start && (node.data.trim() || isInline(node)));

/** White space between the rows of a table or the items of a list cannot be marked. */
const isInline = (node: Text): boolean => node.parentElement?.closest('p, pre, td, h2, h3, h4') != null;

/** Opens every fold and chooses every tab around an element. */
function unfold(element: HTMLElement): void {
  for (let around: HTMLElement | null = element; around; around = around.parentElement) {
    if (around instanceof HTMLDetailsElement) around.open = true;
    if (around.getAttribute('hidden') !== 'until-found') continue;
    around.dispatchEvent(new Event('beforematch', { bubbles: true }));
    around.hidden = false;
  }
}

/** Wraps spans in `mark` elements. It works from the end, so that the offsets before stay right. */
function mark(page: PageText, spans: Span[]): void {
  let markedFrom = Infinity;
  for (const [start, end] of spans.toSorted((a, b) => b[0] - a[0])) {
    if (end > markedFrom) continue;
    markedFrom = start;
    for (const [node, at] of nodesIn(page, [start, end])) {
      const range = new Range();
      range.setStart(node, Math.max(start - at, 0));
      range.setEnd(node, Math.min(end - at, node.length));
      range.surroundContents(create('mark', { className: 'found' }));
    }
  }
}

/** Marks the passage, and unfolds it and scrolls to it unless the reader is returning to a place of their own. */
export function showPassage(passage: Passage, isReturning: boolean): void {
  const main = document.querySelector('main') as HTMLElement;
  const page = textOf(main);
  // An open row may hide its summary, and say the same below.
  const places = placesOf(passage, page).slice(0, MOST_TRIED);
  const shown = places.find((span) => {
    const element = nodesIn(page, span)[0]?.[0].parentElement;
    if (element && !isReturning) unfold(element);
    return element?.getClientRects().length;
  });
  const place = shown ?? places[0];
  if (!place) return;
  const [, end] = place;
  const rest = page.text.slice(end, end + PASSAGE_CHARACTERS);
  mark(page, [place, ...passage.marks.slice(1).flatMap((words) => spansOf(words, rest, end).slice(0, 1))]);
  const first = main.querySelector('mark.found');
  // A reader who went on to a section and shared that address meant the section.
  const target = targetOfAddress();
  if (isReturning || (target && !target.contains(first))) return;
  const scroll = (): void => first?.scrollIntoView({ block: 'center', inline: 'nearest' });
  scroll();
  // Until the page has loaded, pictures move the text, and the browser scrolls to the fragment.
  addEventListener('load', () => requestAnimationFrame(scroll));
}
