import { isComment, isLineEnd, lexemesOf } from '../../../core/powershell/powershell-text.ts';
import { linesOf } from '../../../core/prose/text-lines.ts';
import type { RawDefinition } from '../../pwsh/raw-facts.ts';
import type { SourceText } from './source-text.ts';

/** Comments with no empty line or code between them, which PowerShell reads as one. */
interface Block {
  comments: string[];
  /** It starts on the line of the code before it. */
  besideCode: boolean;
  /** The line ends between it and the end of the stretch; Infinity if anything else is there. */
  distance: number;
  /** Where each of its comments starts in its line, if it is the first thing there. */
  indents: number[];
}

// One empty line may stand between a comment and what it describes.
const NEAR = 2;

function blocksIn(text: string): Block[] {
  if (!text.includes('#')) return [];
  const blocks: Block[] = [];
  let open: Block | undefined;
  let lineEnds = 0;
  let lineStart = 0;
  for (const { 0: lexeme, index } of lexemesOf(text)) {
    if (isLineEnd(lexeme)) {
      lineEnds++;
      lineStart = index + lexeme.length;
      continue;
    }
    if (!isComment(lexeme)) open = undefined;
    else if (open && lineEnds < 2) {
      open.comments.push(lexeme);
      open.indents.push(index - lineStart);
    } else {
      open = { comments: [lexeme], besideCode: lineEnds === 0, distance: Infinity, indents: [index - lineStart] };
      blocks.push(open);
    }
    lineEnds = 0;
  }
  if (open) open.distance = lineEnds;
  return blocks;
}

const linesOfComments = (comments: string[]): string[] =>
  comments.flatMap((comment) => linesOf(comment.startsWith('<') ? comment.slice(2, -2) : comment.replace(/^#+/, '')));

const nearEnd = (blocks: Block[]): Block[] => blocks.filter(({ distance }) => distance <= NEAR);

/** The lines of each comment that may be a command's help, in the order in which PowerShell tries them. */
export function* helpCandidates(definition: RawDefinition, source: SourceText): Generator<string[]> {
  const { before, head, tail, name, startsWithFunction } = definition;
  const lines = ({ comments }: Block): string[] => linesOfComments(comments);
  if (before) yield* nearEnd(blocksIn(source(...before))).map(lines);
  const opening = blocksIn(source(...head));
  const belongsToFunction = name === undefined && startsWithFunction ? nearEnd(opening) : [];
  yield* opening.filter((block) => !belongsToFunction.includes(block)).map(lines);
  yield* blocksIn(source(...tail))
    .slice(-1)
    .map(lines);
}

/** The text of a function without the functions that it defines, and without the comments above those. */
function withoutInnerFunctions(text: string): string {
  const kept: string[] = [];
  let depth: number | undefined;
  let previous = '\n';
  for (const [lexeme] of lexemesOf(text)) {
    if (depth !== undefined) {
      if (lexeme === '{') depth++;
      else if (lexeme === '}' && --depth <= 0) depth = undefined;
    } else if (/^(function|filter|class)$/i.test(lexeme) && (/^[\r\n{;]/.test(previous) || isComment(previous))) {
      while (kept.length > 0 && (isComment(kept.at(-1) as string) || isLineEnd(kept.at(-1) as string))) kept.pop();
      depth = 0;
    } else kept.push(lexeme);
    previous = lexeme;
  }
  return kept.join(' ');
}

/** The comments that may be meant as a function's help, though PowerShell does not look where they stand. */
export function* misplacedCandidates(
  { before, tail }: RawDefinition,
  source: SourceText,
): Generator<[place: 'above' | 'inside', lines: string[]]> {
  const own = source(before?.[1] ?? 0, tail[1]);
  if (/\.(synopsis|description)/i.test(own)) {
    const blocks = blocksIn(withoutInnerFunctions(before ? own.replace(/^\w+/, '') : own));
    for (const { comments } of blocks) yield ['inside', linesOfComments(comments)];
  }
  for (const { comments } of before ? blocksIn(source(...before)).reverse() : [])
    yield ['above', linesOfComments(comments)];
}

// A comment that stands this much further in than the next parameter goes on with the one at the end of the line above.
const HANGING = 8;

/** The comments above, within, beside and below each parameter. */
export function* parameterComments(
  { parameters, parametersStart, tail }: RawDefinition,
  source: SourceText,
): Generator<[name: string, comments: string[][]]> {
  /** Of the text between two parameters, what belongs to the first and what to the second. */
  function shareOut(gap: string, isLast: boolean): { after: string[]; above: string[] } {
    const blocks = blocksIn(gap);
    const [first] = blocks;
    const indent = isLast ? 0 : gap.length - gap.search(/[^\n]*$/);
    let taken = 0;
    if (first && /^[ \t]*,?[ \t]*<?#/.test(gap) && (isLast || /[\r\n]/.test(gap))) {
      taken = 1;
      while ((first.indents[taken] ?? 0) >= indent + HANGING) taken++;
    }
    // Before the comma, all of it is the first one's, unless commas lead their lines.
    if (first && /^\s*<?#/.test(gap) && !/\n[ \t]*,[ \t]*$/.test(gap)) taken = first.comments.length;
    const after = first?.comments.splice(0, taken) ?? [];
    return {
      after,
      above: nearEnd(blocksIn(gap.replace(/,([ \t]*)$/, '$1'))).length > 0 ? (blocks.at(-1)?.comments ?? []) : [],
    };
  }

  const opening = nearEnd(blocksIn(source(parametersStart ?? 0, parameters[0]?.[1] ?? 0)));
  let above = opening.flatMap(({ comments, besideCode, distance }) =>
    comments.slice(besideCode && distance > 0 ? 1 : 0),
  );
  for (const [index, [name, start, end]] of parameters.entries()) {
    const next = parameters[index + 1]?.[1];
    const shares = shareOut(source(end, next ?? tail[0]), next === undefined);
    const groups = [above, ...blocksIn(source(start, end)).map(({ comments }) => comments), shares.after];
    above = shares.above;
    yield [name, groups.map(linesOfComments)];
  }
}
