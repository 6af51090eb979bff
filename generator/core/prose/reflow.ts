// A line that is shorter than this was ended on purpose, not wrapped.
const NARROWEST_WRAP = 45;
// Wrapped text is ragged, so a line counts as full at this share of the longest line.
const FULL_LINE_SHARE = 0.85;
const USUAL_MARGIN = { min: 60, max: 120 };
/** A line that starts with a label: `Default value: ` or `Name - `. */
const LABEL = /^(\p{Lu}[\p{L}\p{N}]*( [\p{L}\p{N}]+){0,2} *:(\s|$)|\S+ +[-–=:] )/u;
/** A URL or a path that is alone on its line. */
const LONE_ADDRESS = /^(https?:\/\/|[A-Za-z]:\\|\\\\|\/)\S*$/;
/** A comma or a word that cannot end a sentence. */
const UNFINISHED_END = /(,|\s(the|an?|of|to|and|or|in|for|with|is|by|from|that))$/;
/** Text between single or double backticks that do not touch a word. The second group is the code. */
const CODE_SPAN = /(?<![\p{L}\p{N}`])(``?)(?![\s`])([^`\n]{0,300}[^\s`])\1(?![\p{L}\p{N}`$])/gu;

/** Whether `next` continues `line`, which ended only at the margin. `width` is the paragraph's longest line. */
export function wraps(line: string, next: string, width: number): boolean {
  const [before, after] = [line.trim(), next.trim()];
  if (!/[\p{L}\p{N}]/u.test(before) || !/[\p{L}\p{N}]/u.test(after) || before.endsWith(':')) return false;
  if (UNFINISHED_END.test(before.slice(-8)) && !(LABEL.test(before) && LABEL.test(after))) return true;
  if (LABEL.test(after) || LONE_ADDRESS.test(before) || LONE_ADDRESS.test(after)) return false;
  const midSentence = /^\p{Ll}/u.test(after) && !/[.!?]$/.test(before);
  if (midSentence && before.split(' ', 5).length > 3) return true;
  const lengthWithNextWord = line.length + 1 + (after.split(' ', 1)[0] as string).length;
  if (lengthWithNextWord < Math.max(NARROWEST_WRAP, width * FULL_LINE_SHARE)) return false;
  // At the end of a sentence, the break counts as a wrap only if the line ends at a usual margin.
  return !/[.!?]$/.test(before) || (line.length >= USUAL_MARGIN.min && line.length <= USUAL_MARGIN.max);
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

/** Splits text so that words have even indexes and code spans odd ones. An escape, as in `n, starts no span. */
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
