import { isBlank } from './text-lines.ts';

// Plain-text help does not mark what is code, output or prose. These are the signs by which a reader tells.

// The start of a line is enough to judge by, and keeps the cost of a very long one small.
const JUDGED_LENGTH = 400;
const PLACE = /(?:[A-Za-z]*:[^<>|"]{0,200}|[/~\\.$][^<>|"]{0,200}|\d[\d.]{0,8} ?|\[[^\]<>]{0,60}\] ?)/.source;
const PROMPT = new RegExp(
  String.raw`^\s*((?:\[[\w.@ -]{1,60}\]:? ?)?(?:(?:PS|Ps) ?${PLACE}?|ps ?[A-Za-z]:[^\s<>|"]{0,200}|ps|pwsh|[Pp]ower[Ss]hell|[A-Za-z]:\\(?:[^\s<>|"]{0,200}| |PS ))(?:>|&gt;)|❯)(?!>) ?`,
);
const VERB_NOUN =
  /^([\w.]+\\)?(\p{L}+-\p{Lu}|([Gg]et|[Ss]et|[Nn]ew|[Aa]dd|[Rr]emove|[Ii]nvoke|[Ii]mport|[Ee]xport|[Tt]est|[Ww]rite)-\p{L})/u;
const EXPRESSION =
  /^(\$[\p{L}_{(?]|@[({'"]|\[[\w.,[\] ]+\]\s*(::|[$@'"(\d[])|[&.] +\S|\.{1,2}[\\/]|\(+[$[(]|\(+\p{L}+-\p{Lu})/u;
const KEYWORD =
  /^((if|elseif|foreach|for|while|switch|param)\s*(-\w+\s*)?\(|(try|do|begin|process|end|else|catch|finally)\s*\{|(function|filter|class|enum|configuration)\s+[\w:-]+\s*([({:]|$)|using\s+(module|namespace|assembly)\s|(return|break|continue|exit)$)/i;
const CALL =
  /^[\w.\\/:-]+\s(.*\s)?(--?\p{L}|@[\p{L}({]|\{)|^\S+\.(ps1|exe)(\s|$)|^(cd|pushd|mkdir) \S+$|\S\s*\|\s*(\p{L}+-\p{L}|[%?]|Should\b)|\{$/u;
const PIPE_TO_ALIAS = /\|\s*(select|where|sort|foreach|group|measure|ft|fl|gm)\b|\|$/i;
const QUOTED = /"[^"]*"|(?<!\p{L})'[^']*'|`[^`]+`|\{[^{}]*\}|\s#.*/gu;
const PLAIN_WORD = /^\(?\p{L}[\p{L}\p{M}'’]*[.,:;!?)]*$/u;
const SMALL_WORD = /\s(the|an?|is|are|to|of|will|and|that|this|with|for|all|it)\s/;
const SENTENCE_END = /[^\s.\\][.:!?]$/;
const UNSPACED_SCRIPT = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;
const RULER = /^(?=.*[-=─]{2})[-=─+|: ]+$/;
const OUTPUT_START = /^\s*((WARNING|VERBOSE|DEBUG|ERROR|What if|Directory|TypeName): |\[[-+!?]\] |[\w.()]+ +:( |$))/;

/** `PS C:\>` and its relatives, and the rest of the line. */
export function promptOf(line: string): { prompt: string; code: string } | undefined {
  const found = PROMPT.exec(line);
  return found ? { prompt: found[1] as string, code: line.slice(found[0].length) } : undefined;
}

const judged = (line: string): string => line.trim().slice(0, JUDGED_LENGTH);
const startsAsCode = (text: string): boolean => VERB_NOUN.test(text) || EXPRESSION.test(text) || KEYWORD.test(text);

function longestRunOfWords(text: string): number {
  let run = 0;
  let longest = 0;
  for (const word of text.split(' ')) {
    run = PLAIN_WORD.test(word) ? run + 1 : 0;
    longest = Math.max(longest, run);
  }
  return longest;
}

export function isSentence(line: string): boolean {
  const text = judged(line);
  if (/^(#|<#)/.test(text) || /(\{|\||\s`)$/.test(text) || KEYWORD.test(text) || PROMPT.test(text)) return false;
  if (UNSPACED_SCRIPT.test(text)) return true;
  const bare = text.replace(QUOTED, '_');
  const run = longestRunOfWords(bare);
  const ends = SENTENCE_END.test(bare);
  if (startsAsCode(text)) {
    if (/^\S+\s*[-+]?=/.test(bare) || (!ends && bare.includes('|'))) return false;
    return ends ? (run >= 2 && !bare.endsWith(':')) || run >= 3 : run >= 3 && SMALL_WORD.test(bare);
  }
  const capital = /^\p{Lu}/u.test(text);
  if (ends && (run >= 2 || (capital && PLAIN_WORD.test(bare.split(' ', 1)[0] as string)))) return true;
  return run >= 3 && (SMALL_WORD.test(bare) || (capital && !CALL.test(bare)));
}

/** Whether a statement, rather than a comment, starts on this line. */
export function isCode(line: string): boolean {
  const text = judged(line);
  if (RULER.test(text) || /^[|#]/.test(text)) return false;
  return (startsAsCode(text) || CALL.test(text) || PIPE_TO_ALIAS.test(text)) && !isSentence(text);
}

export const isCodeComment = (line: string): boolean => /^\s*<?#/.test(line);

export const isRuler = (line: string | undefined): boolean => RULER.test(judged(line ?? ''));

/** A line of headings with dashes under it. Over a sentence, one run of dashes only underlines a title. */
export function startsTable(lines: string[], at: number): boolean {
  const [head, ruler = '', row = ''] = lines.slice(at, at + 3);
  if (isBlank(head) || isRuler(head) || !isRuler(ruler)) return false;
  return /[-=─][ |+:]+[-=─]/.test(judged(ruler)) || !(isBlank(row) || isSentence(row) || isSentence(head as string));
}

/** A table, a list of properties, or a line of one of PowerShell's message streams. */
export const startsOutput = (lines: string[], at: number): boolean =>
  startsTable(lines, at) || OUTPUT_START.test((lines[at] ?? '').slice(0, JUDGED_LENGTH));

/** Holds a gap that lines something up. */
export const hasColumns = (line: string | undefined): boolean =>
  /\S( {3,}|\t+)\S|[^\s.:!?] {2}\S/.test(judged(line ?? ''));

/** A heading row with the rule of a Markdown table under it. */
export const startsMarkdownTable = (lines: string[], at: number): boolean =>
  (lines[at] ?? '').includes('|') &&
  /^(?=.*\|)(?=.*-{2})\|? *:?-+:? *(\| *:?-+:? *)*\|?$/.test(judged(lines[at + 1] ?? ''));

/** Quoted words, as opposed to code after a bare prompt. */
export function startsQuote(line: string): boolean {
  const words = /^\s*> ?(?!>)(.*)/.exec(line)?.[1] ?? '';
  return /^(\[!\w+\]|\*\*\p{L})/u.test(words) || (line.trimStart().startsWith('> ') && isSentence(words));
}

/** A call that only PowerShell would take. */
export const callsCommand = (line: string): boolean => VERB_NOUN.test(judged(line)) && isCode(line);
