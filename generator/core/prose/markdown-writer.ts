import type { Blockquote, Delete, Heading, ListItem, PhrasingContent, RootContent } from 'mdast';
import { gfmTableToMarkdown } from 'mdast-util-gfm-table';
import { defaultHandlers, type Options, toMarkdown } from 'mdast-util-to-markdown';
import type { Sentence } from '../model/wording.ts';
import { sentenceText } from '../model/wording.ts';
import type { Prose } from './tree.ts';
import { paragraphOf, phrasesOf, printable } from './tree.ts';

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
    delete: (node: Delete, _, state, info) =>
      `~~${state.containerPhrasing(node, { ...info, before: '~', after: '~' })}~~`,
    blockquote(node: Blockquote, parent, state, info) {
      if (node.data?.indented || node.data?.fold) return state.containerFlow(node, info);
      const quote = defaultHandlers.blockquote(node, parent, state, info);
      return node.data?.alert ? `> [!${node.data.alert.toUpperCase()}]\n${quote}` : quote;
    },
  },
};

// Most blocks need no escape, and finding that out by the library's rules would take a third of a page's time.
const MAY_NEED_ESCAPE = /[\\`*_[\]<>&~!#@\p{Cc}]|:\/|www\.|mailto:/iu;
const PLAIN_CODE = /^[^`\s]([^`\n\r]*[^`\s])?$/;
const PLAIN_ADDRESS = /^[\w./:%?=#~-]+$/;
const PLAIN_LINE = /^([\p{L}`[]|-\p{L})(.*\S)?$/u;

function joinedIfAll<Node>(
  nodes: Node[],
  write: (node: Node, at: number, all: Node[]) => string | undefined,
  gap: string,
): string | undefined {
  const parts = nodes.map(write);
  return parts.includes(undefined) ? undefined : parts.join(gap);
}

const plainPhrases = (phrases: PhrasingContent[]): string | undefined =>
  joinedIfAll(
    phrases.filter((node) => node.type !== 'text' || node.value),
    (node, at, all) => {
      if (node.type === 'text') return MAY_NEED_ESCAPE.test(node.value) ? undefined : node.value;
      if (node.type === 'inlineCode')
        return PLAIN_CODE.test(node.value) && all[at - 1]?.type !== 'inlineCode' ? `\`${node.value}\`` : undefined;
      const label = node.type === 'link' && PLAIN_ADDRESS.test(node.url) && plainPhrases(node.children);
      return label ? `[${label}](${node.url})` : undefined;
    },
    '',
  );

/** A block as Markdown, if nothing in it could need an escape. */
function plainBlock(node: RootContent): string | undefined {
  if (node.type === 'code')
    return /`|\r/.test(node.value + node.lang) || !node.value
      ? undefined
      : `\`\`\`${node.lang ?? ''}\n${node.value}\n\`\`\``;
  if (node.type === 'list' && !node.ordered) {
    const itemOf = ({ children: [only, more] }: ListItem): string | undefined => {
      const line = only?.type === 'paragraph' && !more ? plainBlock(only) : undefined;
      return line && `- ${line}`;
    };
    return joinedIfAll(node.children, itemOf, '\n');
  }
  const line = node.type === 'paragraph' || node.type === 'heading' ? plainPhrases(node.children) : undefined;
  if (!line || !PLAIN_LINE.test(line)) return undefined;
  return node.type === 'heading' ? `${'#'.repeat(node.depth)} ${line}` : line;
}

/** Markdown that reads as the tree does: whatever is text in it stays text. */
export function formatMarkdown(blocks: Prose): string {
  const written: string[] = [];
  let waiting: Prose = [];
  const flush = (): void => {
    if (waiting.length > 0) written.push(toMarkdown({ type: 'root', children: waiting }, OPTIONS).replace(/\n$/, ''));
    waiting = [];
  };
  for (const [at, block] of blocks.entries()) {
    // Only the library keeps two lists in a row apart.
    const isBesideList = block.type === 'list' && [blocks[at - 1], blocks[at + 1]].some((one) => one?.type === 'list');
    const plain = isBesideList ? undefined : plainBlock(block);
    if (plain === undefined) waiting.push(block);
    else {
      flush();
      written.push(plain);
    }
  }
  flush();
  return printable(written.map((text) => `${text}\n`).join('\n'));
}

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
