import type { Blockquote, Delete, Heading, ListItem, Text } from 'mdast';
import { gfmTableToMarkdown } from 'mdast-util-gfm-table';
import { defaultHandlers, type Options, toMarkdown } from 'mdast-util-to-markdown';
import type { Sentence } from '../model/wording.ts';
import { sentenceText } from '../model/wording.ts';
import type { Prose } from './tree.ts';
import { paragraphOf, phrasesOf, printable } from './tree.ts';

// Most text needs no escape, and finding that out by the writer's own rules takes most of its time.
const HARMLESS = /^(?!.*(www\.|:\/))(\p{L}|[,.:;]? (?=\S)|[,.:;]?$)[\p{L}\p{N} ,.;:'’"?$/%-]*$/iu;

const OPTIONS: Options = {
  bullet: '-',
  rule: '-',
  extensions: [gfmTableToMarkdown({ tablePipeAlign: false })],
  // GitHub would strike out after a tilde, and take an address for a link.
  unsafe: [
    { character: '~', inConstruct: 'phrasing' },
    {
      character: ':',
      before: 'https?|mailto',
      inConstruct: 'phrasing',
      notInConstruct: ['autolink', 'destinationRaw', 'destinationLiteral', 'label'],
    },
    {
      character: '.',
      before: '[Ww]{3}',
      inConstruct: 'phrasing',
      notInConstruct: ['autolink', 'destinationRaw', 'destinationLiteral', 'label'],
    },
  ],
  // The items of a list follow each other without an empty line.
  join: [(_left, _right, parent) => (parent.type === 'list' ? 0 : undefined)],
  handlers: {
    text: (node: Text, parent, state, info) =>
      HARMLESS.test(node.value) &&
      (/^\p{L}/u.test(node.value) || /[`)]$/.test(info.before)) &&
      !(node.value.endsWith(' ') && /^[\r\n]?$/.test(info.after))
        ? node.value
        : defaultHandlers.text(node, parent, state, info),
    delete: (node: Delete, _, state, info) =>
      `~~${state.containerPhrasing(node, { ...info, before: '~', after: '~' })}~~`,
    blockquote(node: Blockquote, parent, state, info) {
      if (node.data?.indented) return state.containerFlow(node, info);
      const quote = defaultHandlers.blockquote(node, parent, state, info);
      return node.data?.alert ? `> [!${node.data.alert.toUpperCase()}]\n${quote}` : quote;
    },
  },
};

/** Markdown that reads as the tree does: whatever is text in it stays text. */
export const formatMarkdown = (children: Prose): string => printable(toMarkdown({ type: 'root', children }, OPTIONS));

export const headingOf = (depth: Heading['depth'], words: Sentence): Heading => ({
  type: 'heading',
  depth,
  children: phrasesOf(words),
});

/** No paragraph for no words. */
export const saying = (...words: Sentence): Prose => (sentenceText(words) ? [paragraphOf(phrasesOf(words))] : []);

/** No list for no items. */
export const bullets = (items: Prose[]): Prose =>
  items.length > 0
    ? [{ type: 'list', children: items.map((children) => ({ type: 'listItem', spread: false, children }) as ListItem) }]
    : [];
