import type { ExamplePart } from '../../../core/model/help.ts';
import { closesInRemarks, endOfStatement } from '../../../core/powershell/statements.ts';
import { type ExpectedContent, splitLines, withoutDescriptionHeading } from '../../../core/prose/example-parts.ts';
import { isCode, isCodeComment } from '../../../core/prose/line-kinds.ts';
import { fenced, findLineFrom, isBlank, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { isExampleTitle, sectionNamed } from './section-names.ts';

// PlatyPS copies examples from comment help without a fence, or fences only the first line. A Markdown parser would
// remove asterisks, underscores and backslashes from such code, so the code is fenced before the file is parsed.

const HEADING = /^(#{2,4}) +(.*)/;
/** The line that opens fenced code. It captures the quote or list marks before the fence, and the fence. */
const FENCE = /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?)(`{3,}(?=[^`]*$)|~{3,})/;
/** A line of code that opens a here-string. It captures the quote. */
const HERE_STRING_START = /(?:^|[\s=(,])@(['"])\s*$/;

/** The index of the line after the fenced code that starts here; undefined if none does. */
function endOfFence(lines: string[], start: number): number | undefined {
  const [, before = '', mark] = FENCE.exec(lines[start] as string) ?? [];
  if (!mark) return undefined;
  const leavesQuote = (line: string): boolean => before.includes('>') && !line.includes('>');
  const closes = (line: string): boolean => /^[ \t>]*(`+|~+)\s*$/.test(line) && line.includes(mark);
  const last = findLineFrom(lines, start + 1, (line) => closes(line) || leavesQuote(line));
  return leavesQuote(lines[last] ?? '') ? last : last + 1;
}

/** The index of the line that closes the here-string that starts here, within which no line is a fence or a heading. */
function endOfHereString(lines: string[], start: number): number | undefined {
  const quote = HERE_STRING_START.exec(lines[start] as string)?.[1];
  if (!quote) return undefined;
  const closes = (line: string): boolean => line.trimStart().startsWith(`${quote}@`);
  const startsAgain = (line: string): boolean =>
    HERE_STRING_START.test(line) || isExampleTitle(HEADING.exec(line)?.[2] ?? '');
  const last = findLineFrom(lines, start + 1, (line) => closes(line) || startsAgain(line));
  return closes(lines[last] ?? '') ? last : undefined;
}

function nextFenceIn(lines: string[], from: number): number {
  let at = from;
  while (at < lines.length && !FENCE.test(lines[at] as string)) at = endOfHereString(lines, at) ?? at + 1;
  return at;
}

/**
 * platyPS 0.x escapes every angle bracket, square bracket and backtick. If any is bare, the backslashes are the
 * author's.
 */
const isEscaped = (text: string): boolean => /\\[<>[\]`]/.test(text) && !/(?<!\\)[<>[\]`]/.test(text);
const unescaped = (text: string): string => text.replace(/\\([<>[\]`\\])/g, '$1');

const linesOfPart = ({ kind, text, prompt }: ExamplePart): string[] => [
  '',
  ...(kind === 'prose'
    ? [text]
    : fenced(prompt ? `${prompt} ${text}` : text, kind === 'code' ? 'powershell' : 'output')),
  '',
];

/** Puts fences around the code and output among lines that have no fence. */
function fenceLoose(lines: string[], expected: ExpectedContent): string[] {
  const text = withoutDescriptionHeading(lines.join('\n'));
  const inline = expected === 'example' ? /^\s*`([^`\n]+)`[ \t]*(?=\n|$)/.exec(text) : undefined;
  if (inline)
    return [
      ...fenced(inline[1] as string, 'powershell'),
      ...fenceLoose(text.slice(inline[0].length).split('\n'), 'remarks'),
    ];
  const parts = splitLines(linesOf(text), expected, true);
  return parts.every(({ kind }) => kind === 'prose') ? [text] : parts.flatMap(linesOfPart);
}

// A line that starts with `>>`, a prompt or a comment.
const PROMPT_OR_COMMENT = /^\s*(>>|PS\b.*>|#(?!#))/;

/** Joins the code of a fence with code that continues below the fence. Returns undefined if no code continues. */
function fenceContinued(code: string[], below: string[]): string[] | undefined {
  const written = withoutBlankEnds(linesOf(withoutDescriptionHeading(below.join('\n'))));
  const wasEscaped = isEscaped(written.join('\n'));
  const rest = wasEscaped ? written.map(unescaped) : written;
  const [next = ''] = rest;
  const isSingleLine = code.length === 1;
  const isUnfinished = isSingleLine ? endOfStatement(code, 0) === undefined : closesInRemarks(code, rest);
  const codeFollows = (isSingleLine || wasEscaped) && (PROMPT_OR_COMMENT.test(next) || isCode(next));
  if (!(isUnfinished || codeFollows) || rest.length === 0) return undefined;
  // Windows PowerShell cuts an example after its first line, and PowerShell 7 at its first empty one.
  const parts = splitLines([...code, ...(isSingleLine ? [] : ['']), ...rest], 'example', true);
  const escapedAgain = (text: string): string => (wasEscaped ? text.replace(/[<\\]/g, '\\$&') : text);
  return parts.flatMap((part) =>
    linesOfPart(part.kind === 'prose' ? { ...part, text: escapedAgain(part.text) } : part),
  );
}

function fenceExample(lines: string[]): string[] {
  let at = nextFenceIn(lines, 0);
  const groups = [fenceLoose(lines.slice(0, at), at < lines.length ? 'remarks' : 'example')];
  while (at < lines.length) {
    const end = endOfFence(lines, at) as number;
    const next = nextFenceIn(lines, end);
    const below = lines.slice(end, next);
    const code = linesOf(lines.slice(at + 1, end - 1).join('\n'));
    // PlatyPS copies the code of comment help into the first fence, and may have cut that code short.
    const opening = groups.length === 1 && end > at + 2 ? lines[at]?.trimEnd() : undefined;
    const mayBeCutShort = opening === '```' || (opening === '```powershell' && closesInRemarks(code, below));
    // Text after a fence in a list or a quote is still part of the list or quote.
    const isNested = !/^[`~]/.test(lines[at] as string) || !/^[`~]|^$/.test(lines[next] ?? '');
    const continued = mayBeCutShort ? fenceContinued(code, below) : undefined;
    groups.push(continued ?? [...lines.slice(at, end), ...(isNested ? below : fenceLoose(below, 'remarks'))]);
    at = next;
  }
  return groups.flat();
}

/** A command's Markdown, with a fence around all the code and output of its examples. */
export function fenceExamples(body: string): string {
  const lines = body.split('\n');
  const groups: string[][] = [];
  let start = 0;
  let inExamples = false;
  let inNumberedExample = false;
  const endSectionAt = (end: number): void => {
    groups.push(
      inExamples ? fenceExample(lines.slice(start, end)) : lines.slice(start, end),
      lines.slice(end, end + 1),
    );
    start = end + 1;
  };
  for (
    let at = 0;
    at < lines.length;
    at = endOfFence(lines, at) ?? (inExamples ? endOfHereString(lines, at) : undefined) ?? at + 1
  ) {
    const [, hashes, title = ''] = HEADING.exec((lines[at] as string).trimEnd()) ?? [];
    if (!hashes) continue;
    const [before = '', next = ''] = [lines[at - 1], lines[at + 1]];
    const isKnown = (hashes === '##' && sectionNamed(title) !== undefined) || isExampleTitle(title);
    // In unfenced code, a line that starts with `##` is a comment. A heading stands apart from the code around it.
    const standsApart =
      /^\s*($|```|#)/.test(before) && (isBlank(next) || !(inNumberedExample && (isCode(next) || isCodeComment(next))));
    if (inExamples && !isKnown && !(standsApart && hashes.length < 4)) continue;
    endSectionAt(at);
    if (hashes === '##') inExamples = isExampleTitle(title) || sectionNamed(title) === 'examples';
    inNumberedExample = isExampleTitle(title);
  }
  endSectionAt(lines.length);
  return groups.flat().join('\n');
}
