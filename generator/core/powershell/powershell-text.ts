// Just enough of PowerShell's lexical rules to tell comments from strings, and where a statement ends.
const LEXEME = new RegExp(
  [
    /<#[\s\S]*?(?:#>|$)/,
    /#[^\r\n]*/,
    /@(['"])[ \t]*(?=[\r\n])[\s\S]*?(?:[\r\n][ \t]*\1@|$)/,
    /'[^']*'?/,
    /"[^"`]*(?:`[\s\S][^"`]*)*"?/,
    /`(?:\r\n|[\s\S])/,
    /\r\n?|\n/,
    /[^\s'"`(){}[\],;|=<@]+/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const ASKS_FOR_MORE = /^([|,=+]|&&|-(and|or|f|join|replace))$/i;
const CONTINUES = /^\s*(\|(?!.*\|\s*$)|\{\s*$|(else|elseif|catch|finally)\b\s*([({[]|$))/i;
const LONGEST_STATEMENT = 400;

/** Comments, strings, line ends, words and punctuation, each with its `index`. */
export const lexemesOf = (code: string): RegExpStringIterator<RegExpExecArray> => code.matchAll(LEXEME);

export const isComment = (lexeme: string): boolean => lexeme.startsWith('#') || lexeme.startsWith('<#');
export const isLineEnd = (lexeme: string): boolean => lexeme.startsWith('\n') || lexeme.startsWith('\r');

/** How many lines the first statement takes; undefined if it never ends. */
function linesOfStatement(lines: string[]): number | undefined {
  let depth = 0;
  let count = 0;
  let last = '';
  for (const [lexeme] of lexemesOf(`${lines.join('\n')}\n`)) {
    if (lexeme === '\n') {
      count++;
      if (depth <= 0 && !ASKS_FOR_MORE.test(last)) return count;
      continue;
    }
    if ('([{'.includes(lexeme)) depth++;
    else if (')]}'.includes(lexeme)) depth--;
    else if (lexeme.includes('\n')) {
      // More likely a forgotten quote, which an apostrophe in the remarks would close.
      if (/^['"]/.test(lexeme) && /\n\n\p{Lu}/u.test(lexeme)) return undefined;
      count += lexeme.split('\n').length - 1;
    }
    if (!isComment(lexeme)) last = lexeme;
  }
  return undefined;
}

/** The index of the line after the statement that starts at `start`; undefined if a bracket or quote stays open. */
export function endOfStatement(lines: string[], start: number): number | undefined {
  let end = start;
  do {
    const taken =
      linesOfStatement(lines.slice(end, end + 1)) ?? linesOfStatement(lines.slice(end, end + LONGEST_STATEMENT));
    if (taken === undefined) return end > start ? end : undefined;
    end += taken;
  } while (CONTINUES.test(lines[end] ?? ''));
  return end;
}

/** Get-Help ends an example's code at its first empty line, so a bracket or here-string may close in the remarks. */
export function closesIn(code: string[], remarks: string[]): boolean {
  let start = 0;
  for (let end = endOfStatement(code, 0); end !== undefined; end = endOfStatement(code, end)) {
    if (end >= code.length) return false;
    start = end;
  }
  const all = [...code, '', ...remarks];
  return /^\s*([})\]]|['"]@)/.test(all[(endOfStatement(all, start) ?? 0) - 1] ?? '');
}

// At the start of a line these are the language's, even when a function has the name.
const KEYWORDS = new Set(
  `assembly base begin break catch class clean command configuration continue data default define do dynamicparam else
  elseif end enum exit filter finally for foreach from function hidden if in inlinescript interface module namespace
  parallel param private process public return sequence static switch throw trap try type until using var while
  workflow`.split(/\s+/),
);

export const isKeyword = (word: string): boolean => KEYWORDS.has(word.toLowerCase());
