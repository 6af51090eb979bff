import { endOfStatement } from '../powershell/statements.ts';
import {
  hasColumns,
  isCode,
  isCodeComment,
  isSentence,
  isUnderlined,
  promptOf,
  startsMarkdownTable,
  startsQuote,
  startsTable,
} from './line-kinds.ts';
import { reflow, wraps } from './reflow.ts';
import { dedent, fenceAt, findLineFrom, indentOf, isBlank, linesOf, opensFence, unindent } from './text-lines.ts';
import { sectionsOf, subsectionsOf } from './text-sections.ts';

/** The structure that a reader sees in plain text. The breaks between a paragraph's `lines` are intentional. */
export type TextBlock =
  | { kind: 'paragraph'; lines: string[] }
  | { kind: 'heading'; text: string; depth: number }
  | { kind: 'fence'; text: string; language: string; guessed?: boolean }
  | { kind: 'list'; start?: number; items: TextBlock[][] }
  | { kind: 'table'; rows: string[][] }
  | { kind: 'quote'; blocks: TextBlock[] }
  | { kind: 'indent'; blocks: TextBlock[] };

interface ParsedBlock {
  block: TextBlock;
  /** The index of the line after the block. */
  end: number;
}

// Text that is nested deeper is shown verbatim.
const MAX_DEPTH = 10;
// The margin at which text is taken to be wrapped, where no whole paragraph is at hand to measure.
const USUAL_WIDTH = 80;
const MIN_BLOCK_INDENT = 2;
/** `- `, `• ` or `1. `, unless only a ruler follows. It captures the bullet or the number. */
const LIST_MARKER = /^\s*(?:([-*+•])|(\d{1,3})[.)]) +(?![-*+= ]*$)/;
/** A bullet or the number 1, either of which can start a list. */
const FIRST_LIST_MARKER = /^\s*(\D|1\D)/;
/** `NAME <IThing>: words` and `[Name <String>]: words`, as AutoRest describes the properties of an object. */
const FIELD = /^\s*(\[[\w.]+ <[^<>]{1,100}(>|<.{1,100}>)\]|[\w.]+ <[^<>]{1,100}>):/;
/** A line that starts or ends as part of a statement or of data does: `-Force`, `}`, `items: [`. */
const CODE_FRAGMENT = /^\s*[-#<}\])]|[{[(]$/;

const verbatim = (lines: string[], language: string): TextBlock => ({
  kind: 'fence',
  text: dedent(lines).join('\n'),
  language,
  guessed: true,
});

function endOfIndented(lines: string[], start: number, minIndent: number): number {
  let end = findLineFrom(lines, start, (line) => !isBlank(line) && indentOf(line) < minIndent);
  while (end > start && isBlank(lines[end - 1])) end--;
  return end;
}

function endOfItem(lines: string[], start: number): number {
  const minIndent = indentOf(lines[start] as string) + 1;
  let end = endOfIndented(lines, start + 1, minIndent);
  const continuesItem = (next = ''): boolean =>
    !LIST_MARKER.test(next) && wraps(lines[end - 1] as string, next, USUAL_WIDTH);
  while (continuesItem(lines[end])) end = endOfIndented(lines, end + 1, minIndent);
  return end;
}

function startsList(lines: string[], at: number): boolean {
  const [marker, bullet] = LIST_MARKER.exec(lines[at] as string) ?? [];
  if (!marker) return false;
  // A single line that starts with an asterisk is more likely about the wildcard, so a second item must follow.
  if (bullet !== '*' && bullet !== '+') return true;
  const next = findLineFrom(lines, endOfItem(lines, at), (line) => !isBlank(line));
  return lines[next]?.startsWith(marker) ?? false;
}

function listAt(lines: string[], start: number, depth: number): ParsedBlock | undefined {
  if (!startsList(lines, start)) return;
  const [, bullet, number] = LIST_MARKER.exec(lines[start] as string) ?? [];
  const first = number === undefined ? undefined : Number(number);
  const items: TextBlock[][] = [];
  let end = start;
  for (let at = start; at < lines.length; at = findLineFrom(lines, end, (line) => !isBlank(line))) {
    const line = lines[at] as string;
    const [marker, ownBullet, ownNumber] = LIST_MARKER.exec(line) ?? [];
    if (!marker || ownBullet !== bullet || (first !== undefined && Number(ownNumber) !== first + items.length)) break;
    end = endOfItem(lines, at);
    items.push(blocksOf([line.slice(marker.length), ...unindent(lines.slice(at + 1, end), marker.length)], depth + 1));
  }
  return { block: { kind: 'list', start: first, items }, end };
}

function indentedAt(lines: string[], start: number, depth: number): ParsedBlock | undefined {
  if (indentOf(lines[start] as string) < MIN_BLOCK_INDENT) return;
  const end = endOfIndented(lines, start, MIN_BLOCK_INDENT);
  const inner = dedent(lines.slice(start, end));
  const blocks = blocksOf(inner, depth + 1);
  if (blocks.length === 1 && blocks[0]?.kind === 'fence') return { block: blocks[0], end };
  const hasProse = inner.some(
    (line) => isSentence(line) || FIELD.test(line) || LIST_MARKER.test(line) || opensFence(line),
  );
  return { block: hasProse ? { kind: 'indent', blocks } : verbatim(inner, ''), end };
}

function columnsAt(lines: string[], start: number): ParsedBlock | undefined {
  if (!startsTable(lines, start) && !(hasColumns(lines[start]) && hasColumns(lines[start + 1]))) return;
  const end = findLineFrom(lines, start, (line) => isBlank(line) || opensFence(line));
  return { block: verbatim(lines.slice(start, end), 'output'), end };
}

function quoteAt(lines: string[], start: number, depth: number): ParsedBlock | undefined {
  if (!startsQuote(lines[start] as string)) return;
  const end = findLineFrom(lines, start, (line) => !/^\s*>/.test(line));
  const inner = lines.slice(start, end).map((line) => line.replace(/^\s*> ?/, ''));
  // A mark such as `[!NOTE]` becomes a paragraph of its own, so that any kind of block may follow it.
  const [, alertMark, afterMark = ''] = /^(\[!\w+\]) *(.*)/s.exec(inner[0] as string) ?? [];
  const content = alertMark ? [alertMark, '', afterMark, ...inner.slice(1)] : inner;
  return { block: { kind: 'quote', blocks: blocksOf(content, depth + 1) }, end };
}

function tableAt(lines: string[], start: number): ParsedBlock | undefined {
  if (!startsMarkdownTable(lines, start)) return;
  const end = findLineFrom(lines, start + 2, (line) => !line.includes('|'));
  const rows = [lines[start] as string, ...lines.slice(start + 2, end)].map((line) =>
    line
      .trim()
      .replace(/^\||(?<!\\)\|$/g, '')
      .split(/(?<!\\)\|/)
      .map((cell) => cell.trim().replaceAll('\\|', '|')),
  );
  return { block: { kind: 'table', rows }, end };
}

/** Makes a list in which each line is nested under the last line that is indented less. */
function outlineOf(lines: string[], depth: number): TextBlock {
  const items: TextBlock[][] = [];
  for (let at = 0; at < lines.length; ) {
    const indent = indentOf(lines[at] as string);
    const isWrapped = (line: string, index: number): boolean =>
      !FIELD.test(line) && /^\s*\p{Ll}/u.test(line) && wraps(lines[index - 1] as string, line, USUAL_WIDTH);
    const endOfText = findLineFrom(lines, at + 1, (line, index) => !isWrapped(line, index));
    const end = findLineFrom(lines, endOfText, (line) => indentOf(line) <= indent);
    const textLines = lines.slice(at, endOfText).map((line) => line.trim());
    const item: TextBlock[] = [{ kind: 'paragraph', lines: [textLines.join(' ')] }];
    const nested = lines.slice(endOfText, end);
    if (nested.length > 0) item.push(depth < MAX_DEPTH ? outlineOf(nested, depth + 1) : verbatim(nested, 'output'));
    items.push(item);
    at = end;
  }
  return { kind: 'list', items };
}

/** A list without bullets: the properties of an object, or plain lines with three levels of indentation. */
function outlineAt(lines: string[], start: number, depth: number): ParsedBlock | undefined {
  const [first = '', second = '', third = ''] = lines.slice(start, start + 3);
  const isSecondIndented = indentOf(second) > indentOf(first) && !isBlank(second);
  if (!isSecondIndented && !(FIELD.test(first) && FIELD.test(second))) return;
  const end = findLineFrom(
    lines,
    start + 1,
    (line) => isBlank(line) || opensFence(line) || indentOf(line) < indentOf(first),
  );
  const outlineLines = lines.slice(start, end);
  const isPlain = (line: string): boolean =>
    !LIST_MARKER.test(line) && !isCode(line) && !hasColumns(line) && !CODE_FRAGMENT.test(line);
  const isDeep = (): boolean =>
    !isBlank(third) && new Set(outlineLines.map(indentOf)).size > 2 && outlineLines.every(isPlain);
  if (!FIELD.test(second) && !isDeep()) return;
  return { block: outlineOf(outlineLines, depth), end };
}

function codeAt(lines: string[], start: number): ParsedBlock | undefined {
  const first = lines[start] as string;
  if (promptOf(first)) {
    const end = findLineFrom(lines, start + 1, (line) => isBlank(line) || isSentence(line) || opensFence(line));
    return { block: verbatim(lines.slice(start, end), 'powershell'), end };
  }
  let end = findLineFrom(lines, start, (line) => !isCodeComment(line));
  // A name that stands alone is a mention, not a call.
  if (!isCode(lines[end] ?? '') || (end === start && !/[\s(]/.test(first.trim()))) return;
  do end = endOfStatement(lines, end) ?? findLineFrom(lines, end, isBlank);
  while (isCode(lines[end] ?? '') || isCodeComment(lines[end] ?? ''));
  const runsIntoProse = /^\p{Ll}/u.test(lines[end] ?? '') && isSentence(lines[end] as string);
  return runsIntoProse && end === start + 1
    ? undefined
    : { block: verbatim(lines.slice(start, end), 'powershell'), end };
}

function paragraphAt(lines: string[], start: number): ParsedBlock {
  const end = findLineFrom(lines, start + 1, (line, at) => {
    const previous = lines[at - 1] as string;
    if (isBlank(line) || opensFence(line) || promptOf(line) || startsTable(lines, at)) return true;
    if (FIELD.test(line) || (/[.:]$/.test(previous) && startsQuote(line))) return true;
    const wrapped = wraps(previous, line, USUAL_WIDTH);
    if (LIST_MARKER.test(line)) return (!wrapped || FIRST_LIST_MARKER.test(line)) && startsList(lines, at);
    if (indentOf(line) >= indentOf(previous) + MIN_BLOCK_INDENT) return !wrapped || isCode(line);
    return previous.endsWith(':') && (isCode(line) || (hasColumns(line) && hasColumns(lines[at + 1])));
  });
  return { block: { kind: 'paragraph', lines: reflow(lines.slice(start, end)) }, end };
}

/** An underlined title that no rows follow. It may end the text, as it does above the code of an example. */
function underlinedAt(lines: string[], start: number): ParsedBlock | undefined {
  const [title = '', , next = ''] = lines.slice(start, start + 3);
  const isTitle = isUnderlined(lines, start) && indentOf(title) === 0 && !/\.$/.test(title);
  if (!isTitle || !(isBlank(next) || isSentence(next))) return;
  return { block: { kind: 'heading', text: title.trim(), depth: 2 }, end: start + 2 };
}

/** Tries each kind of block in turn. A function such as `listAt` gives undefined if its kind does not start here. */
function blockAt(lines: string[], at: number, depth: number): ParsedBlock {
  const fence = fenceAt(lines, at);
  if (fence) return { block: { kind: 'fence', text: fence.text, language: fence.language }, end: fence.end };
  return (
    listAt(lines, at, depth) ??
    quoteAt(lines, at, depth) ??
    tableAt(lines, at) ??
    underlinedAt(lines, at) ??
    outlineAt(lines, at, depth) ??
    (startsTable(lines, at) ? columnsAt(lines, at) : undefined) ??
    indentedAt(lines, at, depth) ??
    codeAt(lines, at) ??
    columnsAt(lines, at) ??
    paragraphAt(lines, at)
  );
}

const isGuessedCode = (block: TextBlock | undefined): block is TextBlock & { kind: 'fence' } =>
  block?.kind === 'fence' && block.guessed === true && block.language === 'powershell';

function blocksOf(lines: string[], depth: number): TextBlock[] {
  if (depth > MAX_DEPTH) return [verbatim(lines, 'output')];
  const blocks: TextBlock[] = [];
  const isFilled = (line: string): boolean => !isBlank(line);
  for (let at = findLineFrom(lines, 0, isFilled); at < lines.length; ) {
    const { block, end } = blockAt(lines, at, depth);
    const previous = blocks.at(-1);
    if (isGuessedCode(previous) && isGuessedCode(block)) previous.text += `\n\n${block.text}`;
    else blocks.push(block);
    at = findLineFrom(lines, end, isFilled);
  }
  return blocks;
}

export function parseText(text: string): TextBlock[] {
  return sectionsOf(linesOf(text))
    .flatMap(subsectionsOf)
    .flatMap(({ heading, lines }): TextBlock[] => [
      ...(heading ? [{ kind: 'heading' as const, ...heading }] : []),
      ...blocksOf(lines, 0),
    ]);
}
