import { unescape as unescapeHtml } from 'html-escaper';
import type { Html, RootContent } from 'mdast';
import { isBlank } from '../../../core/prose/text-lines.ts';
import { dedented, indentWidth } from '../lines/rewrite-lines.ts';
import { asBlocks, checkDepth, type Element, isFenced, type Origin, originAt } from '../nodes.ts';
import { parseBlocks, parseDocument, parsePhrases } from '../parse.ts';
import { linesOfNode, type Reading, type SourceLine } from '../reading.ts';

// The parser gives HTML as loose tags and as blocks of text. Here the tags that are understood become elements, with
// the Markdown between them as their children. Any other tag is more likely a <placeholder>, and is shown as text.

/** An opening or closing tag that has not found its partner yet. */
interface Tag {
  type: 'tag';
  name: string;
  isClosing: boolean;
  html: Html;
}

type Token = RootContent | Element | Tag;

const BLOCK_NAMES =
  'p|div|center|details|summary|section|figure|figcaption|picture|source|blockquote|hr|h[1-6]|[uod]l|li|d[td]|table|caption|thead|tbody|tfoot|t[rhd]|colgroup|col|tabs|tabitem';
const BLOCK_NAME = new RegExp(`^(${BLOCK_NAMES})$`);
const INLINE_NAME = /^(a|img|iframe|video|picture|source|[uo]l|li)$/;
const VOID_NAME = /^(img|hr|source|col)$/;
/** Words that are also used as placeholders. Such a tag counts only if it has attributes or is closed. */
const PLACEHOLDER_NAME = /^(source|section|picture|summary|table|a|p|caption|col|video|details|tabs|img|iframe)$/;
/** The elements that an opening tag closes, if one of them is the innermost. */
const CLOSED_BY: Record<string, RegExp> = {
  li: /^(li|p)$/,
  p: /^p$/,
  dt: /^d[td]$/,
  dd: /^d[td]$/,
  td: /^(t[dh]|p)$/,
  th: /^(t[dh]|p)$/,
  tr: /^(t[rdh]|p)$/,
  tabitem: /^tabitem$/,
};
const ATTRIBUTES = `(?:\\s(?:[^<>"]|"[^"<]*")*)?/?`;
const TAG = /^<(\/?)([a-z][\w.]*)(?=[\s/>])/i;
/** A code span, a comment, an element that holds no Markdown (groups: its name and text), or the tag of a block. */
const BLOCK_PIECE = new RegExp(
  `\`[^\`\n]{1,500}\`|<!--.*?(?:-->|$)|<(pre|script|style)${ATTRIBUTES}>(.*?)(?:</\\1>|$)|</?(?:${BLOCK_NAMES})${ATTRIBUTES}>`,
  'gis',
);
/** A tag that is understood within a line, a comment, or Markdown's link, code or bold text. */
const INLINE_MARKUP = /<\/?(a|img|br|iframe|video|b|i|em|strong|code|kbd|su[bp]|span)\b|<!--|\]\(|`|\*\*/i;
const TAG_IN_CODE = new RegExp(`</?(code|span|b|i|em|strong|samp|font)${ATTRIBUTES}>`, 'gi');
const CODE_ELEMENT = /(?<=<(?:code|tt)>)[^<]+(?=<\/(?:code|tt)>)/gi;
/** `name="value"`, `name='value'`, `name=value` or `name`. */
const ATTRIBUTE = /(?<![\w-])([\w-]+)(?: ?= ?(?:"([^"]*)"|'([^']*)'|([^\s"'>}]+)))?/g;
/** A closing tag that may end a line of text, or a tag of Docusaurus' tabs. */
const TAG_THAT_ENDS_TEXT =
  /^<(\/(details|div|p|center|section|figure|blockquote|summary|t[dh]|li|dd)>|\/?Tab(s|Item)[\s>])/;

/** The attributes in a text such as `src="a.png" width=20`, by name in lower case. */
export const attributesOf = (text: string): Element['attributes'] =>
  Object.fromEntries(
    Array.from(text.matchAll(ATTRIBUTE), ([, name = '', ...values]) => [
      name.toLowerCase(),
      unescapeHtml(values.join('')),
    ]),
  );

/** In MDX a capital marks a component. Tabs and imported files count in any file. */
const isComponent = (name: string, { isMdx, imports }: Reading): boolean =>
  /^[A-Z]/.test(name) && (isMdx || imports.has(name));

function tagOf(html: Html, names: RegExp, reading: Reading): Token {
  const [, slash, written = ''] = TAG.exec(html.value) ?? [];
  const name = isComponent(written, reading) && !/^Tab(s|Item)$/.test(written) ? written : written.toLowerCase();
  return names.test(name) || /^[A-Z]/.test(name) ? { type: 'tag', name, isClosing: slash === '/', html } : html;
}

const elementOf = ({ name, html }: Tag, children: Token[]): Element => ({
  type: 'element',
  name,
  attributes: attributesOf(html.value.replace(TAG, '')),
  children: children as RootContent[],
  data: { origin: html.data?.origin },
});

/** Joins each opening tag with its closing tag, or with whatever closes it in HTML. */
function pairTags(tokens: Token[], isFlow: boolean): (RootContent | Element)[] {
  const result: Token[] = [];
  const open: { tag: Tag; start: number }[] = [];
  const closedNames = new Set(tokens.flatMap((token) => (token.type === 'tag' && token.isClosing ? token.name : [])));
  const closeInnermost = (): void => {
    const { tag, start } = open.pop() as (typeof open)[number];
    result.push(elementOf(tag, result.splice(start)));
  };
  for (const token of tokens) {
    if (token.type !== 'tag') {
      result.push(token);
      continue;
    }
    const { name, html } = token;
    const isBare = html.value.length === name.length + '<>'.length;
    if (token.isClosing) {
      const at = open.findLastIndex(({ tag }) => tag.name === name);
      // Alone in a paragraph, a closing tag ends an element that spans blocks.
      if (at < 0 && !isFlow && tokens.length > 1) result.push(html);
      while (at >= 0 && open.length > at) closeInnermost();
    } else if (html.value.endsWith('/>') || (VOID_NAME.test(name) && (!isBare || name === 'hr'))) {
      result.push(elementOf(token, []));
    } else if (
      !closedNames.has(name) &&
      (/^[A-Z]/.test(name) || (isBare && open.length === 0 && (!isFlow || PLACEHOLDER_NAME.test(name))))
    ) {
      result.push({ ...html, type: isFlow ? 'text' : 'html' });
    } else if (!closedNames.has(name) && /^(a|iframe|video)$/.test(name)) {
      result.push(elementOf(token, []));
    } else {
      while (CLOSED_BY[name]?.test(open.at(-1)?.tag.name ?? '')) closeInnermost();
      checkDepth(open.push({ tag: token, start: result.length }));
    }
  }
  while (open.length > 0) closeInnermost();
  return result as (RootContent | Element)[];
}

/** The Markdown between two tags. It holds blocks only if it starts on a line of its own. */
function parseRun(lines: SourceLine[], reading: Reading): Token[] {
  const filled = lines.filter(({ text }) => !isBlank(text));
  if (filled.length === 0) return [];
  const safe = filled.map(({ text, origin }) => ({
    text: text.replace(CODE_ELEMENT, (code) => code.replace(/[\\*_`~[\]]/g, '\\$&')),
    origin,
  }));
  const startsBlock = isBlank(lines[0]?.text) && !/^\s*(<|\W\s*$)/.test(filled[0]?.text ?? '');
  if (startsBlock) return parseBlocks(dedented(safe), reading).flatMap((block) => flowTokensOf(block, reading));
  const children = parsePhrases(safe, reading);
  return [{ type: 'paragraph', children, data: { origin: filled[0]?.origin } } as RootContent];
}

function tokensOfBlock(block: Html, reading: Reading): Token[] {
  const { value } = block;
  const tokens: Token[][] = [];
  let offset = 0;
  let lineIndex = 0;
  const take = (end: number): SourceLine[] => {
    const lines = value.slice(offset, end).split('\n');
    const taken = lines.map((text, at) => ({ text, origin: originAt(block, lineIndex + at) as Origin }));
    offset = end;
    lineIndex += lines.length - 1;
    return taken;
  };
  for (const { 0: piece, 1: rawName, 2: raw = '', index } of value.matchAll(BLOCK_PIECE)) {
    const isWithinLine = /^[ \t]*[^\s<]/.test(value.slice(index + piece.length, index + piece.length + 80));
    if (piece.startsWith('`') || (piece.startsWith('<!--') && isWithinLine && !piece.includes('\n'))) continue;
    tokens.push(parseRun(take(index), reading));
    const data = { origin: take(index + piece.length)[0]?.origin };
    const name = rawName?.toLowerCase();
    const isClosed = piece.toLowerCase().endsWith(name ? `</${name}>` : '>');
    if (!isClosed) tokens.push([{ type: 'code', lang: 'text', value: piece, data }]);
    else if (name === 'pre') {
      const code = unescapeHtml(raw.replace(TAG_IN_CODE, '').replace(/<br ?\/?>/gi, '\n'))
        .replace(/^\n/, '')
        .trimEnd();
      tokens.push([{ type: 'code', lang: /class="language-([\w#+-]+)/.exec(piece)?.[1], value: code, data }]);
    } else if (name) tokens.push([{ type: 'element', name, attributes: {}, children: [], data }]);
    else if (piece.startsWith('<!--')) tokens.push([{ type: 'html', value: piece, data: { ...data, isBlock: true } }]);
    else tokens.push([tagOf({ type: 'html', value: piece, data }, BLOCK_NAME, reading)]);
  }
  // Lines of unknown tags, such as XML without a fence, are shown as they are.
  if (tokens.length === 0 && !INLINE_MARKUP.test(value) && !isComponent(TAG.exec(value.trim())?.[2] ?? '', reading))
    return [block];
  return [...tokens.flat(), ...parseRun(take(value.length), reading)];
}

function flowTokensOf(node: RootContent, reading: Reading): Token[] {
  if (node.type === 'html' && node.data?.isBlock) return tokensOfBlock(node, reading);
  if (node.type !== 'paragraph') return [node];
  const endsText = (child: RootContent, at: number): child is Html => {
    if (child.type !== 'html' || !TAG_THAT_ENDS_TEXT.test(child.value)) return false;
    const next = node.children[at + 1];
    return /^<\/?Tab/.test(child.value) || !next || (next.type === 'text' && next.value.startsWith('\n'));
  };
  if (!node.children.some(endsText)) return [node];
  const tokens: Token[] = [];
  let start = 0;
  for (const [at, child] of node.children.entries()) {
    if (!endsText(child, at)) continue;
    tokens.push(...asBlocks(node.children.slice(start, at)), tagOf(child, BLOCK_NAME, reading));
    start = at + 1;
  }
  return [...tokens, ...asBlocks(node.children.slice(start))];
}

/** Blocks, with the elements that their HTML describes. */
export function withBlockElements(blocks: RootContent[], reading: Reading): (RootContent | Element)[] {
  let continuesHtml = false;
  const tokens = blocks.flatMap((block): Token[] => {
    // After an empty line within indented HTML, the parser sees code where the author went on as before.
    if (continuesHtml && block.type === 'code' && !isFenced(block)) {
      return parseDocument(dedented(linesOfNode(block, block.value)), reading).flatMap((inner) =>
        flowTokensOf(inner, reading),
      );
    }
    const own = flowTokensOf(block, reading);
    const lastLine = block.type === 'html' ? block.value.slice(block.value.lastIndexOf('\n') + 1) : '';
    continuesHtml = indentWidth(lastLine) >= 4 && own.some(({ type }) => type === 'tag');
    return own;
  });
  return pairTags(tokens, true);
}

/** Phrases, with the links, pictures and lists that their tags describe. */
export function withInlineElements(phrases: RootContent[], reading: Reading): (RootContent | Element)[] {
  if (!phrases.some(({ type }) => type === 'html')) return phrases;
  return pairTags(
    phrases.map((node) => (node.type === 'html' ? tagOf(node, INLINE_NAME, reading) : node)),
    false,
  );
}
