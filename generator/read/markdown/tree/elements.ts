import type { Heading, ListItem, PhrasingContent, RootContent, TableCell, TableRow } from 'mdast';
import { wordsOf } from '../../../core/prose/markdown.ts';
import { textNode } from '../../../core/prose/tree.ts';
import { alertKindOf } from '../lines/admonitions.ts';
import {
  anchorNode,
  asBlocks,
  asPhrases,
  type Convert,
  calloutNodes,
  type Element,
  htmlNode,
  inTags,
  isBlock,
  trimmed,
} from '../nodes.ts';
import type { Reading } from '../reading.ts';
import { nodesOfComponent } from './mdx.ts';

// The nearest Markdown for each element of HTML, and for Docusaurus' components.

type Child = RootContent | Element;

/** The tags that pages understand themselves. */
const KEPT_TAG = /^(kbd|su[bp]|mark|ins|b|i|s|del|em|strong)$/;
const BLOCK_WRAPPER =
  /^(p|div|center|section|figure|figcaption|caption|dl|dd|article|aside|main|li|t[rdh]|thead|tbody|tfoot)$/;
const MAX_COLUMN_SPAN = 20;

const isNamed = (node: Child, name: RegExp): node is Element => node.type === 'element' && name.test(node.name);

/** The children of an element, without the paragraphs that MDX puts around elements and without `wrappers`. */
const partsOf = (children: Child[], wrappers = /^$/): Child[] =>
  children.flatMap((node): Child[] => {
    const wrapsElements = node.type === 'paragraph' && node.children.some(({ type }: Child) => type === 'element');
    return wrapsElements || isNamed(node, wrappers) ? partsOf((node as Element).children, wrappers) : [node];
  });

const phrasesIn = (nodes: RootContent[]): PhrasingContent[] => trimmed(asPhrases(nodes)) as PhrasingContent[];

/** The title in which a picture keeps its size in pixels: `width=250`. */
export function sizeTitle({ width, height }: Element['attributes']): string {
  return (width ? `width=${width}` : `height=${height}`).replace(/px$/, '');
}

function tableOf({ children }: Element, convert: Convert): RootContent[] {
  const parts = partsOf(children, /^(thead|tbody|tfoot)$/);
  const rows = parts.filter((part) => isNamed(part, /^tr$/)).map((row) => partsOf(row.children));
  const isCell = (node: Child): node is Element => isNamed(node, /^t[dh]$/);
  const emptyCells = (length: number): TableCell[] =>
    Array.from({ length }, () => ({ type: 'tableCell', children: [] }));
  // A cell that spans rows leaves a gap in the rows below it. This counts, by column, the gaps still to come.
  const gaps: number[] = [];
  const cells = rows.map((row) => {
    const filled: TableCell[] = [];
    for (const { attributes, children: inside } of row.filter(isCell)) {
      for (let gap = gaps[filled.length]; gap; gap = gaps[filled.length]) {
        gaps[filled.length] = gap - 1;
        filled.push(...emptyCells(1));
      }
      gaps[filled.length] = Math.max(Number(attributes.rowspan) || 1, 1) - 1;
      const span = Math.min(Number(attributes.colspan) || 1, MAX_COLUMN_SPAN);
      filled.push({ type: 'tableCell', children: phrasesIn(convert(inside)) }, ...emptyCells(span - 1));
    }
    for (let column = filled.length; column < gaps.length; column++)
      gaps[column] = Math.max((gaps[column] ?? 0) - 1, 0);
    return filled;
  });
  const hasHead = rows[0]?.some((cell) => isNamed(cell, /^th$/));
  const tableRows = (hasHead ? cells : [emptyCells(1), ...cells]).map(
    (row): TableRow => ({ type: 'tableRow', children: row }),
  );
  const outsideCells = [
    ...parts.filter((part) => !isNamed(part, /^tr$/)),
    ...rows.flat().filter((part) => !isCell(part)),
  ];
  const caption = asBlocks(convert(outsideCells));
  return cells.some(({ length }) => length > 0) ? [...caption, { type: 'table', children: tableRows }] : caption;
}

function listOf({ name, attributes, children }: Element, convert: Convert): RootContent[] {
  const items: ListItem[] = [];
  for (const part of partsOf(children)) {
    const isItem = isNamed(part, /^li$/);
    const blocks = asBlocks(convert(isItem ? part.children : [part])) as ListItem['children'];
    const last = items.at(-1);
    if (last && !isItem) last.children.push(...blocks);
    else if (blocks.length > 0) items.push({ type: 'listItem', spread: false, children: blocks });
  }
  const start = name === 'ol' ? Number(/^\d{1,9}$/.exec(attributes.start ?? '') ?? 1) : undefined;
  return items.length > 0 ? [{ type: 'list', ordered: name === 'ol', start, spread: false, children: items }] : [];
}

function tabsOf(parts: Child[], chosen: string | undefined, convert: Convert, hasFolds: boolean): RootContent[] {
  const first = parts.find((part) => isNamed(part, /^tabitem$/i));
  return parts.flatMap((part) => {
    if (!isNamed(part, /^tabitem$/i)) return asBlocks(convert([part]));
    const { label, value, default: isDefault } = part.attributes;
    const open = isDefault !== undefined || (chosen !== undefined && chosen === value);
    const callout = { kind: 'tab', open, first: part === first && parts.length > 1 };
    return calloutNodes(callout, [textNode(label || value || 'Tab')], convert(part.children), hasFolds);
  });
}

function nodesOf(element: Element, convert: Convert, reading: Reading): RootContent[] {
  const { name, attributes, children, data } = element;
  const hasFolds = reading.dialect.site !== 'help';
  const { href = attributes.to, src, title } = attributes;
  switch (name) {
    case 'a':
    case 'Link': {
      const content = convert(children);
      if (href === undefined) return content;
      return [{ type: 'link', url: href, children: asPhrases(content) as PhrasingContent[], data }];
    }
    case 'img':
      return [{ type: 'image', url: src ?? '', alt: attributes.alt ?? '', title: sizeTitle(attributes), data }];
    case 'iframe':
    case 'video': {
      const url = src ?? partsOf(children).find((part) => isNamed(part, /^source$/))?.attributes.src;
      const link: RootContent[] = url ? [{ type: 'link', url, children: [textNode(title || 'Video')], data }] : [];
      const fallback = trimmed(convert(children));
      return fallback.length > 0 ? [...link, textNode(' '), ...fallback] : link;
    }
    case 'br':
      return [htmlNode('<br>')];
    case 'hr':
      return [{ type: 'thematicBreak' }];
    case 'code':
    case 'tt':
      return [{ type: 'inlineCode', value: convert(children).map(wordsOf).join('') }];
    case 'pre':
      return [{ type: 'code', value: convert(children).map(wordsOf).join('\n'), data }];
    case 'script':
    case 'style':
    case 'head':
      reading.report(`The element <${name}> is left out`, data?.origin);
      return [];
    case 'table':
      return tableOf(element, convert);
    case 'ul':
    case 'ol':
      return listOf(element, convert);
    case 'blockquote':
      return [{ type: 'blockquote', children: asBlocks(convert(children)) } as RootContent];
    case 'summary':
    case 'dt':
      return calloutNodes({ kind: 'details' }, convert(children), [], false);
    case 'details':
    case 'Details': {
      const parts = partsOf(children);
      const summary = parts.find((part) => isNamed(part, /^summary$/));
      const label = summary ? convert(summary.children) : [textNode(attributes.summary ?? 'Details')];
      const body = convert(parts.filter((part) => part !== summary));
      return calloutNodes({ kind: 'details', open: attributes.open !== undefined }, label, body, hasFolds);
    }
    case 'tabs':
    case 'Tabs':
      return tabsOf(partsOf(children), attributes.defaultvalue, convert, hasFolds);
    case 'tabitem':
    case 'TabItem':
      return tabsOf([element], undefined, convert, hasFolds);
    case 'Admonition':
    case 'Aside': {
      const kind = alertKindOf(attributes.type ?? '') ?? 'note';
      return calloutNodes({ kind }, title ? [textNode(title)] : [], convert(children), hasFolds);
    }
  }
  if (/^[A-Z]/.test(name)) return nodesOfComponent(element, convert, reading);
  const content = convert(children);
  if (/^h[1-6]$/.test(name))
    return [{ type: 'heading', depth: Number(name[1]) as Heading['depth'], children: phrasesIn(content), data }];
  if (KEPT_TAG.test(name) && !content.some(isBlock)) return inTags(name, content);
  return BLOCK_WRAPPER.test(name) ? asBlocks(content) : content;
}

/** The Markdown for an element, after an anchor for its id. */
export function nodesOfElement(element: Element, convert: Convert, reading: Reading): RootContent[] {
  const { name, attributes } = element;
  const id = /^[a-z]/.test(name) && (attributes.id ?? (name === 'a' ? attributes.name : undefined));
  const nodes = nodesOf(element, convert, reading);
  return id ? [anchorNode(id), ...nodes] : nodes;
}
