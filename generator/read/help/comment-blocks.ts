import { isComment, isLineEnd, lexemesOf } from '../../core/prose/powershell-text.ts';
import { linesOf } from '../../core/prose/text-lines.ts';
import type { RawDefinition } from '../pwsh/raw-facts.ts';
import type { SourceText } from './source-text.ts';

/** Comments with no empty line or code between them, which PowerShell reads as one. */
interface Block {
  comments: string[];
  /** It starts on the line of the code before it. */
  besideCode: boolean;
  /** The line ends between it and the end of the stretch; Infinity if anything else is there. */
  distance: number;
}

// One empty line may stand between a comment and what it describes.
const NEAR = 2;

function blocksIn(text: string): Block[] {
  if (!text.includes('#')) return [];
  const blocks: Block[] = [];
  let open: Block | undefined;
  let lineEnds = 0;
  for (const [lexeme] of lexemesOf(text)) {
    if (isLineEnd(lexeme)) {
      lineEnds++;
      continue;
    }
    if (!isComment(lexeme)) open = undefined;
    else if (open && lineEnds < 2) open.comments.push(lexeme);
    else {
      open = { comments: [lexeme], besideCode: lineEnds === 0, distance: Infinity };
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

/** The comments above, within and after each parameter. Unless `besideCode`, only those on lines of their own. */
export function* parameterComments(
  { parameters, parametersStart, tail }: RawDefinition,
  source: SourceText,
  besideCode: boolean,
): Generator<[name: string, lines: string[]]> {
  let previousEnd = parametersStart ?? 0;
  for (const [index, [name, start, end]] of parameters.entries()) {
    const following = source(end, parameters[index + 1]?.[1] ?? tail[0]);
    const blocks = [
      ...nearEnd(blocksIn(source(previousEnd, start))),
      ...blocksIn(source(start, end)),
      ...(/^\s*<?#/.test(following) ? blocksIn(following).slice(0, 1) : []),
    ];
    previousEnd = end;
    const comments = blocks.flatMap((block) => block.comments.slice(block.besideCode && !besideCode ? 1 : 0));
    if (comments.length > 0) yield [name, linesOfComments(comments)];
  }
}
