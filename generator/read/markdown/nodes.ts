import type { Blockquote, Code, Data, Html, Link, Nodes, PhrasingContent, RootContent } from 'mdast';
import { foldMark } from '../../core/prose/folds.ts';
import { MAX_MARKDOWN_DEPTH, walk, wordsOf } from '../../core/prose/markdown.ts';
import { paragraphOf, textNode } from '../../core/prose/tree.ts';

/** Where a line or a node was written. */
export interface Origin {
  file: string;
  line: number;
  /** The line that includes `file`. */
  includedAt?: Origin;
  /** MkDocs pastes a snippet's text into the page, so the snippet's links count from the page. */
  isPasted?: boolean;
}

/** A node as the parser gave it, with the text that its offsets count in. */
export interface Parsed {
  node: Nodes;
  text: string;
  /** The origin of each line of `text`. */
  origins: Origin[];
  /** The node's source is a whole block of GitHub's Markdown, so it can be written as it is. */
  standsAlone: boolean;
}

/** An element of HTML or JSX. None is left in a finished tree. */
export interface Element {
  type: 'element';
  name: string;
  attributes: Record<string, string | undefined>;
  children: RootContent[];
  data?: Data;
}

/** Turns the children of an element into plain Markdown. */
export type Convert = (children: (RootContent | Element)[]) => RootContent[];

declare module 'mdast' {
  interface Data {
    origin?: Origin;
    parsed?: Parsed;
  }
  interface HtmlData {
    /** The node is empty, and marks the place of an author's id. */
    anchor?: string;
    isBlock?: boolean;
  }
  interface HeadingData {
    /** The heading's words before the names of emoji were replaced. */
    writtenWords?: string;
    /** The id that the author gave the heading: `{#setup}`. */
    ownId?: string;
  }
  interface LinkData {
    wiki?: boolean;
  }
}

/** A node whose children the transforms replace. */
export interface Parent {
  type: string;
  children: RootContent[];
  data?: Data;
}

export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

/** The text that a node was parsed from; for a node that a transform made, its words. */
export function sourceOf(node: Nodes): string {
  const parsed = node.data?.parsed;
  return parsed ? parsed.text.slice(startOf(parsed.node), endOf(parsed.node)) : wordsOf(node);
}

const lineInPage = (origin: Origin): number => (origin.includedAt ? lineInPage(origin.includedAt) : origin.line);

/** The line of a node in the page's own file. For included text, it is the line that includes the text. */
export const lineOf = (node: Nodes): number => (node.data?.origin ? lineInPage(node.data.origin) : 1);

/** The origin of a line of a node's source, counted from 0. */
export function originAt({ data }: Nodes, index: number): Origin | undefined {
  const first = data?.parsed?.node.position?.start.line;
  return (first !== undefined && data?.parsed?.origins[first - 1 + index]) || data?.origin;
}

/** Only a fence makes a block's source longer than its code. */
export const isFenced = (code: Code): boolean =>
  sourceOf(code).trimEnd().split('\n').length > code.value.trimEnd().split('\n').length;

/** The line, in the page's own file, of a line of a code block. */
export function lineOfCode(code: Code, index: number): number {
  const origin = originAt(code, index + (/^\s*(```|~~~)/.test(sourceOf(code)) ? 1 : 0));
  return origin ? lineInPage(origin) : 1;
}

/** Whether a link is an address without a label: `https://example.com` or `<https://example.com>`. */
export const isBareLink = (link: Link): boolean =>
  link.data?.parsed !== undefined && link.data.parsed.text[startOf(link)] !== '[';

export function checkDepth(depth: number): void {
  if (depth > MAX_MARKDOWN_DEPTH) throw new Error(`it nests deeper than the limit of ${MAX_MARKDOWN_DEPTH}`);
}

/** Every node in the order of the text. It refuses a text that nests too deeply. */
export const nodesOf = (root: Nodes): Nodes[] =>
  Array.from(walk(root), ([node, depth]) => {
    checkDepth(depth);
    return node;
  });

export const htmlNode = (value: string): Html => ({ type: 'html', value });
export const anchorNode = (id: string): Html => ({ type: 'html', value: '', data: { anchor: id } });
export const isAnchor = (node: Nodes): node is Html => node.type === 'html' && node.data?.anchor !== undefined;

/** The start of a tag that pages understand within a line. */
export const INLINE_TAG = /^<\/?(b|i|s|u|br|em|strong|code|tt|kbd|su[bp]|span|small|mark|ins|del|font|abbr)(?=[\s/>])/i;

/** Phrases between a pair of tags that pages understand, such as `kbd`. */
export const inTags = (name: string, phrases: RootContent[]): RootContent[] => [
  htmlNode(`<${name}>`),
  ...phrases,
  htmlNode(`</${name}>`),
];

const BLOCK_TYPES = /^(paragraph|heading|blockquote|list|code|table|thematicBreak|footnoteDefinition)$/;
export const BLOCK_CONTAINER = /^(root|blockquote|listItem|footnoteDefinition)$/;

export const isBlock = (node: RootContent): boolean =>
  BLOCK_TYPES.test(node.type) || (node.type === 'html' && node.data?.isBlock === true);

const isSpace = (node: RootContent): boolean => node.type === 'break' || (node.type === 'text' && !node.value.trim());

/** Phrases without the blanks and line breaks at their ends. Anchors stay. */
export function trimmed(phrases: RootContent[]): RootContent[] {
  const isVisible = (node: RootContent): boolean => !isSpace(node) && !isAnchor(node);
  const [first, last] = [phrases.findIndex(isVisible), phrases.findLastIndex(isVisible)];
  return phrases.flatMap((node, at): RootContent[] => {
    if (at < first || at > last) return isAnchor(node) ? [node] : [];
    if (node.type !== 'text' || (at !== first && at !== last)) return [node];
    const started = at === first ? node.value.replace(/^[ \t\n]+/, '') : node.value;
    return [{ ...node, value: at === last ? started.replace(/(?<![ \t\n])[ \t\n]+$/, '') : started }];
  });
}

/** Puts each run of phrases among blocks into a paragraph. */
export function asBlocks(nodes: RootContent[]): RootContent[] {
  const blocks: RootContent[] = [];
  let run: RootContent[] = [];
  const endRun = (): void => {
    const phrases = trimmed(run) as PhrasingContent[];
    if (phrases.length > 0) blocks.push({ ...paragraphOf(phrases), data: { origin: phrases[0]?.data?.origin } });
    run = [];
  };
  for (const node of nodes) {
    if (isBlock(node)) {
      endRun();
      blocks.push(node);
    } else run.push(node);
  }
  endRun();
  return blocks;
}

/** Blocks as lines of phrases, for a place such as a table's cell that can hold no blocks. */
export function asPhrases(nodes: RootContent[]): RootContent[] {
  if (!nodes.some(isBlock)) return nodes;
  const linesIn = (node: RootContent): RootContent[][] => {
    if (node.type === 'code')
      return node.value.split('\n').map((value) => (value ? [{ type: 'inlineCode', value }] : []));
    if (node.type === 'html') return [[textNode(node.value)]];
    if (!('children' in node)) return [];
    if (/^(paragraph|heading|tableCell)$/.test(node.type)) return [node.children];
    const [first = [], ...others] = node.children.flatMap(linesIn);
    return [node.type === 'listItem' ? [textNode('• '), ...first] : first, ...others];
  };
  return asBlocks(nodes)
    .flatMap(linesIn)
    .flatMap((line, at) => (at === 0 ? line : [htmlNode('<br>'), ...line]));
}

/** Gives a node new children, in the form that its type can hold. A paragraph that holds blocks is split. */
export function withChildren(node: RootContent & Parent, children: RootContent[]): RootContent[] {
  const parent: Parent = node;
  if (node.type === 'paragraph' && children.some(isBlock)) return asBlocks(children);
  if (BLOCK_CONTAINER.test(node.type)) parent.children = asBlocks(children);
  else parent.children = /^(list|table|tableRow)$/.test(node.type) ? children : asPhrases(children);
  return [node];
}

export interface Callout {
  /** An alert, such as `note`, or a fold: `details` or `tab`. */
  kind: string;
  open?: boolean;
  /** The tab starts a new set. */
  first?: boolean;
}

export const isFold = ({ kind }: Callout): boolean => kind === 'details' || kind === 'tab';

/** The comment after a callout's title. */
export const titleMark = (callout: Callout): string => (isFold(callout) ? foldMark(callout) : '<!-- title -->');
export const TITLE_MARK = /^<!-- (title|open|first|first open) -->$/;

/** An alert, a fold or a tab, as an entry writes it. Help has no folds, since a fold would hide its sections. */
export function calloutNodes(
  callout: Callout,
  title: RootContent[],
  body: RootContent[],
  hasFolds: boolean,
): RootContent[] {
  const words = trimmed(asPhrases(title)).flatMap((node): RootContent[] =>
    node.type === 'strong' ? node.children : [node],
  );
  const bold: PhrasingContent[] = words.length > 0 ? [{ type: 'strong', children: words as PhrasingContent[] }] : [];
  if (isFold(callout) && !hasFolds) return asBlocks([...asBlocks(bold), ...body]);
  const mark = titleMark(callout);
  const opening = [textNode(`[!${callout.kind.toUpperCase()}]${bold.length > 0 ? '\n' : ''}`), ...bold];
  const lead = paragraphOf(mark && bold.length > 0 ? [...opening, htmlNode(mark)] : opening);
  return [{ type: 'blockquote', children: [lead, ...asBlocks(body)] as Blockquote['children'] }];
}
