import type { Blockquote, Nodes, Paragraph, PhrasingContent, Root, RootContent } from 'mdast';
import { toString as wordsIn } from 'mdast-util-to-string';
import type { HelpFormat } from '../model/help.ts';
import type { Sentence } from '../model/wording.ts';
import { DEEPEST_MARKDOWN, parseMarkdown, walk, wordsOf } from './markdown.ts';
import type { TextBlock } from './text-blocks.ts';
import { parseText } from './text-blocks.ts';
import { phrasesOfLine } from './text-phrases.ts';

// Help of either format becomes one tree of mdast nodes. Its only `html` nodes are `kbd`, `sub` and `sup` tags.

export type Prose = RootContent[];

export const ALERTS = ['note', 'tip', 'important', 'warning', 'caution'] as const;

/** Marked as alerts are. The first paragraph of each is its title. */
export const FOLDS = ['details', 'tab'] as const;

declare module 'mdast' {
  interface BlockquoteData {
    alert?: (typeof ALERTS)[number];
    /** `tabs` holds neighbours of the kind `tab`, of which one shows at a time. */
    fold?: (typeof FOLDS)[number] | 'tabs';
    /** What those neighbours have in common, and no others on their page. */
    group?: string;
    /** Plain text that was only set further in. */
    indented?: true;
  }
  interface CodeData {
    output?: boolean;
    prompt?: string;
    /** The addresses of some words, by the offset at which they start. */
    links?: Map<number, { length: number; href: string }>;
  }
  interface ImageData {
    size?: { side: string; pixels: string };
  }
  interface HeadingData {
    id?: string;
  }
}

const ALERT = new RegExp(`^\\[!(${[...ALERTS, ...FOLDS].join('|')})\\]\\s*`, 'i');
// Tags in pairs. Any other, and one that is never closed, is more likely a <placeholder>, and is shown as it was typed.
const PAIRED_TAG = /^<(\/?)(kbd|sub|sup|b|strong|i|em|s|del|code|tt|u|ins|span|small|mark|font|abbr)(\s[^<>]*)?>$/i;
const MARKED_BY: Record<string, 'strong' | 'emphasis' | 'delete'> = {
  b: 'strong',
  strong: 'strong',
  i: 'emphasis',
  em: 'emphasis',
  s: 'delete',
  del: 'delete',
};
const DEEPEST_TAGS = 8;
export const COMMENTS = /^(<!--((?!-->).)*-->\s*)+$/s;
// One sentence without any mark reads the same in both formats, and needs no parser.
const PLAIN_SENTENCE = /^\p{Lu}\p{Ll}* [\p{L}\p{N} ,.;'"()-]*\.$/u;
const UNPRINTABLE = /[^\P{Cc}\t\n\r]/gu;
// All white space but a lone blank, which is most of it and needs no replacing.
const SPACING = /\s{2,}|[^\S ]/g;
const FLOW = new Set(['root', 'blockquote', 'listItem', 'footnoteDefinition']);

export const textNode = (value: string): PhrasingContent => ({ type: 'text', value });
export const paragraphOf = (children: PhrasingContent[]): Paragraph => ({ type: 'paragraph', children });

/** Text without the control characters that no reader could see, and a terminal would obey. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, '');

const withBreaks = (lines: PhrasingContent[][]): PhrasingContent[] =>
  lines.flatMap((line, at) => (at === 0 ? line : [{ type: 'break' }, ...line]));

function nodeOfBlock(block: TextBlock): Blockquote['children'][number] {
  switch (block.kind) {
    case 'paragraph':
      return paragraphOf(withBreaks(block.lines.map(phrasesOfLine)));
    case 'heading':
      return { type: 'heading', depth: Math.min(block.depth + 1, 6) as 2, children: phrasesOfLine(block.text) };
    case 'fence':
      return { type: 'code', lang: block.language, value: block.text };
    case 'quote':
      return withAlert({ type: 'blockquote', children: block.blocks.map(nodeOfBlock) });
    case 'table': {
      const children = block.rows.map((cells) => ({
        type: 'tableRow' as const,
        children: cells.map((cell) => ({ type: 'tableCell' as const, children: phrasesOfLine(cell) })),
      }));
      return { type: 'table', children };
    }
    case 'indent':
      return { type: 'blockquote', data: { indented: true }, children: block.blocks.map(nodeOfBlock) };
    case 'list': {
      const children = block.items.map((item) => ({ type: 'listItem' as const, children: item.map(nodeOfBlock) }));
      return { type: 'list', ordered: block.start !== undefined, start: block.start, children };
    }
  }
}

function withAlert(quote: Blockquote): Blockquote {
  const [first, ...others] = quote.children;
  const [lead, ...phrases] = first?.type === 'paragraph' ? first.children : [];
  const [mark, word] = (lead?.type === 'text' && ALERT.exec(lead.value)) || [];
  if (lead?.type !== 'text' || !mark || !word) return quote;
  const rest = lead.value.slice(mark.length);
  const opening = rest ? [textNode(rest), ...phrases] : phrases.slice(phrases[0]?.type === 'break' ? 1 : 0);
  const fold = FOLDS.find((one) => one === word.toLowerCase());
  const data = fold ? { fold } : { alert: word.toLowerCase() as (typeof ALERTS)[number] };
  return { type: 'blockquote', data, children: opening.length > 0 ? [paragraphOf(opening), ...others] : others };
}

function element(tag: string, children: Prose): Prose {
  const type = MARKED_BY[tag];
  if (type) return [{ type, children: children as PhrasingContent[] }];
  if (tag === 'code' || tag === 'tt') return [{ type: 'inlineCode', value: children.map(wordsOf).join('') }];
  if (!/^(kbd|su[bp])$/.test(tag)) return children;
  return [{ type: 'html', value: `<${tag}>` }, ...children, { type: 'html', value: `</${tag}>` }];
}

/** Joins each pair of tags with what lies between them. Every other tag becomes text. */
function withElements(nodes: Prose): Prose {
  const done: Prose = [];
  const open: [tag: string, at: number][] = [];
  for (const node of nodes) {
    const [, closing, name] = (node.type === 'html' && PAIRED_TAG.exec(node.value)) || [];
    const tag = name?.toLowerCase();
    const [opened, at = 0] = open.at(-1) ?? [];
    if (tag && closing && opened === tag) {
      open.pop();
      for (const made of element(tag, done.splice(at).slice(1))) done.push(made);
      continue;
    }
    if (tag && !closing && open.length < DEEPEST_TAGS) open.push([tag, done.length]);
    done.push(node.type === 'html' ? textNode(node.value) : node);
  }
  return done;
}

function treeOfMarkdown(root: Root): Prose {
  let definitions: Map<string, string> | undefined;
  function addressOf(identifier: string): string {
    definitions ??= new Map(
      [...walk(root)]
        .flatMap(([one]) => (one.type === 'definition' ? [[one.identifier, one.url] as const] : []))
        .reverse(),
    );
    return definitions.get(identifier) ?? '';
  }
  const raised = (label: string): PhrasingContent[] => [
    { type: 'html', value: '<sup>' },
    textNode(label),
    { type: 'html', value: '</sup>' },
  ];

  function inside(parent: Nodes & { children: RootContent[] }, depth: number): Prose {
    const nodes = parent.children.flatMap((node): Prose => {
      const inLine = (phrases: PhrasingContent[]): Prose => (FLOW.has(parent.type) ? [paragraphOf(phrases)] : phrases);
      if (depth > DEEPEST_MARKDOWN && 'children' in node && !/^(listItem|table[RC])/.test(node.type))
        return inLine([textNode(wordsOf(node))]);
      switch (node.type) {
        case 'html': {
          const tag = node.value.toLowerCase();
          if (PAIRED_TAG.test(tag) && !FLOW.has(parent.type)) return [node];
          if (/^<br ?\/?>$/.test(tag)) return FLOW.has(parent.type) ? [] : [{ type: 'break' }];
          return COMMENTS.test(tag) ? [] : inLine(withBreaks(node.value.split('\n').map((line) => [textNode(line)])));
        }
        case 'definition':
          return [];
        case 'imageReference':
          return [{ type: 'image', alt: node.alt, url: addressOf(node.identifier) }];
        case 'footnoteReference':
          return raised(node.label ?? node.identifier);
        case 'footnoteDefinition':
          return [paragraphOf(raised(node.label ?? node.identifier)), ...inside(node, depth + 1)];
        case 'linkReference':
          return [
            { type: 'link', url: addressOf(node.identifier), children: inside(node, depth + 1) as PhrasingContent[] },
          ];
        default: {
          if (!('children' in node)) return ['value' in node ? { ...node, value: printable(node.value) } : node];
          const copy = { ...node, children: inside(node, depth + 1) } as RootContent;
          return [copy.type === 'blockquote' ? withAlert(copy) : copy];
        }
      }
    });
    return nodes.some(({ type }) => type === 'html') ? withElements(nodes) : nodes;
  }
  return inside(root, 1);
}

export function parseProse(written: string, format: HelpFormat): Prose {
  if (!written) return [];
  if (PLAIN_SENTENCE.test(written)) return [paragraphOf([textNode(written)])];
  const text = printable(written);
  return format === 'markdown' ? treeOfMarkdown(parseMarkdown(text)) : parseText(text).map(nodeOfBlock);
}

function flattened(nodes: Prose, between: PhrasingContent[]): PhrasingContent[] {
  return nodes.flatMap((node, at): PhrasingContent[] => {
    const gap = at === 0 ? [] : between;
    if (node.type === 'break') return [textNode(' ')];
    if (node.type === 'image') return [textNode(node.alt ?? '')];
    if (node.type === 'code') return [...gap, { type: 'inlineCode', value: node.value }];
    if (!('children' in node)) return 'value' in node ? [node as PhrasingContent] : [];
    const children = flattened(
      node.children,
      FLOW.has(node.type) || /^(list|table|tableRow)$/.test(node.type) ? [textNode(' ')] : [],
    );
    return /^(emphasis|strong|delete)$/.test(node.type)
      ? [{ ...node, children } as PhrasingContent]
      : [...gap, ...children];
  });
}

/** The same as one line, with no blocks and no links. */
export const asLine = (prose: Prose): PhrasingContent[] => flattened(prose, [textNode(' ')]);

/** A synopsis as one line, for lists and headings. */
export const parseLine = (text: string, format: HelpFormat): PhrasingContent[] =>
  format === 'text'
    ? flattened(
        phrasesOfLine(
          printable(text)
            .replace(/^\s*(```+|~~~)[ \w#+-]*$/gm, '')
            .replace(SPACING, ' ')
            .trim(),
        ),
        [],
      )
    : asLine(parseProse(text, format));

/** Help as one line of words without marks, for search, previews and the terminal. */
export const plainWords = (text: string, format: HelpFormat): string => lineText(parseLine(text, format));

export const lineText = (line: Prose): string => wordsIn(line, { includeHtml: false }).replace(SPACING, ' ').trim();

export const phrasesOf = (sentence: Sentence): PhrasingContent[] =>
  // The Markdown writer would take an empty text for what follows the one before.
  sentence
    .filter((segment) => segment !== '')
    .map((segment) => {
      if (typeof segment === 'string') return textNode(segment);
      const node: PhrasingContent =
        'code' in segment ? { type: 'inlineCode', value: segment.code } : textNode(segment.text);
      return segment.href ? { type: 'link', url: segment.href, children: [node] } : node;
    });
