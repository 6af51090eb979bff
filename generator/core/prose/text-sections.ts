import { hasColumns, isCode, isRuler, promptOf, startsTable } from './line-kinds.ts';
import { dedent, fenceAt, indentOf, isBlank, withoutBlankEnds } from './text-lines.ts';

export interface TextSection {
  /** Absent for what precedes the first heading. */
  heading?: { text: string; depth: number };
  /** Without the heading, and without the indentation that they share. */
  lines: string[];
}

const LONGEST_HEADING = 70;
const CAPITALS = /^\p{Lu}[\p{Lu}\p{N} _&/,()'’.?:-]{2,}$/u;
const TITLE = /^\p{Lu}[^=|{}]*[\p{L}\p{N})?]$/u;

type Found = { text: string; depth: number; size: number } | undefined;

/** A title in a frame of hashes and dashes, or over the lower edge of one. */
function bannerAt(lines: string[], at: number): Found {
  const isEdge = (line = ''): boolean => /^#[-=]{3,}#?$/.test(line);
  const above = Number(isEdge(lines[at]));
  const title = lines[at + above] ?? '';
  if (!isBlank(lines[at - 1]) || !/^[#|] /.test(title) || !isEdge(lines[at + above + 1])) return;
  const text = title.slice(1).replace(/[#|]$/, '').trim();
  return text && text.length <= LONGEST_HEADING ? { text, depth: 2 - above, size: 2 + above } : undefined;
}

function headingAt(lines: string[], at: number): Found {
  const [text = '', next, third] = lines.slice(at, at + 3);
  if (text.length > LONGEST_HEADING || indentOf(text) > 0 || !isBlank(lines[at - 1]) || next === undefined) return;
  const [, hashes, title] = /^(#{2,6}) (\S.*)/.exec(text) ?? [];
  if (hashes && title && (isBlank(next) || /^\p{L}/u.test(next)) && !isCode(next) && !isCode(third ?? '')) {
    return { text: title, depth: hashes.length - 1, size: 1 };
  }
  if (hasColumns(text) || promptOf(text) || !/^\p{L}/u.test(text)) return;
  const underlined = isRuler(next) && Math.abs(next.length - text.length) < 4 && /^(-+|=+)$/.test(next);
  if (underlined && third !== undefined && (next.startsWith('=') || !startsTable(lines, at))) {
    return { text, depth: next.startsWith('=') ? 1 : 2, size: 2 };
  }
  if (!isBlank(next) && indentOf(next) === 0) return;
  if (CAPITALS.test(text) && /\p{Lu}{3}/u.test(text) && !/\.$|:./.test(text)) return { text, depth: 1, size: 1 };
  // The topics that Update-Help installs mark a heading only by two empty lines above it.
  const setApart = at > 2 && isBlank(lines[at - 2]) && isBlank(next);
  return setApart && TITLE.test(text) && !isCode(text) ? { text, depth: 1, size: 1 } : undefined;
}

/** Within the indented text of a section, only a double line is sure to underline a title. */
function subheadingAt(lines: string[], at: number): Found {
  const [text = '', next = '', third] = lines.slice(at, at + 3);
  const isTitle = isBlank(lines[at - 1]) && /^\p{L}/u.test(text) && text.length <= LONGEST_HEADING && !hasColumns(text);
  return isTitle && /^={4,}$/.test(next) && third !== undefined ? { text, depth: 2, size: 2 } : undefined;
}

function cutAt(text: string[], find: (lines: string[], at: number) => Found): TextSection[] {
  const lines = withoutBlankEnds(text);
  const sections: TextSection[] = [];
  let heading: TextSection['heading'];
  let start = 0;
  const close = (end: number): void => {
    if (heading || end > start) sections.push({ heading, lines: dedent(withoutBlankEnds(lines.slice(start, end))) });
  };
  for (let at = 0; at < lines.length; at = fenceAt(lines, at)?.end ?? at + 1) {
    const found = find(lines, at);
    if (!found) continue;
    close(at);
    heading = { text: found.text, depth: found.depth };
    start = at + found.size;
  }
  close(lines.length);
  return sections;
}

/** Plain text, cut at its headings: lines in capitals, underlined ones, and those after `##`. */
export const sectionsOf = (text: string[]): TextSection[] =>
  cutAt(text, (lines, at) => bannerAt(lines, at) ?? headingAt(lines, at));

export const subsectionsOf = ({ heading, lines }: TextSection): TextSection[] => [
  { heading, lines: [] },
  ...cutAt(lines, subheadingAt),
];
