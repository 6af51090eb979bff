import { unescape as unescapeHtml } from 'html-escaper';
import type { Nodes } from 'mdast';
import { parseMarkdown } from '../../core/prose/markdown.ts';
import { fenced } from '../../core/prose/text-lines.ts';
import { applyEdits, destination, type Edit, endOf, imageOf, nodesOf, startOf } from './edits.ts';

// Converts common HTML, such as tables, pictures and <details>, to the nearest Markdown. Other tags are shown as text.

const LAYOUT_TAG_NAMES =
  'p|div|center|details|summary|section|figure|figcaption|picture|source|blockquote|hr|h[1-6]|[uod]l|li|d[td]|pre|table|thead|tbody|tfoot|t[rhd]';
const ATTRIBUTES = `(?:\\s(?:[^<>"]|"[^"<]*")*)?/?`;
const LAYOUT_TAG = new RegExp(`<(/?)(${LAYOUT_TAG_NAMES})${ATTRIBUTES}>`, 'gi');
const STARTS_BLOCK = new RegExp(`^\\s*</?(${LAYOUT_TAG_NAMES}|a|img|br)${ATTRIBUTES}>`, 'i');
// A tag such as <source> or <table> that has no attribute and no closing tag is a placeholder.
const PLACEHOLDER = /^\s*<(source|section|picture|summary|table|a|p)>/i;
/** `name="value"`, `name='value'` or `name=value`. */
const ATTRIBUTE = /(?<![\w-])([\w-]+) ?= ?(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/g;
const LINK_OR_PICTURE = new RegExp(`<img${ATTRIBUTES}>|<a${ATTRIBUTES}>|</a>`, 'gi');

/** The attributes of a tag, by name in lower case. */
export const attributesOf = (tag: string): Record<string, string | undefined> =>
  Object.fromEntries(
    Array.from(tag.matchAll(ATTRIBUTE), ([, name = '', ...values]) => [
      name.toLowerCase(),
      unescapeHtml(values.join('')),
    ]),
  );

/** The size in pixels that a tag or a list of attributes gives a picture, as `imageOf` takes it. */
export function sizeIn(tag: string): string {
  const { width, height } = attributesOf(tag);
  return (width ? `width=${width}` : `height=${height}`).replace(/px$/, '');
}

const oneLine = (html: string): string => html.replace(/\s+/g, ' ').trim();

/** Splits at the tags of one name, so that the pieces with odd indexes are inside those elements. */
const splitAt = (html: string, name: string): string[] => html.split(new RegExp(`</?${name}${ATTRIBUTES}>`, 'i'));

function tableLines(html: string): string[] {
  const rows = splitAt(html, 'tr')
    .map((row) => row.split(new RegExp(`<t[hd]${ATTRIBUTES}>`, 'i')).slice(1))
    .filter(({ length }) => length > 0)
    .map((cells) => cells.map((cell) => oneLine(cell.replace(LAYOUT_TAG, ' ')).replaceAll('|', '\\|')));
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const [head = [], ...body] = /<th[\s>]/i.test(html) ? rows : [[], ...rows];
  const padded = Array.from({ length: width }, (_, at) => head[at] ?? '');
  return width > 0 ? [padded, padded.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`) : [];
}

function flowLines(html: string): string[] {
  const marked = oneLine(html).replace(LAYOUT_TAG, (_, closing: string, written: string) => {
    const name = written.toLowerCase();
    if (name === 'picture' || name === 'source') return '';
    if (name === 'summary' || name === 'dt') return closing ? '</b>\n\n' : '\n\n<b>';
    if (name === 'li') return closing ? '' : '\n- ';
    if (name === 'hr') return '\n\n***\n\n';
    return !closing && /^h\d/.test(name) ? `\n\n${'#'.repeat(Number(name[1]))} ` : '\n\n';
  });
  return marked.split('\n').map((line) => line.trim());
}

/** Makes a function that converts `<img>`, `<a>` and `</a>` in order. It keeps a link's address for the closing tag. */
function createLinkConverter(): (tag: string) => string {
  let linkEnd: string | undefined;
  return (tag) => {
    const { src, alt = '', href, id, name } = attributesOf(tag);
    if (/^<img/i.test(tag)) return src === undefined ? tag : imageOf(alt, src, sizeIn(tag));
    const closing = linkEnd;
    if (tag.startsWith('</')) {
      linkEnd = undefined;
      return closing ?? tag;
    }
    if ((href ?? id ?? name) === undefined) return tag;
    linkEnd = href === undefined ? '' : `](${destination(href)})`;
    return href === undefined ? '' : '[';
  };
}

function blockLines(html: string): string[] {
  return splitAt(html.replace(/<!--.*?(-->|$)/gs, ''), 'pre').flatMap((piece, at) => {
    if (at % 2) return ['', ...fenced(unescapeHtml(splitAt(piece, 'code').join('')).replace(/^\n|\s+$/g, ''), ''), ''];
    return splitAt(piece.replace(LINK_OR_PICTURE, createLinkConverter()), 'table').flatMap((part, index) =>
      index % 2 ? ['', ...tableLines(part), ''] : flowLines(part),
    );
  });
}

function editsIn(parent: Nodes, text: string): Edit[] {
  if (!('children' in parent)) return [];
  const isFlow = /^(root|blockquote|listItem)$/.test(parent.type);
  const convertLink = createLinkConverter();
  return parent.children.flatMap((node): Edit[] => {
    if (node.type !== 'html') return [];
    const [start, end] = [startOf(node), endOf(node)];
    if (!isFlow) return [[start, end, text.slice(start, end).replace(LINK_OR_PICTURE, convertLink)]];
    const word = PLACEHOLDER.exec(node.value)?.[1];
    if (!STARTS_BLOCK.test(node.value) || (word && !text.includes(`</${word}>`))) return [];
    // The margin keeps the following lines inside the quote or list item that the first line is in.
    const margin = text.slice(text.lastIndexOf('\n', start) + 1, start).replace(/[^>\t]/g, ' ');
    return [[start, end, blockLines(node.value).join('\n').trim().replaceAll('\n', `\n${margin}`)]];
  });
}

export function withoutLayoutHtml(text: string): string {
  if (!new RegExp(`<(${LAYOUT_TAG_NAMES}|a|img)[\\s>/]`, 'i').test(text)) return text;
  return applyEdits(
    text,
    nodesOf(parseMarkdown(text, true)).flatMap((node) => editsIn(node, text)),
  );
}
