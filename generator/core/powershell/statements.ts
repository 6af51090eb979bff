import { tokenize } from './lexer.ts';

// Finds where a statement ends in help text, in which prose or output may follow the code without any mark.

/** A statement whose line ends in one of these tokens continues on the next line. */
const TRAILING_OPERATOR = /^([|,=+]|&&|-(and|or|f|join|replace))$/i;
/** A line that continues the statement above: `| Sort-Object`, `{`, `else {`. A table row, `| a |`, does not. */
const CONTINUATION_LINE = /^\s*(\|(?!.*\|\s*$)|\{\s*$|(else|elseif|catch|finally)\b\s*([({[]|$))/i;
/** An empty line and then a capital letter. */
const NEW_PARAGRAPH = /\n\n\p{Lu}/u;
/** A line that starts with a closing bracket, or with the end of a here-string. */
const CLOSING_LINE = /^\s*([})\]]|['"]@)/;
const MAX_STATEMENT_LINES = 400;

/** How many lines the first statement takes; undefined if it never ends. */
function linesOfStatement(lines: string[]): number | undefined {
  let depth = 0;
  let lineCount = 0;
  let lastToken = '';
  for (const { kind, text } of tokenize(`${lines.join('\n')}\n`)) {
    if (kind === 'newline') {
      lineCount++;
      if (depth <= 0 && !TRAILING_OPERATOR.test(lastToken)) return lineCount;
      continue;
    }
    if ('([{'.includes(text)) depth++;
    else if (')]}'.includes(text)) depth--;
    else if (text.includes('\n')) {
      // A string that spans paragraphs more likely lacks its closing quote, and ends at an apostrophe in the remarks.
      if (kind === 'string' && !text.startsWith('@') && NEW_PARAGRAPH.test(text)) return undefined;
      lineCount += text.split('\n').length - 1;
    }
    if (kind !== 'comment') lastToken = text;
  }
  return undefined;
}

/** The index of the line after the statement that starts at `start`; undefined if a bracket or quote stays open. */
export function endOfStatement(lines: string[], start: number): number | undefined {
  let end = start;
  do {
    // Most statements take one line, so that is tried first.
    const lineCount =
      linesOfStatement(lines.slice(end, end + 1)) ?? linesOfStatement(lines.slice(end, end + MAX_STATEMENT_LINES));
    if (lineCount === undefined) return end > start ? end : undefined;
    end += lineCount;
  } while (CONTINUATION_LINE.test(lines[end] ?? ''));
  return end;
}

/**
 * Whether `code` leaves a bracket or here-string open that `remarks` close. This happens because Get-Help ends an
 * example's code at its first empty line.
 */
export function closesInRemarks(code: string[], remarks: string[]): boolean {
  let openStatement = 0;
  for (let end = endOfStatement(code, 0); end !== undefined; end = endOfStatement(code, end)) {
    if (end >= code.length) return false;
    openStatement = end;
  }
  const lines = [...code, '', ...remarks];
  const end = endOfStatement(lines, openStatement);
  return end !== undefined && CLOSING_LINE.test(lines[end - 1] ?? '');
}
