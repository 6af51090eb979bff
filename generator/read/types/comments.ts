import type { Example } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import { isComment, isLineEnd, lexemesOf } from '../../core/powershell/powershell-text.ts';
import { splitExample } from '../../core/prose/example-parts.ts';
import { linesOf } from '../../core/prose/text-lines.ts';
import { readHelpComment, textOf } from '../help/comments/comment-sections.ts';
/** What a comment says of a type or a member. */
export interface Remark {
  synopsis: string;
  body: string;
  examples: Example[];
  /** By name in lower case. */
  parameters: Map<string, string>;
}

// Region marks, rulers, requirements and code that was put out of use.
const NO_REMARK =
  /^\s*((end)?region\b.*|(todo|fixme)\b.*|\[[\w.]+\]::.*|requires\s+-.*|[-=*#_~ ]+|((hidden|static)\s+)*(\[[\w.]+[([\]].*)?\$\w+\s*([=;].*)?|\[\w+\(.*\)\]|\w+\s*=\s*\d+)$/i;

const linesOfComment = (comment: string): string[] =>
  linesOf(comment.startsWith('<') ? comment.slice(2, -2) : comment.replace(/^#+/, ''));

/** The comments at the end of some code, with no empty line between them and at most one after. */
export function commentAbove(code: string, startsLine = false): string[] {
  let block: string[] = [];
  let lineEnds = +startsLine;
  for (const [lexeme] of lexemesOf(code)) {
    if (isLineEnd(lexeme)) {
      lineEnds++;
      continue;
    }
    // A comment at a line's end is about that line.
    if (!isComment(lexeme) || (lineEnds === 0 && block.length === 0)) block = [];
    else if (lineEnds < 2) block.push(lexeme);
    else block = [lexeme];
    lineEnds = 0;
  }
  return lineEnds <= 2 ? block.flatMap(linesOfComment) : [];
}

/** The comment on the line on which `code` starts, if nothing else comes before it. */
export const commentBeside = (code: string): string[] =>
  linesOfComment(/^[ \t;,]*(#[^\r\n]*|<#.*?#>)/.exec(code)?.[1] ?? '');

/** Help at the start of a body, whose brace `code` starts with. Any other comment there is about the code. */
export function helpWithin(code: string): string[] {
  const lines: string[] = [];
  for (const [lexeme] of lexemesOf(code.replace(/^\{/, ''))) {
    if (isComment(lexeme)) lines.push(...linesOfComment(lexeme));
    else if (!isLineEnd(lexeme)) break;
  }
  return readHelpComment(lines) ? lines : [];
}

/** Reads the first comment that has keywords of help, or else the first that has words. */
export function remarkOf(...comments: string[][]): Remark {
  const sections = comments.map(readHelpComment).find(Boolean)?.sections;
  const texts = (...keywords: string[]): string[] =>
    (sections ?? [])
      .filter(({ keyword }) => keywords.includes(keyword))
      .map(({ argument, lines }) => [argument, textOf(lines)].filter(Boolean).join('\n'));
  const plain = comments.map((lines) => textOf(lines.filter((line) => !line.trim() || !NO_REMARK.test(line))).trim());
  const [synopsis = '', ...rest] = sections
    ? [...texts('SYNOPSIS'), ...texts('DESCRIPTION'), ...texts('NOTES')].filter(Boolean)
    : (plain.find(Boolean) ?? '').split(/\n\s*\n/);
  return {
    synopsis,
    body: rest.filter((text) => text !== synopsis).join('\n\n'),
    examples: texts('EXAMPLE')
      .map((text) => ({ title: '', parts: splitExample(text, 'example') }))
      .filter(({ parts }) => parts.length > 0),
    parameters: new Map(
      (sections ?? []).flatMap(({ keyword, argument, lines }) =>
        keyword === 'PARAMETER' ? [[fold(argument.trim()), textOf(lines)] as const] : [],
      ),
    ),
  };
}

export const wordsOfRemark = ({ synopsis, body }: Remark): string => [synopsis, body].filter(Boolean).join('\n\n');
