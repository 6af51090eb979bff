import { blankOut } from './lexer.ts';

// Parsing is not always harmless: `using module`, `using assembly` and the Import-DscResource of a `configuration`
// make PowerShell's parser load code. All text passes through `inertText` on its way to the parser, which therefore
// never sees those keywords. Every offset stays as it was.

const BLANKS_OR_COMMENT = /[\s;]+|<#[\s\S]*?#>|#.*/y;
/** `using module ./a.psm1`, `using assembly 'a b.dll'` or `using module @{ ModuleName = 'a' }`. */
const USING_STATEMENT = /using[ \t]+(module|assembly|namespace)[ \t]+(@\{[^{}]*\}|'[^'\r\n]*'|"[^"\r\n]*"|[^\s;]+)/iy;
/** The keyword of `configuration Site {` or `workflow Deploy {`. Both declare parameters as a function does. */
const FUNCTION_LIKE_KEYWORD = /^([ \t]*)(configuration|workflow)(?=[ \t]+[\w.-]+\s{0,200}\{)/gim;
/**
 * `using` (except in `using namespace`) and `configuration`, up to their `g`, also with the letters that .NET may take
 * for `s` and `i`. They are masked wherever they stand, even in a string, so that safety does not rest on our lexer.
 */
const LOADING_KEYWORD =
  /(?<![a-z])(u[sſ][iıİ]n|conf[iıİ](?=guration|gurat[ıİ]on))g(?![a-z](?<!gu)|[ \t]+namespace\b)/giu;
/** The same words after masking, which puts `ǥ` in place of `g`: `usinǥ`, `confiǥ`. */
const MASKED_KEYWORD = /(u[sſ][iıİ]n|conf[iıİ])([ǥǤ])/giu;

export interface InertText {
  text: string;
  /** What the `using` statements name, without quotes. */
  modules: string[];
  namespaces: string[];
}

function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

/** Blanks the `using` statements that a script starts with. */
function withoutUsingStatements(original: string): InertText {
  const modules: string[] = [];
  const namespaces: string[] = [];
  let head = '';
  for (;;) {
    const skipped = matchAt(BLANKS_OR_COMMENT, original, head.length);
    if (skipped) {
      head += skipped[0];
      continue;
    }
    const [statement, kind = '', target = ''] = matchAt(USING_STATEMENT, original, head.length) ?? [];
    if (!statement) return { text: head + original.slice(head.length), modules, namespaces };
    const name = target.replace(/^['"]|['"]$/g, '');
    if (/module/i.test(kind)) modules.push(name);
    if (/namespace/i.test(kind)) namespaces.push(name);
    // `using namespace` is harmless, but the parser would refuse it after a masked `using` that the pattern missed.
    head += blankOut(statement);
  }
}

/** The code in a form that PowerShell can parse without loading anything. */
export function inertText(original: string): InertText {
  const { text, modules, namespaces } = withoutUsingStatements(original);
  const masked = text
    .replace(FUNCTION_LIKE_KEYWORD, (_, indent: string, keyword: string) => indent + 'function'.padEnd(keyword.length))
    .replace(LOADING_KEYWORD, (word) => word.slice(0, -1) + (word.endsWith('g') ? 'ǥ' : 'Ǥ'));
  return { text: masked, modules, namespaces };
}

/** Puts back the letters that `inertText` masked. */
export const unmasked = (text: string): string =>
  text.replace(MASKED_KEYWORD, (_, start: string, letter: string) => start + (letter === 'ǥ' ? 'g' : 'G'));
