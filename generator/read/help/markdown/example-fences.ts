import type { ExamplePart } from '../../../core/model/help.ts';
import { closesInRemarks, endOfStatement } from '../../../core/powershell/statements.ts';
import { type ExpectedContent, splitLines, withoutDescriptionHeading } from '../../../core/prose/example-parts.ts';
import { isCode, isCodeComment } from '../../../core/prose/line-kinds.ts';
import { fenced, findLineFrom, isBlank, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { endOfFence } from '../../markdown/dialects.ts';

// PlatyPS copies examples from comment help without a fence, or fences only the first line. A Markdown parser would
// remove asterisks, underscores and backslashes from such code, so the code is fenced before the file is parsed.

export const PLATYPS_SECTION =
  /^(synopsis|syntax|aliases|description|examples?|parameters|inputs|outputs|notes|related links):?$/i;
export const NUMBERED_EXAMPLE = /^[-\s]*example\b/i;
const HEADING = /^(#{2,4}) +(.*)/;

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
  const nextFence = (from: number): number => findLineFrom(lines, from, (_, at) => endOfFence(lines, at) !== undefined);
  let at = nextFence(0);
  const groups = [fenceLoose(lines.slice(0, at), at < lines.length ? 'remarks' : 'example')];
  while (at < lines.length) {
    const end = endOfFence(lines, at) as number;
    const next = nextFence(end);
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
  for (let at = 0; at < lines.length; at = endOfFence(lines, at) ?? at + 1) {
    const [, hashes, title = ''] = HEADING.exec((lines[at] as string).trimEnd()) ?? [];
    if (!hashes) continue;
    const [before = '', next = ''] = [lines[at - 1], lines[at + 1]];
    const isKnown = (hashes === '##' && PLATYPS_SECTION.test(title)) || NUMBERED_EXAMPLE.test(title);
    // In unfenced code, a line that starts with `##` is a comment. A heading stands apart from the code around it.
    const standsApart =
      /^\s*($|```|#)/.test(before) && (isBlank(next) || !(inNumberedExample && (isCode(next) || isCodeComment(next))));
    if (inExamples && !isKnown && !(standsApart && hashes.length < 4)) continue;
    endSectionAt(at);
    if (hashes === '##') inExamples = NUMBERED_EXAMPLE.test(title) || /^examples:?$/i.test(title);
    inNumberedExample = NUMBERED_EXAMPLE.test(title);
  }
  endSectionAt(lines.length);
  return groups.flat().join('\n');
}
