import type { Paragraph, RootContent, Table } from 'mdast';
import { startsMarkdownTable } from '../../../core/prose/line-kinds.ts';
import { insideCodeSpans } from '../lines/rewrite-lines.ts';
import { sourceOf } from '../nodes.ts';
import { parseBlocks } from '../parse.ts';
import { linesOfNode, type Reading } from '../reading.ts';

// GitHub ends a cell at every pipe, also within code, and drops the cells that a row has too many. MkDocs does not end
// a cell within code. Here no word is dropped.

const PIPE = /(?<=(?<!\\)(?:\\\\)*)\|/g;

const escapePipes = (text: string): string => text.replace(PIPE, '\\|');

const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(PIPE);

/** A row with no more than `width` cells. The pipes that are too many become text of the last cell. */
function fitRow(row: string, width: number, pipesInCodeAreText: boolean): string {
  if (!pipesInCodeAreText && cellsOf(row).length <= width) return row;
  const escaped = insideCodeSpans(row, escapePipes);
  const cells = cellsOf(escaped);
  if (cells.slice(width).every((cell) => !cell.trim())) return escaped;
  return `|${cells
    .slice(0, width - 1)
    .map((cell) => `${cell}|`)
    .join('')}${cells.slice(width - 1).join('\\|')}|`;
}

/** Reads a table again if it has pipes that end no cell. A pipe in the code of its head makes a table a paragraph. */
export function withPipesAsText(node: Table | Paragraph, reading: Reading): RootContent[] {
  const source = sourceOf(node);
  if (!node.data?.parsed || !source.includes('|')) return [node];
  // The lines after the first have the marks of the quotes around the table.
  const rows = source.split('\n').map((row, at) => (at === 0 ? row : row.replace(/^[\s>]*/, '')));
  if (!startsMarkdownTable(rows, 0) && node.type === 'paragraph') return [node];
  const width = cellsOf(rows[1] ?? '').length;
  const fitted = rows.map((row) => fitRow(row, width, reading.dialect.site === 'mkdocs'));
  if (fitted.every((row, at) => row === rows[at])) return [node];
  const blocks = parseBlocks(linesOfNode(node, fitted.join('\n')), reading);
  return blocks[0]?.type === 'table' ? blocks : [node];
}
