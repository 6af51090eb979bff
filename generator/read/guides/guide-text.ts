import GithubSlugger from 'github-slugger';
import type { Heading, Nodes, Root } from 'mdast';
import { fold } from '../../core/model/names.ts';
import { parseMarkdown, wordsOf } from '../../core/prose/markdown.ts';
import { lineText, parseLine } from '../../core/prose/tree.ts';
import { displayPath } from '../../system/paths.ts';
import type { Attachments } from '../markdown/attachments.ts';
import { endOf, nodesOf, startOf } from '../markdown/edits.ts';
import { withEmoji, withEmojiInProse } from '../markdown/emoji.ts';
import { withoutLeftovers } from '../markdown/mdx-and-liquid.ts';
import { normaliseMarkdown } from '../markdown/normalise-markdown.ts';
import { isMdx } from './project.ts';

/** A file as GitHub's Markdown, without its title. Its links are as they were written. */
export interface GuideText {
  /** The words of the heading that it starts with, if it does. */
  title: string;
  markdown: string;
  nodes: Nodes[];
  /** The slugs of its headings. */
  anchors: string[];
  /** The slug of the heading that a fragment means: empty for the top of the page, undefined if it means none. */
  findAnchor(fragment: string): string | undefined;
}

// An id that an author gave is carried through the rewriting as its number, between two characters of private use.
const GIVEN_ID =
  /<(?:a|h[1-6]|span|div|p|section|details)\s(?:[^<>]{0,200}\s)?(?:id|name)=["']?([^\s"'<>]{1,200})[^<>]{0,200}>| ?\\?\{(?::|\/\*)? ?#([\w.:-]{1,200})[^{}\n]{0,100}\}[ \t]*$/gim;
const MARK = /\uE000(\d+)\uE001/g;
const MOST_BLOCKS_BEFORE_TITLE = 3;

/** MkDocs, Docusaurus, Jekyll and GitHub differ in the punctuation and accents that a slug keeps. */
const lettersOf = (slug: string): string =>
  fold(slug)
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Finds a fragment among slugs as it is spelled, else by its letters. */
export function anchorFinder(slugs: [written: string, slug: string][]): GuideText['findAnchor'] {
  const exact = new Map(slugs.toReversed().map(([written, slug]) => [fold(written), slug]));
  const loose = new Map(slugs.toReversed().map(([written, slug]) => [lettersOf(written), slug]));
  return (fragment) =>
    exact.get(fold(fragment)) ??
    loose.get(lettersOf(fragment.replace(/^user-content-/, ''))) ??
    (/^(top)?$/i.test(fragment) ? '' : undefined);
}

const isHeading = (node: Nodes): node is Heading => node.type === 'heading';

/** For each marked id, how many headings start before the end of its own: the one that it marks, or stands under. */
function placesOfIds(marked: string): [id: number, headings: number][] {
  const starts = nodesOf(parseMarkdown(marked, true)).filter(isHeading).map(startOf);
  let passed = 0;
  return Array.from(marked.matchAll(MARK), ({ 0: mark, 1: id, index }) => {
    const gap = /^(\s|\uE000\d+\uE001)*/.exec(marked.slice(index + mark.length, index + 200))?.[0].length ?? 0;
    const isAlone = /(^|\n)[\s>]*$/.test(marked.slice(Math.max(0, index - 40), index).replace(MARK, ''));
    while ((starts[passed] ?? Infinity) <= index + (isAlone ? mark.length + gap : 0)) passed++;
    return [Number(id), passed];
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
  const withIds = (text: string): string =>
    text.replace(/[\uE000\uE001]/g, '').replace(GIVEN_ID, (found, inTag, inBraces) => {
      const mark = `\uE000${ids.push(inTag ?? inBraces) - 1}\uE001`;
      return inTag ? found + mark : mark + found;
    });
  const onComponent = (name: string): void => {
    const start = `Components are not run, so guides lack what ${name} would draw`;
    if (![...attachments.notices].some((one) => one.startsWith(start)))
      attachments.notices.add(`${start}, as in ${displayPath(file)}.`);
  };
  const marked = normaliseMarkdown(body, file, attachments, (text, own) =>
    withoutLeftovers(withIds(text), fields, isMdx(own), onComponent),
  );
  const whole = marked.replace(MARK, '');
  const root = parseMarkdown(whole, true);
  const title = titleOf(root);
  const nodes = nodesOf(root);

  const [written, own] = [new GithubSlugger(), new GithubSlugger()];
  // As a page reads a heading: without its tags.
  const wordsIn = (heading: Heading): string => {
    const source = whole.slice(startOf(heading), endOf(heading));
    return /[<[]/.test(source) ? lineText(parseLine(source, 'markdown')) : wordsOf(heading).trim();
  };
  const slugs = nodes.filter(isHeading).map((heading): [string, string] => {
    const words = wordsIn(heading);
    return [written.slug(words), heading === title || !words ? '' : own.slug(withEmoji(words))];
  });
  const given = (ids.length > 0 ? placesOfIds(marked) : []).map(([id, headings]): [string, string] => [
    ids[id] ?? '',
    slugs[headings - 1]?.[1] ?? '',
  ]);
  const findAnchor = anchorFinder([...given, ...slugs]);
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
