import { indentOf, unindent, withoutBlankEnds } from '../../../core/prose/text-lines.ts';

/** Joins the lines of a help section. As in PowerShell, each line loses as much indentation as the first line has. */
export function sectionText(lines: string[]): string {
  const trimmed = withoutBlankEnds(lines);
  return unindent(trimmed, indentOf(trimmed[0] ?? '')).join('\n');
}
