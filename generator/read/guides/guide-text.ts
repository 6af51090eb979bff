import GithubSlugger from 'github-slugger';
import type { Heading, Nodes, Root } from 'mdast';
import { fold } from '../../core/model/names.ts';
import { parseMarkdown, wordsOf } from '../../core/prose/markdown.ts';
import { lineText, parseLine } from '../../core/prose/tree.ts';
import { displayPath } from '../../system/paths.ts';
import type { Attachments } from '../markdown/attachments.ts';
import { endOf, nodesOf, startOf } from '../markdown/edits.ts';
import { withEmoji, withEmojiInProse } from '../markdown/emoji.ts';
import { convertMdxAndLiquid } from '../markdown/mdx-and-liquid.ts';
import { normaliseMarkdown } from '../markdown/normalise-markdown.ts';
import { isMdx } from './project.ts';

/** A file as GitHub's Markdown, without its title. Its links are as they were written. */
export interface GuideText {
  /** The text of the file's title heading; empty if the file has no title. */
  title: string;
  markdown: string;
  nodes: Nodes[];
  /** The slugs of its headings. */
  anchors: string[];
  /**
   * The slug of the heading that a link's fragment points at. Empty for the top of the page, undefined for no match.
   */
  findAnchor(fragment: string): string | undefined;
}

// `<a id="setup">` or `<h2 name=setup>`
const ID_IN_TAG =
  /<(?:a|h[1-6]|span|div|p|section|details)\s(?:[^<>]{0,200}\s)?(?:id|name)=["']?([^\s"'<>]{1,200})[^<>]{0,200}>/;
// `{#setup}`, `{: #setup}` or `{/* #setup */}` at the end of a line.
const ID_IN_BRACES = / ?\\?\{(?::|\/\*)? ?#([\w.:-]{1,200})[^{}\n]{0,100}\}[ \t]*$/;
const CUSTOM_ID = new RegExp(`${ID_IN_TAG.source}|${ID_IN_BRACES.source}`, 'gim');
// Normalising removes an author's ids, so each gets a marker that survives: its number between two private-use
// characters.
const ID_MARKER = /\uE000(\d+)\uE001/g;
// How many characters around a marker are searched for the start of its line, and for the heading after it.
const LOOKBEHIND = 40;
const LOOKAHEAD = 200;
const MOST_BLOCKS_BEFORE_TITLE = 3;

/** MkDocs, Docusaurus, Jekyll and GitHub differ in the punctuation and accents that a slug keeps. */
const lettersOf = (slug: string): string =>
  fold(slug)
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Looks a fragment up among slugs: first by its exact spelling, then by its letters and digits alone. */
export function anchorFinder(slugs: [written: string, slug: string][]): GuideText['findAnchor'] {
  const exact = new Map(slugs.toReversed().map(([written, slug]) => [fold(written), slug]));
  const loose = new Map(slugs.toReversed().map(([written, slug]) => [lettersOf(written), slug]));
  return (fragment) =>
    exact.get(fold(fragment)) ??
    loose.get(lettersOf(fragment.replace(/^user-content-/, ''))) ??
    (/^(top)?$/i.test(fragment) ? '' : undefined);
}

const isHeading = (node: Nodes): node is Heading => node.type === 'heading';

/**
 * For each id's marker, the number of its heading, from 1. A marker alone on the line above a heading belongs to that
 * heading.
 */
function headingsOfIds(marked: string): [id: number, headings: number][] {
  const starts = nodesOf(parseMarkdown(marked, true)).filter(isHeading).map(startOf);
  let headingCount = 0;
  return Array.from(marked.matchAll(ID_MARKER), ({ 0: mark, 1: id, index }) => {
    const gap = /^(\s|\uE000\d+\uE001)*/.exec(marked.slice(index + mark.length, index + LOOKAHEAD))?.[0].length ?? 0;
    const isAlone = /(^|\n)[\s>]*$/.test(marked.slice(Math.max(0, index - LOOKBEHIND), index).replace(ID_MARKER, ''));
    while ((starts[headingCount] ?? Infinity) <= index + (isAlone ? mark.length + gap : 0)) headingCount++;
    return [Number(id), headingCount];
  });
}

/** A first-level heading at the start, which only pictures and badges may precede. */
function titleOf(root: Root): Heading | undefined {
  const blocks = root.children.filter(({ type }) => type !== 'definition' && type !== 'html');
  const first = blocks.slice(0, MOST_BLOCKS_BEFORE_TITLE + 1).find(isHeading);
  const isOnly = blocks.filter((node) => isHeading(node) && node.depth === 1).length === 1;
  return first?.depth === 1 && (isOnly || first === blocks[0]) ? first : undefined;
}

/** `body` is without its front matter, whose `fields` a template may name. */
export function readGuideText(
  body: string,
  fields: Map<string, string>,
  file: string,
  attachments: Attachments,
): GuideText {
  const ids: string[] = [];
  const withIdMarkers = (text: string): string =>
    text.replace(/[\uE000\uE001]/g, '').replace(CUSTOM_ID, (found, inTag, inBraces) => {
      const mark = `\uE000${ids.length}\uE001`;
      ids.push(inTag ?? inBraces);
      return inTag ? found + mark : mark + found;
    });
  const onComponent = (name: string): void => {
    const start = `Components are not run, so guides lack what ${name} would draw`;
    if (![...attachments.notices].some((notice) => notice.startsWith(start)))
      attachments.notices.add(`${start}, as in ${displayPath(file)}.`);
  };
  const marked = normaliseMarkdown(body, file, attachments, (text, sourceFile) =>
    convertMdxAndLiquid(withIdMarkers(text), fields, isMdx(sourceFile), onComponent),
  );
  const whole = marked.replace(ID_MARKER, '');
  const root = parseMarkdown(whole, true);
  const title = titleOf(root);
  const nodes = nodesOf(root);

  // Links use the slugs of the original file. The page's slugs may differ, because it has no title heading and has
  // emoji.
  const originalSlugger = new GithubSlugger();
  const pageSlugger = new GithubSlugger();
  // A page makes its slugs from the text of a heading without tags.
  const wordsIn = (heading: Heading): string => {
    const source = whole.slice(startOf(heading), endOf(heading));
    return /[<[]/.test(source) ? lineText(parseLine(source, 'markdown')) : wordsOf(heading).trim();
  };
  const slugs = nodes.filter(isHeading).map((heading): [string, string] => {
    const words = wordsIn(heading);
    return [originalSlugger.slug(words), heading === title || !words ? '' : pageSlugger.slug(withEmoji(words))];
  });
  const customIds = (ids.length > 0 ? headingsOfIds(marked) : []).map(([id, headings]): [string, string] => [
    ids[id] ?? '',
    slugs[headings - 1]?.[1] ?? '',
  ]);
  const findAnchor = anchorFinder([...customIds, ...slugs]);
  const anchors = slugs.flatMap(([, slug]) => slug || []);
  const untitled = title ? whole.slice(0, startOf(title)) + whole.slice(endOf(title)) : whole;
  const untitledNodes = title ? nodesOf(parseMarkdown(untitled, true)) : nodes;
  const markdown = withEmojiInProse(untitled, untitledNodes);
  return {
    title: title ? withEmoji(wordsIn(title)) : '',
    markdown,
    nodes: markdown === untitled ? untitledNodes : nodesOf(parseMarkdown(markdown, true)),
    anchors,
    findAnchor,
  };
}
