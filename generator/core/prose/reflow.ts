// Narrower than this, a line was ended on purpose.
const NARROWEST_WRAP = 45;
const LABEL = /^(\p{Lu}[\p{L}\p{N}]*( [\p{L}\p{N}]+){0,2} *:(\s|$)|\S+ +[-–=:] )/u;
const STANDS_ALONE = /^(https?:\/\/|[A-Za-z]:\\|\\\\|\/)\S*$/;
const UNFINISHED = /(,|\s(the|an?|of|to|and|or|in|for|with|is|by|from|that))$/;
const CODE_SPAN = /(?<![\p{L}\p{N}`])(``?)(?![\s`])([^`\n]{0,300}[^\s`])\1(?![\p{L}\p{N}`$])/gu;

/** Whether `next` goes on where `line` only ran out of room, in a paragraph whose longest line has `width`. */
export function wraps(line: string, next: string, width: number): boolean {
  const [before, after] = [line.trim(), next.trim()];
  if (!/[\p{L}\p{N}]/u.test(before) || !/[\p{L}\p{N}]/u.test(after) || before.endsWith(':')) return false;
  if (UNFINISHED.test(before.slice(-8)) && !(LABEL.test(before) && LABEL.test(after))) return true;
  if (LABEL.test(after) || STANDS_ALONE.test(before) || STANDS_ALONE.test(after)) return false;
  const midSentence = /^\p{Ll}/u.test(after) && !/[.!?]$/.test(before);
  if (midSentence && before.split(' ', 5).length > 3) return true;
  const reach = line.length + 1 + (after.split(' ', 1)[0] as string).length;
  if (reach < Math.max(NARROWEST_WRAP, width * 0.85)) return false;
  // A sentence that ends on the longest line says nothing of the margin.
  return !/[.!?]$/.test(before) || (line.length >= 60 && line.length <= 120);
}

/** Joins the lines of a paragraph that were wrapped by hand, and keeps the breaks that mean something. */
export function reflow(lines: string[]): string[] {
  const width = lines.reduce((widest, { length }) => Math.max(widest, length), 0);
  const joined: string[] = [];
  for (const [at, line] of lines.entries()) {
    if (at > 0 && wraps(lines[at - 1] as string, line, width)) joined[joined.length - 1] += ` ${line.trim()}`;
    else joined.push(line.trim());
  }
  return joined;
}

/** Words and what stands in backticks, by turns. A backtick that escapes, as in `n, stays a backtick. */
export function splitAtCodeSpans(text: string): string[] {
  if (!text.includes('`')) return [text];
  const pieces: string[] = [];
  let at = 0;
  for (const { 0: whole, 2: inside = '', index } of text.matchAll(CODE_SPAN)) {
    const escapesQuotes = inside.startsWith('"') && text[index + whole.length] === '"';
    if (escapesQuotes) continue;
    pieces.push(text.slice(at, index), inside);
    at = index + whole.length;
  }
  return [...pieces, text.slice(at)];
}
