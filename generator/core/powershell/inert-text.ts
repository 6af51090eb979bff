// Parsing is not always harmless: `using module`, `using assembly` and the Import-DscResource of a `configuration`
// make PowerShell's parser load code. So the parser never sees those keywords. Every offset stays as it was.

const BLANKS_OR_COMMENT = /[\s;]+|<#[\s\S]*?#>|#.*/y;
const USING = /using[ \t]+(module|assembly|namespace)[ \t]+(@\{[^{}]*\}|'[^'\r\n]*'|"[^"\r\n]*"|[^\s;]+)/iy;
const LIKE_A_FUNCTION = /^([ \t]*)(configuration|workflow)(?=[ \t]+[\w.-]+\s{0,200}\{)/gim;
// Wherever they stand, even in a string: only the parser could tell, and a letter that is no `g` is easily put back.
const KEYWORD = /(?<![a-z])(u[sſ][iıİ]n|conf[iıİ](?=guration|gurat[ıİ]on))g(?![a-z](?<!gu)|[ \t]+namespace\b)/giu;
const MASKED = /(u[sſ][iıİ]n|conf[iıİ])([ǥǤ])/giu;

export interface InertText {
  text: string;
  /** What the `using` statements name, without quotes. */
  modules: string[];
  namespaces: string[];
}

export function inertText(original: string): InertText {
  const modules: string[] = [];
  const namespaces: string[] = [];
  let head = '';
  for (;;) {
    BLANKS_OR_COMMENT.lastIndex = USING.lastIndex = head.length;
    const [passed] = BLANKS_OR_COMMENT.exec(original) ?? [];
    const [statement, kind = '', target = ''] = passed ? [] : (USING.exec(original) ?? []);
    if (!passed && !statement) break;
    const isNamespace = /namespace/i.test(kind);
    if (isNamespace || /module/i.test(kind))
      (isNamespace ? namespaces : modules).push(target.replace(/^['"]|['"]$/g, ''));
    // `using namespace` goes too, as the parser would refuse it after any statement that is missed here.
    head += passed ?? (statement as string).replace(/[^\r\n]/g, ' ');
  }
  const text = (head + original.slice(head.length))
    .replace(LIKE_A_FUNCTION, (_, indent: string, keyword: string) => indent + 'function'.padEnd(keyword.length))
    .replace(KEYWORD, (word) => word.slice(0, -1) + (word.endsWith('g') ? 'ǥ' : 'Ǥ'));
  return { text, modules, namespaces };
}

/** Puts back the letters that `inertText` changed. */
export const unmasked = (text: string): string =>
  text.replace(MASKED, (_, start: string, letter: string) => start + (letter === 'ǥ' ? 'g' : 'G'));
