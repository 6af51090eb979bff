import type { Delete, FootnoteDefinition, FootnoteReference, Nodes, RootContent } from 'mdast';
import { gfmTableToMarkdown } from 'mdast-util-gfm-table';
import { defaultHandlers, type Handle, type Options, toMarkdown } from 'mdast-util-to-markdown';
import { applyEdits, destination, type Edit, linkAddressEdit } from './edits.ts';
import { endOf, INLINE_TAG, isBareLink, startOf } from './nodes.ts';

// A block that no transform has changed is written as its author wrote it, which keeps entries readable and is quicker.

/** The Markdown for a picture. */
export function imageOf(description: string, address: string, title?: string | null): string {
  const label = description.replace(/\s+/g, ' ').replace(/[[\]\\`*_<|&~]/g, '\\$&');
  return `![${label}](${destination(address) || (title ? '<>' : '')}${title ? ` "${title.replace(/["\\|]/g, '\\$&')}"` : ''})`;
}

const OUTSIDE_LINKS = ['autolink', 'destinationRaw', 'destinationLiteral', 'label'] as const;

/** Whether asterisks between these two characters would parse. Beside Chinese punctuation, for one, they would not. */
const allowsAsterisks = (inside: string, outside: string): boolean =>
  !/[\s*]/.test(inside) && outside !== '*' && (/[\p{L}\p{N}]/u.test(inside) || /^[\s.,:;!?()<>[\]|]?$/.test(outside));

const emphasisHandler =
  (mark: string, tag: string): Handle =>
  (node, _, state, info) => {
    const text = state.containerPhrasing(node, { ...info, before: '*', after: '*' });
    const isSafe =
      allowsAsterisks(text.charAt(0), info.before.slice(-1)) && allowsAsterisks(text.slice(-1), info.after.charAt(0));
    return isSafe ? mark + text + mark : `<${tag}>${text}</${tag}>`;
  };

/** Keeps a paragraph that starts with a tag from being read as a block of HTML, whose Markdown would show as typed. */
function withoutHtmlBlock(paragraph: string): string {
  if (!/^<\/?[a-z][\w-]*[\s/>]/i.test(paragraph)) return paragraph;
  return INLINE_TAG.test(paragraph) ? paragraph.replace(/^(<[^<>]*>)[ \t]*\n/, '$1 ') : `\\${paragraph}`;
}

const OPTIONS: Options = {
  bullet: '-',
  rule: '*',
  extensions: [gfmTableToMarkdown({ tablePipeAlign: false })],
  // Unescaped, GitHub would take a tilde for strikethrough, and an address for a link.
  unsafe: [
    { character: '~', inConstruct: 'phrasing' },
    { character: ':', before: 'https?', inConstruct: 'phrasing', notInConstruct: [...OUTSIDE_LINKS] },
    { character: '|', atBreak: true },
    { character: ':', atBreak: true, after: '-' },
  ],
  handlers: {
    delete: (node: Delete, _, state, info) =>
      `<del>${state.containerPhrasing(node, { ...info, before: '>', after: '<' })}</del>`,
    strong: Object.assign(emphasisHandler('**', 'strong'), { peek: () => '*' }),
    emphasis: Object.assign(emphasisHandler('*', 'em'), { peek: () => '*' }),
    footnoteReference: (node: FootnoteReference) => `[^${node.label ?? node.identifier}]`,
    footnoteDefinition: (node: FootnoteDefinition, _, state, info) =>
      state.indentLines(state.containerFlow(node, info), (line, index, isBlank) => {
        if (index === 0) return `[^${node.label ?? node.identifier}]: ${line}`;
        return isBlank ? '' : `    ${line}`;
      }),
    paragraph: (...args) => withoutHtmlBlock(defaultHandlers.paragraph(...args)),
    blockquote: (...args) => defaultHandlers.blockquote(...args).replace(/^> \\\[!/, '> [!'),
    listItem(node, parent, state, info) {
      const item = defaultHandlers.listItem(node, parent, state, info);
      return typeof node.checked === 'boolean' ? item.replace(/^\S+ +/, `$&[${node.checked ? 'x' : ' '}] `) : item;
    },
  },
  // Only the items of a list, and a list under an item's text, follow without an empty line.
  join: [
    (left, right, parent) => {
      if (parent.type !== 'listItem' || (left.type === 'list' && right.type === 'list')) return undefined;
      return !parent.spread && left.type === 'paragraph' && right.type === 'list' && (right.start ?? 1) === 1 ? 0 : 1;
    },
  ],
};

const COMPARED_MEMBERS = ['type', 'value', 'lang', 'meta', 'depth'];

/** The edits that turn the source of `parsed` into `node`; undefined if more than links and pictures differ. */
function editsFrom(parsed: Nodes, node: Nodes): Edit[] | undefined {
  if (node.data?.parsed?.node !== parsed) return undefined;
  if (node.type === 'image') {
    const isSame = parsed.type === 'image' && parsed.url === node.url && (parsed.title ?? '') === (node.title ?? '');
    return isSame ? [] : [[startOf(parsed), endOf(parsed), imageOf(node.alt ?? '', node.url, node.title)]];
  }
  const wasReference = parsed.type === 'linkReference' && node.type === 'link';
  const differs = (member: string): boolean => Reflect.get(parsed, member) !== Reflect.get(node, member);
  if (!wasReference && COMPARED_MEMBERS.some(differs)) return undefined;
  if (!('children' in node && 'children' in parsed)) return [];
  if (node.children.length !== parsed.children.length) return undefined;
  const inner = node.children.map((child, at) => editsFrom(parsed.children[at] as Nodes, child));
  if (inner.includes(undefined)) return undefined;
  const edits = (inner as Edit[][]).flat();
  if (node.type !== 'link' || !differs('url')) return edits;
  return isBareLink(node) ? undefined : [...edits, linkAddressEdit(parsed, node.url)];
}

/** The block as its author wrote it, with its new links and pictures; undefined if it has changed otherwise. */
function writtenSourceOf(block: RootContent): string | undefined {
  const parsed = block.data?.parsed;
  const edits = parsed?.standsAlone ? editsFrom(parsed.node, block) : undefined;
  if (!parsed || !edits) return undefined;
  // A block's indentation is part of it.
  const start = startOf(block) === 0 ? 0 : parsed.text.lastIndexOf('\n', startOf(block) - 1) + 1;
  const shifted = edits.map(([from, to, text]): Edit => [from - start, to - start, text]);
  const source = applyEdits(parsed.text.slice(start, endOf(block)), shifted).trimEnd();
  // A fence that the end of its file closes would take in the blocks that follow it.
  const mark = block.type === 'code' && /^ {0,3}(`{3,}|~{3,})/.exec(source)?.[1];
  const lastLine = source.slice(source.lastIndexOf('\n'));
  return mark && (!/^\n {0,3}(`+|~+)$/.test(lastLine) || !lastLine.includes(mark)) ? undefined : source;
}

const formatBlock = (block: RootContent): string => toMarkdown({ type: 'root', children: [block] }, OPTIONS).trimEnd();

/** Writes top-level blocks as an entry's Markdown. `finish` may change or empty the text of each block. */
export function writeMarkdown(
  blocks: RootContent[],
  finish = (text: string, _block: RootContent): string => text,
): string {
  const texts: string[] = [];
  let previous: RootContent | undefined;
  for (const block of blocks) {
    const source = writtenSourceOf(block);
    // An indented block would become part of the block above it.
    const mayJoin = /^(list|footnoteDefinition|code)$/.test(previous?.type ?? '') && /^\s/.test(source ?? '');
    const text = finish(source === undefined || mayJoin ? formatBlock(block) : source, block);
    if (!text) continue;
    if (previous?.type === 'list' && block.type === 'list' && previous.ordered && block.ordered) texts.push('<!-- -->');
    texts.push(text);
    previous = block;
  }
  return texts.join('\n\n');
}
