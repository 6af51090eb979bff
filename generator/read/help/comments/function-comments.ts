import { type Token, tokenize } from '../../../core/powershell/lexer.ts';
import type { RawDefinition } from '../../pwsh/raw-facts.ts';
import {
  type CommentBlock,
  commentAbove,
  commentBlocksIn,
  linesOfComments,
  touchesNextCode,
} from './comment-blocks.ts';
import type { SourceText } from './source-text.ts';

// Decides which comments belong to a function or script, and which to each of its parameters.

const linesOfBlock = ({ comments }: CommentBlock): string[] => linesOfComments(comments);

/** The lines of each comment that may be a command's help, in the order in which PowerShell tries them. */
export function* helpCandidates(definition: RawDefinition, source: SourceText): Generator<string[]> {
  const { before, head, tail, name, startsWithFunction } = definition;
  if (before)
    yield* commentBlocksIn(source(...before))
      .filter(touchesNextCode)
      .map(linesOfBlock);
  // In a script that starts with a function, the comment just above the function is not the script's help.
  const isScriptStartingWithFunction = name === undefined && startsWithFunction;
  for (const block of commentBlocksIn(source(...head))) {
    if (!(isScriptStartingWithFunction && touchesNextCode(block))) yield linesOfBlock(block);
  }
  const last = commentBlocksIn(source(...tail)).at(-1);
  if (last) yield linesOfBlock(last);
}

const isCommentOrNewline = (token?: Token): boolean => token?.kind === 'comment' || token?.kind === 'newline';

/** The code of a function without the functions that it defines, and without their comments. */
function withoutInnerFunctions(code: string): string {
  const outer: Token[] = [];
  // The depth of braces in the inner function that is being skipped.
  let depth: number | undefined;
  let startsStatement = true;
  for (const token of tokenize(code)) {
    const { text } = token;
    if (depth !== undefined) {
      if (text === '{') depth++;
      if (text === '}') depth = depth > 1 ? depth - 1 : undefined;
    } else if (startsStatement && /^(function|filter|class)$/i.test(text)) {
      while (isCommentOrNewline(outer.at(-1))) outer.pop();
      depth = 0;
    } else outer.push(token);
    startsStatement = isCommentOrNewline(token) || text === '{' || text === ';';
  }
  return outer.map(({ text }) => text).join(' ');
}

/** The comments that may be meant as a function's help, though PowerShell does not look where they stand. */
export function* misplacedCandidates(
  { before, tail }: RawDefinition,
  source: SourceText,
): Generator<{ place: 'above' | 'inside'; lines: string[] }> {
  const [, start = 0] = before ?? [];
  const [, end] = tail;
  const code = source(start, end);
  if (/\.(synopsis|description)/i.test(code)) {
    // With its own `function` keyword, the function would be skipped as an inner function.
    const withoutKeyword = before ? code.replace(/^\w+/, '') : code;
    for (const block of commentBlocksIn(withoutInnerFunctions(withoutKeyword)))
      yield { place: 'inside', lines: linesOfBlock(block) };
  }
  if (!before) return;
  for (const block of commentBlocksIn(source(...before)).reverse())
    yield { place: 'above', lines: linesOfBlock(block) };
}

// A comment that is indented this much more than the next parameter continues the comment on the line above.
const HANGING_INDENT = 8;

/** Divides the comments in the gap after a parameter between that parameter and the next. */
function divideComments(gap: string, isLast: boolean): { previous: string[]; next: string[] } {
  const blocks = commentBlocksIn(gap);
  const [first] = blocks;
  if (!first) return { previous: [], next: [] };
  const nextIndent = isLast ? 0 : gap.length - gap.search(/[^\n]*$/);
  const endsPreviousLine = /^[ \t]*,?[ \t]*<?#/.test(gap) && (isLast || /[\r\n]/.test(gap));
  const precedesComma = /^\s*<?#/.test(gap);
  const commaStartsLine = /\n[ \t]*,[ \t]*$/.test(gap);
  let count = 0;
  if (precedesComma && !commaStartsLine) count = first.comments.length;
  else if (endsPreviousLine) {
    count = 1;
    while ((first.columns[count] ?? 0) >= nextIndent + HANGING_INDENT) count++;
  }
  const previous = first.comments.splice(0, count);
  const withoutFinalComma = gap.replace(/,([ \t]*)$/, '$1');
  const touchesNext = commentBlocksIn(withoutFinalComma).some(touchesNextCode);
  const next = touchesNext ? (blocks.at(-1)?.comments ?? []) : [];
  return { previous: linesOfComments(previous), next: linesOfComments(next) };
}

/** For each parameter, the lines of the comments above, within, beside and below it. */
export function* parameterComments(
  { parameters, parametersStart, tail }: RawDefinition,
  source: SourceText,
): Generator<[name: string, comments: string[][]]> {
  const starts = parameters.map(([, start]) => start);
  const [endOfCode] = tail;
  let above = commentAbove(source(parametersStart ?? 0, starts[0] ?? 0));
  for (const [index, [name, start, end]] of parameters.entries()) {
    const nextStart = starts[index + 1];
    const { previous, next } = divideComments(source(end, nextStart ?? endOfCode), nextStart === undefined);
    const within = commentBlocksIn(source(start, end)).map(linesOfBlock);
    yield [name, [above, ...within, previous]];
    above = next;
  }
}
