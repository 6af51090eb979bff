import { mapCodeSpans } from '../../generator/core/prose/reflow.ts';
import type { TextBlock } from '../../generator/core/prose/text-blocks.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { renderFence } from './code-block.ts';
import type { Outline } from './headings.ts';
import { inlineCode, linkMentions } from './page-links.ts';

/** Without a `page`, nothing is a link. */
export const renderTextLine = (line: string, page?: PageContext): string =>
  mapCodeSpans(
    line,
    (words) => linkMentions(words, page),
    (code) => inlineCode(code, page),
  );

export function renderTextBlocks(blocks: TextBlock[], page: PageContext, outline: Outline): string {
  const linesAsHtml = (lines: string[]): string => lines.map((line) => renderTextLine(line, page)).join('<br>\n');
  const itemAsHtml = ([first, ...rest]: TextBlock[]): string =>
    first?.kind === 'paragraph' ? linesAsHtml(first.lines) + all(rest) : all(first ? [first, ...rest] : []);
  const all = (some: TextBlock[]): string => some.map((block) => `\n${one(block)}`).join('');

  function one(block: TextBlock): string {
    switch (block.kind) {
      case 'paragraph':
        return `<p>${linesAsHtml(block.lines)}</p>`;
      case 'heading':
        return outline.write(block.depth, block.text, renderTextLine(block.text));
      case 'fence':
        return renderFence(block.text, block.language, page);
      case 'indent':
        return `<div class="prose-indent">${all(block.blocks)}</div>`;
      case 'list': {
        const items = block.items.map((item) => `<li>${itemAsHtml(item)}</li>`).join('\n');
        return renderList(items, block.start);
      }
    }
  }
  return blocks.map(one).join('\n');
}

/** A list with a `start` is numbered. */
export const renderList = (items: string, start: number | undefined): string =>
  start === undefined ? `<ul>${items}</ul>` : `<ol${start === 1 ? '' : ` start="${start}"`}>${items}</ol>`;
