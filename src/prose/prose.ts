import type { HelpFormat } from '../../generator/core/model/help.ts';
import { parseText } from '../../generator/core/prose/text-blocks.ts';
import type { PageContext } from '../../generator/views/catalog.ts';
import { type Heading, Outline } from './headings.ts';
import { MarkdownWriter } from './markdown-html.ts';
import { parseMarkdown } from './markdown-parser.ts';
import { linkMentions } from './page-links.ts';
import { renderTextBlocks, renderTextLine } from './text-html.ts';

export type { Heading };

// One sentence without any mark reads the same in both formats, and needs no parser.
const PLAIN_SENTENCE = /^\p{Lu}\p{Ll}* [\p{L}\p{N} ,.;'"()-]*\.$/u;

/** Help as safe HTML blocks. `headingDepth` is the level that its topmost headings get. */
export function renderProse(
  text: string,
  format: HelpFormat,
  page: PageContext,
  headingDepth = 3,
): { html: string; headings: Heading[] } {
  if (!text) return { html: '', headings: [] };
  if (PLAIN_SENTENCE.test(text)) return { html: `<p>${linkMentions(text, page)}</p>`, headings: [] };
  const outline = new Outline(headingDepth, text === page.entry?.body);
  const html =
    format === 'markdown'
      ? new MarkdownWriter(parseMarkdown(text), page, outline).write()
      : renderTextBlocks(parseText(text), page, outline);
  return { html, headings: outline.headings };
}

/** A synopsis as safe inline HTML, with no blocks and no links, for lists and tables. */
export function renderInline(text: string, format: HelpFormat): string {
  if (format === 'text' || PLAIN_SENTENCE.test(text)) return renderTextLine(text.replace(/\s+/g, ' ').trim());
  return new MarkdownWriter(parseMarkdown(text)).write().trim();
}
