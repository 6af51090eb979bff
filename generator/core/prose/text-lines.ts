export const isBlank = (line: string | undefined): boolean => !line?.trim();

export const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Lines without their ends or trailing blanks. A tab that indents counts as four spaces. */
export const linesOf = (text: string): string[] =>
  text.split(/\r\n?|\n/).map((line) => line.trimEnd().replace(/^\s+/, (indent) => indent.replaceAll('\t', '    ')));

export function withoutBlankEnds(lines: string[]): string[] {
  const first = lines.findIndex((line) => !isBlank(line));
  return first < 0 ? [] : lines.slice(first, lines.findLastIndex((line) => !isBlank(line)) + 1);
}

export const unindent = (lines: string[], width: number): string[] =>
  lines.map((line) => line.slice(Math.min(width, indentOf(line))));

/** Takes off the indentation that all lines share. */
export function dedent(lines: string[]): string[] {
  const shared = lines.reduce((least, line) => (isBlank(line) ? least : Math.min(least, indentOf(line))), Infinity);
  return unindent(lines, shared);
}

/** The index of the first line from `start` on that satisfies `predicate`, or else the number of lines. */
export function findLineFrom(lines: string[], start: number, predicate: (line: string, at: number) => boolean): number {
  let at = start;
  while (at < lines.length && !predicate(lines[at] as string, at)) at++;
  return at;
}

export interface Fence {
  language: string;
  text: string;
  /** The index of the line after the closing fence. */
  end: number;
}

const OPENING_FENCE = /^\s*(`{3,}|~~~) ?([\w#+-]*)$/;

export const opensFence = (line: string): boolean => OPENING_FENCE.test(line);

/** The fenced block that starts at this line, if one does. */
export function fenceAt(lines: string[], start: number): Fence | undefined {
  const [opening, mark = '', language = ''] = OPENING_FENCE.exec(lines[start] ?? '') ?? [];
  if (!opening) return undefined;
  const closing = findLineFrom(lines, start + 1, (line) => /^\s*(`+|~+)$/.test(line) && line.includes(mark));
  const text = withoutBlankEnds(unindent(lines.slice(start + 1, closing), indentOf(opening))).join('\n');
  return { language: language.toLowerCase(), text, end: closing + 1 };
}

/** The lines of a fenced block, whose fence is longer than any run of backticks in the code. */
export function fenced(code: string, language: string): string[] {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((maxLength, { length }) => Math.max(maxLength, length), 2);
  const fence = '`'.repeat(longest + 1);
  return [fence + language, ...code.split('\n'), fence];
}
