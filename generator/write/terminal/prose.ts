import type { Blockquote, RootContent } from 'mdast';
import { capitalised } from '../../core/model/wording.ts';
import { isFoldTitle } from '../../core/prose/folds.ts';
import { asLine, lineText, type Prose, textNode } from '../../core/prose/tree.ts';
import type { Style } from './table.ts';
import { formatTable, styled, type Terminal, wrapped } from './table.ts';
import { plainLine } from './text.ts';

export const INDENT = '    ';

export const paragraph = (text: string, { width }: Terminal, indent = ''): string =>
  wrapped(plainLine(text), width && width - indent.length)
    .map((line) => `${indent}${line}\n`)
    .join('');

export const styledParagraph = (style: Style, text: string, terminal: Terminal, indent = ''): string =>
  `${styled(style, paragraph(text, terminal, indent).trimEnd(), terminal)}\n`;

/** Spells out what a terminal cannot raise: a footnote's mark is `[1]`, and a superscript is `2^10`. */
function withPlainMarks(node: RootContent): RootContent {
  if (node.type === 'footnoteReference') return textNode(`[${node.label}]`);
  if (node.type === 'html' && node.value === '<sup>') return textNode('^');
  return 'children' in node ? ({ ...node, children: node.children.map(withPlainMarks) } as RootContent) : node;
}

const inlineText = (node: RootContent): string => lineText(asLine([withPlainMarks(node)]));

function hangingBlocks(marker: string, blocks: Prose, terminal: Terminal): string {
  const text = formatProse(blocks, terminal, ' '.repeat(marker.length));
  return marker + (text.slice(marker.length) || '\n');
}

function formatQuote({ data, children }: Blockquote, terminal: Terminal, indent: string): string {
  if (data?.fold === 'tabs' || data?.footnotes) return formatProse(children, terminal, indent);
  const [first, ...others] = children;
  const inner = `${indent}  `;
  if (data?.fold && isFoldTitle(first))
    return styledParagraph('bold', inlineText(first), terminal, indent) + formatProse(others, terminal, inner);
  return (data?.alert ? `${indent}${capitalised(data.alert)}:\n` : '') + formatProse(children, terminal, inner);
}

/** Code is never wrapped, so that it can be copied, and keeps the spaces in front of its lines. */
const codeLines = (code: string, indent: string): string[] =>
  code
    .split('\n')
    .map((line) => (indent + (/^[ \t]*/.exec(line)?.[0] ?? '') + plainLine(line.replaceAll('\t', INDENT))).trimEnd());

function formatBlock(node: RootContent, terminal: Terminal, indent: string): string {
  const inner = `${indent}  `;
  switch (node.type) {
    case 'code':
      return codeLines(node.value, inner)
        .map((line) => `${styled(node.data?.output ? 'dim' : 'cyan', line, terminal)}\n`)
        .join('');
    case 'heading':
      return styledParagraph('bold', inlineText(node), terminal, indent);
    case 'blockquote':
      return formatQuote(node, terminal, indent);
    case 'footnoteDefinition':
      return hangingBlocks(`${indent}[${node.label}] `, node.children, terminal);
    case 'list':
      return node.children
        .map(({ children }, index) => {
          const marker = indent + (node.ordered ? `${(node.start ?? 1) + index}. ` : '- ');
          return hangingBlocks(marker, children, terminal);
        })
        .join('');
    case 'table': {
      const [headings = [], ...rows] = node.children.map((row) => row.children.map(inlineText));
      const width = terminal.width && terminal.width - indent.length;
      return formatTable(headings, rows, { ...terminal, width }).replace(/^(?=.)/gm, indent);
    }
    case 'paragraph': {
      const lines: (typeof node.children)[] = [[]];
      for (const child of node.children) {
        if (child.type === 'break') lines.push([]);
        else lines.at(-1)?.push(child);
      }
      return lines.map((children) => paragraph(inlineText({ ...node, children }), terminal, indent)).join('');
    }
    default:
      return inlineText(node) && paragraph(inlineText(node), terminal, indent);
  }
}

/** Help or a guide for the terminal, with an empty line between its blocks. */
export const formatProse = (prose: Prose, terminal: Terminal, indent = ''): string =>
  prose
    .map((node) => formatBlock(node, terminal, indent))
    .filter(Boolean)
    .join('\n');
