import type { SourceLine } from '../reading.ts';
import { changedLine, endOfFence, findClosing, type LineRule, outsideCodeSpans, withText } from './rewrite-lines.ts';

// What Docusaurus allows although MDX does not, and so removes or escapes before it parses a page.

/** The `{#id}` that ends a heading. */
const HEADING_ID = /(?<=^ {0,3}#{1,6} .{0,500}[^\\])\{#[^{}\s]+\}\s*$/;

const headingIds: LineRule = (lines, at) => {
  const { text } = lines[at] as SourceLine;
  return text.includes('{#') ? changedLine(lines, at, text.replace(HEADING_ID, '\\$&')) : undefined;
};

const htmlComments: LineRule = (lines, at) => {
  const line = lines[at] as SourceLine;
  if (!line.text.includes('<!--')) return undefined;
  const closed = outsideCodeSpans(line.text, (piece) => piece.replace(/<!--.{0,2000}?-->/g, ''));
  const start = outsideCodeSpans(closed, (piece) => piece.replace('<!--', '\0')).indexOf('\0');
  const last = (start >= 0 && findClosing(lines, at + 1, /-->/)) || lines.length;
  const closing = lines[last];
  if (!closing) return changedLine(lines, at, closed);
  const rest = closing.text.slice(closing.text.indexOf('-->') + '-->'.length);
  return { lines: [withText(line, closed.slice(0, start)), withText(closing, rest)], end: last + 1 };
};

export const docusaurusRules: LineRule[] = [headingIds, htmlComments];

/** A fence with the label `mdx-code-block` holds MDX, whose tags may be closed in a later such fence. */
export function withoutMdxFence(code: SourceLine[]): SourceLine[] {
  const [opening] = code;
  if (!opening || !/^\s*`+mdx-code-block\s*$/.test(opening.text)) return code;
  const isClosed = endOfFence([...code, opening], 0) === code.length;
  return [withText(opening, ''), ...code.slice(1, isClosed ? -1 : undefined), withText(opening, '')];
}
