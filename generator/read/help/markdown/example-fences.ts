import type { ExamplePart } from '../../../core/model/help.ts';
import { closesIn, endOfStatement } from '../../../core/powershell/powershell-text.ts';
import { type Expectation, splitLines, withoutDescriptionHeading } from '../../../core/prose/example-parts.ts';
import { isCode, isCodeComment } from '../../../core/prose/line-kinds.ts';
import { fenced, findFrom, isBlank, linesOf, withoutBlankEnds } from '../../../core/prose/text-lines.ts';
import { endOfFence } from '../../markdown/dialects.ts';

// PlatyPS copies examples from comment help without a fence, or with one around the first line alone. A Markdown parser
// would take asterisks, underscores and backslashes out of such code, so it gets its fence before any parser sees it.

export const SECTION =
  /^(synopsis|syntax|aliases|description|examples?|parameters|inputs|outputs|notes|related links):?$/i;
export const NUMBERED_EXAMPLE = /^[-\s]*example\b/i;
const HEADING = /^(#{2,4}) +(.*)/;

/** platyPS 0.x puts a backslash before each of these. Where one has none, the backslashes are the author's. */
const isEscaped = (text: string): boolean => /\\[<>[\]`]/.test(text) && !/(?<!\\)[<>[\]`]/.test(text);
const unescaped = (text: string): string => text.replace(/\\([<>[\]`\\])/g, '$1');

const linesOfPart = ({ kind, text, prompt }: ExamplePart): string[] => [
  '',
  ...(kind === 'prose'
    ? [text]
    : fenced(prompt ? `${prompt} ${text}` : text, kind === 'code' ? 'powershell' : 'output')),
  '',
];

function fenceLoose(lines: string[], expected: Expectation): string[] {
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

/** The code of a fence, and code that goes on below it, as one. */
function fenceContinued(code: string[], below: string[]): string[] | undefined {
  const written = withoutBlankEnds(linesOf(withoutDescriptionHeading(below.join('\n'))));
  const wasEscaped = isEscaped(written.join('\n'));
  const rest = wasEscaped ? written.map(unescaped) : written;
  const [next = ''] = rest;
  const goesOn =
    (code.length === 1 ? endOfStatement(code, 0) === undefined : closesIn(code, rest)) ||
    ((code.length === 1 || wasEscaped) && (/^\s*(>>|PS\b.*>|#(?!#))/.test(next) || isCode(next)));
  if (!goesOn || rest.length === 0) return undefined;
  // Windows PowerShell cuts an example after its first line, and PowerShell 7 at its first empty one.
  const parts = splitLines([...code, ...(code.length === 1 ? [] : ['']), ...rest], 'example', true);
  const escapedAgain = (text: string): string => (wasEscaped ? text.replace(/[<\\]/g, '\\$&') : text);
  return parts.flatMap((part) =>
    linesOfPart(part.kind === 'prose' ? { ...part, text: escapedAgain(part.text) } : part),
  );
}

function fenceExample(lines: string[]): string[] {
  const nextFence = (from: number): number => findFrom(lines, from, (_, at) => endOfFence(lines, at) !== undefined);
  let at = nextFence(0);
  const groups = [fenceLoose(lines.slice(0, at), at < lines.length ? 'remarks' : 'example')];
  while (at < lines.length) {
    const end = endOfFence(lines, at) as number;
    const next = nextFence(end);
    const below = lines.slice(end, next);
    const code = linesOf(lines.slice(at + 1, end - 1).join('\n'));
    const opening = groups.length === 1 && end > at + 2 ? lines[at]?.trimEnd() : undefined;
    const isCopied = opening === '```' || (opening === '```powershell' && closesIn(code, below));
    // What follows a fence in a list or a quote is still part of that.
    const isNested = !/^[`~]/.test(lines[at] as string) || !/^[`~]|^$/.test(lines[next] ?? '');
    const continued = isCopied ? fenceContinued(code, below) : undefined;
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
  let isNumbered = false;
  const close = (end: number): void => {
    groups.push(
      inExamples ? fenceExample(lines.slice(start, end)) : lines.slice(start, end),
      lines.slice(end, end + 1),
    );
    start = end + 1;
  };
  for (let at = 0; at < lines.length; at = endOfFence(lines, at) ?? at + 1) {
    const [, marks, title = ''] = HEADING.exec((lines[at] as string).trimEnd()) ?? [];
    if (!marks) continue;
    const [before = '', next = ''] = [lines[at - 1], lines[at + 1]];
    const isKnown = (marks === '##' && SECTION.test(title)) || NUMBERED_EXAMPLE.test(title);
    // In code, such a line is a comment.
    const standsApart =
      /^\s*($|```|#)/.test(before) && (isBlank(next) || !(isNumbered && (isCode(next) || isCodeComment(next))));
    if (inExamples && !isKnown && !(standsApart && marks.length < 4)) continue;
    close(at);
    if (marks === '##') inExamples = NUMBERED_EXAMPLE.test(title) || /^examples:?$/i.test(title);
    isNumbered = NUMBERED_EXAMPLE.test(title);
  }
  close(lines.length);
  return groups.flat().join('\n');
}
