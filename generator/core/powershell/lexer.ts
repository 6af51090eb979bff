// Enough of PowerShell's lexical rules to find comments, strings and brackets where there is no PowerShell to ask.
// PowerShell reads an expression and a command's arguments by different rules. This lexer cannot tell the two apart,
// so a `#` directly after a word, as in `$a#b`, is always part of the word, as it is in an argument.

export interface Token {
  /** `escape` is a backtick with the character or line end after it. `symbol` is one character, such as `(` or `|`. */
  kind: 'comment' | 'string' | 'newline' | 'escape' | 'word' | 'symbol';
  text: string;
  /** The offset of the token in the code. */
  start: number;
}

// PowerShell accepts typographic quotes in place of straight ones, in any mix.
const SINGLE_QUOTES = "'‘’‚‛";
const DOUBLE_QUOTES = '"“”„';
const QUOTES = SINGLE_QUOTES + DOUBLE_QUOTES;

/** `@"` or `@'` at the end of a line. */
const HERE_STRING_HEADER = new RegExp(String.raw`@[${QUOTES}][^\S\r\n]*(?=[\r\n])`, 'y');
/** A variable whose name may hold any character: `${a # b}`. */
const BRACED_VARIABLE = /\$\{(?:[^{}`]|`[\s\S]){1,1000}\}/y;
/** A name, number, parameter, variable or path: `Get-Item`, `-Path:a`, `$env:HOME`, `./a#b`. */
const WORD = new RegExp(String.raw`[^\s${QUOTES}\`(){}[\],;|=<@]+`, 'y');

const PATTERNS: [Token['kind'], RegExp][] = [
  ['newline', /\r\n?|\n/y],
  ['comment', /<#[\s\S]*?(?:#>|$)|#[^\r\n]*/y],
  ['escape', /`(?:\r\n|[\s\S])/y],
  ['word', BRACED_VARIABLE],
  ['word', WORD],
];

/** The offset after the match of a sticky `pattern` at `start`, if it matches there. */
function endOfMatch(pattern: RegExp, code: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(code) ? pattern.lastIndex : undefined;
}

const isOneOf = (characters: string, character: string | undefined): boolean =>
  character !== undefined && characters.includes(character);

/** Within a string, PowerShell finds the end of `$(…)` by counting parentheses, even quoted ones. */
function endOfSubexpression(code: string, start: number): number {
  let depth = 0;
  for (let at = start; at < code.length; at++) {
    if (code[at] === '(') depth++;
    if (code[at] !== ')') continue;
    depth--;
    if (depth === 0) return at + 1;
  }
  return code.length;
}

/** Steps over one character of a double-quoted string, or over an escape, variable or subexpression as a whole. */
function stepInExpandableString(code: string, at: number): number {
  if (code[at] === '`' || code.startsWith('$$', at)) return at + 2;
  if (code[at] !== '$') return at + 1;
  if (code[at + 1] === '(') return endOfSubexpression(code, at);
  return endOfMatch(BRACED_VARIABLE, code, at) ?? at + 1;
}

const quotesLike = (quote: string | undefined): string =>
  isOneOf(SINGLE_QUOTES, quote) ? SINGLE_QUOTES : DOUBLE_QUOTES;

function endOfQuotedString(code: string, start: number): number {
  const quotes = quotesLike(code[start]);
  let at = start + 1;
  while (at < code.length) {
    if (!isOneOf(quotes, code[at])) at = quotes === DOUBLE_QUOTES ? stepInExpandableString(code, at) : at + 1;
    else if (isOneOf(quotes, code[at + 1])) at += 2;
    else return at + 1;
  }
  return code.length;
}

/** The offset after the first `"@` or `'@` that starts a line, if there is one. */
function endOfHereString(code: string, start: number, mayBeIndented: boolean): number | undefined {
  const quotes = quotesLike(code[start + 1]);
  let at = start + 2;
  while (at < code.length) {
    if (isOneOf('\r\n', code[at])) {
      at++;
      while (mayBeIndented && isOneOf(' \t', code[at])) at++;
      if (isOneOf(quotes, code[at]) && code[at + 1] === '@') return at + 2;
    } else at = quotes === DOUBLE_QUOTES ? stepInExpandableString(code, at) : at + 1;
  }
  return undefined;
}

/** The tokens of any text, without the blanks between them. A string or comment that is never closed runs to the end. */
export function* tokenize(code: string): Generator<Token> {
  // Help often indents a here-string with its closing mark, which PowerShell refuses. An indented mark counts once a
  // search has found no proper one, and that search is not repeated.
  const quotesWithIndentedEnd = new Set<string>();

  function hereStringEnd(start: number): number {
    const quotes = quotesLike(code[start + 1]);
    const properEnd = quotesWithIndentedEnd.has(quotes) ? undefined : endOfHereString(code, start, false);
    if (properEnd !== undefined) return properEnd;
    quotesWithIndentedEnd.add(quotes);
    return endOfHereString(code, start, true) ?? code.length;
  }

  function scan(start: number, continuesWord: boolean): { kind: Token['kind']; end: number } {
    if (isOneOf(QUOTES, code[start])) return { kind: 'string', end: endOfQuotedString(code, start) };
    if (endOfMatch(HERE_STRING_HEADER, code, start)) return { kind: 'string', end: hereStringEnd(start) };
    for (const [kind, pattern] of PATTERNS) {
      if (kind === 'comment' && continuesWord) continue;
      const end = endOfMatch(pattern, code, start);
      if (end === undefined) continue;
      // In `a${b}` the dollar sign belongs to the variable.
      const runsIntoVariable = kind === 'word' && end > start + 1 && endOfMatch(BRACED_VARIABLE, code, end - 1);
      return { kind, end: runsIntoVariable ? end - 1 : end };
    }
    return { kind: 'symbol', end: start + 1 };
  }

  const blanks = /[^\S\r\n]*/y;
  // An escaped character is part of a word, so a `#` directly after it starts no comment.
  let endOfEscapedCharacter = -1;
  let start = endOfMatch(blanks, code, 0) ?? 0;
  while (start < code.length) {
    const { kind, end } = scan(start, start === endOfEscapedCharacter);
    const text = code.slice(start, end);
    if (kind === 'escape' && /\S$/.test(text)) endOfEscapedCharacter = end;
    yield { kind, text, start };
    start = endOfMatch(blanks, code, end) ?? end;
  }
}

/** Replaces all but the line ends by spaces, so that offsets and line numbers stay valid. */
export const blankOut = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** The code with spaces in place of its comments. */
export function withoutComments(code: string): string {
  if (!code.includes('#')) return code;
  let result = '';
  for (const { kind, text, start } of tokenize(code)) {
    if (kind === 'comment') result += code.slice(result.length, start) + blankOut(text);
  }
  return result + code.slice(result.length);
}

const ESCAPES: Record<string, string> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const HERE_STRING_START = /^@.[^\r\n]*(\r\n?|\n)/;
const HERE_STRING_END = new RegExp(String.raw`(^|\r\n?|\n)[ \t]*[${QUOTES}]@$`);
const DOUBLED_SINGLE_QUOTE = new RegExp(`[${SINGLE_QUOTES}]([${SINGLE_QUOTES}]|$)`, 'g');
const ESCAPE_OR_DOUBLED_QUOTE = new RegExp(`\`([^])|[${DOUBLE_QUOTES}]([${DOUBLE_QUOTES}]|$)`, 'g');

/** The text that a string token stands for. Variables, and all of a here-string, stay as they were written. */
export function stringValue(token: string): string {
  if (token.startsWith('@')) return token.replace(HERE_STRING_START, '').replace(HERE_STRING_END, '');
  // The patterns for doubled quotes also remove the closing quote.
  const rest = token.slice(1);
  if (isOneOf(SINGLE_QUOTES, token[0])) return rest.replace(DOUBLED_SINGLE_QUOTE, '$1');
  return rest.replace(ESCAPE_OR_DOUBLED_QUOTE, (_, escaped: string | undefined, quote: string) =>
    escaped === undefined ? quote : (ESCAPES[escaped] ?? escaped),
  );
}
