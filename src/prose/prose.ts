import { escape as escapeHtml } from 'html-escaper';
import type { HelpFormat } from '../../generator/model/help.ts';
import type { PageContext } from '../../generator/model/page-context.ts';

export interface Heading {
  depth: number;
  id: string;
  text: string;
}

/** Help as safe HTML blocks. `headingDepth` is the level that its topmost headings get. */
export function renderProse(
  text: string,
  _format: HelpFormat,
  _page: PageContext,
  _headingDepth = 3,
): { html: string; headings: Heading[] } {
  return { html: text && `<p>${escapeHtml(text)}</p>`, headings: [] };
}

/** A synopsis as safe inline HTML, with no blocks and no links, for lists and tables. */
export function renderInline(text: string, _format: HelpFormat): string {
  return escapeHtml(text);
}
