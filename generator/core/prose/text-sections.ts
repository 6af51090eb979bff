import { hasColumns, isCode, isRuler, promptOf, startsTable } from './line-kinds.ts';
import { dedent, fenceAt, indentOf, isBlank, withoutBlankEnds } from './text-lines.ts';

export interface TextSection {
  /** Absent for what precedes the first heading. */
  heading?: { text: string; depth: number };
  /** Without the heading, and without the indentation that they share. */
  lines: string[];
}

const MAX_HEADING_LENGTH = 70;
/** `LONG DESCRIPTION`. */
const CAPITALS = /^\p{Lu}[\p{Lu}\p{N} _&/,()'’.?:-]{2,}$/u;
/** `Using the pipeline`: a capital, no full stop, and no sign of code. */
const TITLE = /^\p{Lu}[^=|{}]*[\p{L}\p{N})?]$/u;

interface ParsedHeading {
  text: string;
  depth: number;
  /** With any underline or frame. */
  lineCount: number;
}

/** A title such as `# Setup #` between two edges of the form `#-----#`, or only above such an edge. */
function bannerAt(lines: string[], at: number): ParsedHeading | undefined {
  const isEdge = (line = ''): boolean => /^#[-=]{3,}#?$/.test(line);
  const hasTopEdge = isEdge(lines[at]);
  const titleIndex = hasTopEdge ? at + 1 : at;
  const title = lines[titleIndex] ?? '';
  if (!isBlank(lines[at - 1]) || !/^[#|] /.test(title) || !isEdge(lines[titleIndex + 1])) return;
  const text = title.slice(1).replace(/[#|]$/, '').trim();
  if (!text || text.length > MAX_HEADING_LENGTH) return;
  return hasTopEdge ? { text, depth: 1, lineCount: 3 } : { text, depth: 2, lineCount: 2 };
}

function headingAt(lines: string[], at: number): ParsedHeading | undefined {
  const [text = '', next, third] = lines.slice(at, at + 3);
  if (text.length > MAX_HEADING_LENGTH || indentOf(text) > 0 || !isBlank(lines[at - 1]) || next === undefined) return;
  const [, hashes, title] = /^(#{2,6}) (\S.*)/.exec(text) ?? [];
  if (hashes && title && (isBlank(next) || /^\p{L}/u.test(next)) && !isCode(next) && !isCode(third ?? '')) {
    return { text: title, depth: hashes.length - 1, lineCount: 1 };
  }
  if (hasColumns(text) || promptOf(text) || !/^\p{L}/u.test(text)) return;
  const underlined = isRuler(next) && Math.abs(next.length - text.length) < 4 && /^(-+|=+)$/.test(next);
  if (underlined && third !== undefined && (next.startsWith('=') || !startsTable(lines, at))) {
    return { text, depth: next.startsWith('=') ? 1 : 2, lineCount: 2 };
  }
  if (!isBlank(next) && indentOf(next) === 0) return;
  if (CAPITALS.test(text) && /\p{Lu}{3}/u.test(text) && !/\.$|:./.test(text)) return { text, depth: 1, lineCount: 1 };
  // The topics that Update-Help installs mark a heading only by two empty lines above it.
  const isSetApart = at > 2 && isBlank(lines[at - 2]) && isBlank(next);
  return isSetApart && TITLE.test(text) && !isCode(text) ? { text, depth: 1, lineCount: 1 } : undefined;
}

/** Within the indented text of a section, only `====` marks a title, since dashes may start a table. */
function subheadingAt(lines: string[], at: number): ParsedHeading | undefined {
  const [text = '', next = '', third] = lines.slice(at, at + 3);
  const isTitle =
    isBlank(lines[at - 1]) && /^\p{L}/u.test(text) && text.length <= MAX_HEADING_LENGTH && !hasColumns(text);
  return isTitle && /^={4,}$/.test(next) && third !== undefined ? { text, depth: 2, lineCount: 2 } : undefined;
}

function splitAtHeadings(
  text: string[],
  findHeading: (lines: string[], at: number) => ParsedHeading | undefined,
): TextSection[] {
  const lines = withoutBlankEnds(text);
  const sections: TextSection[] = [];
  let heading: TextSection['heading'];
  let start = 0;
  const close = (end: number): void => {
    if (heading || end > start) sections.push({ heading, lines: dedent(withoutBlankEnds(lines.slice(start, end))) });
  };
  for (let at = 0; at < lines.length; at = fenceAt(lines, at)?.end ?? at + 1) {
    const found = findHeading(lines, at);
    if (!found) continue;
    close(at);
    heading = { text: found.text, depth: found.depth };
    start = at + found.lineCount;
  }
  close(lines.length);
  return sections;
}

/** Splits plain text at its headings: lines in capitals, underlined lines, and lines that start with `##`. */
export const sectionsOf = (text: string[]): TextSection[] =>
  splitAtHeadings(text, (lines, at) => bannerAt(lines, at) ?? headingAt(lines, at));

export const subsectionsOf = ({ heading, lines }: TextSection): TextSection[] => [
  { heading, lines: [] },
  ...splitAtHeadings(lines, subheadingAt),
];
