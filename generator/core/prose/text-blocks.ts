import { endOfStatement } from '../powershell/statements.ts';
import {
  hasColumns,
  isCode,
  isCodeComment,
  isSentence,
  promptOf,
  startsMarkdownTable,
  startsQuote,
  startsTable,
} from './line-kinds.ts';
import { reflow, wraps } from './reflow.ts';
import { dedent, fenceAt, findFrom, indentOf, isBlank, linesOf, opensFence, unindent } from './text-lines.ts';
import { sectionsOf, subsectionsOf } from './text-sections.ts';

/** The structure that a reader sees in plain text. The breaks between a paragraph's `lines` are meant. */
export type TextBlock =
  | { kind: 'paragraph'; lines: string[] }
  | { kind: 'heading'; text: string; depth: number }
  | { kind: 'fence'; text: string; language: string; guessed?: boolean }
  | { kind: 'list'; start?: number; items: TextBlock[][] }
  | { kind: 'table'; rows: string[][] }
  | { kind: 'quote'; blocks: TextBlock[] }
  | { kind: 'indent'; blocks: TextBlock[] };

type Found = { block: TextBlock; end: number } | undefined;

// What is nested deeper is shown as it stands.
const DEEPEST = 10;
const MARKER = /^\s*(?:([-*+•])|(\d{1,3})[.)]) +(?![-*+= ]*$)/;

// `NAME <IThing>: words` and `[Name <String>]: words`, as AutoRest writes them.
const FIELD = /^\s*(\[[\w.]+ <[^<>]{1,100}(>|<.{1,100}>)\]|[\w.]+ <[^<>]{1,100}>):/;

const verbatim = (lines: string[], language: string): TextBlock => ({
  kind: 'fence',
  text: dedent(lines).join('\n'),
  language,
  guessed: true,
});

function endOfIndented(lines: string[], start: number, least: number): number {
  let end = findFrom(lines, start, (line) => !isBlank(line) && indentOf(line) < least);
  while (end > start && isBlank(lines[end - 1])) end--;
  return end;
}

function endOfItem(lines: string[], start: number): number {
  const least = indentOf(lines[start] as string) + 1;
  let end = endOfIndented(lines, start + 1, least);
  const goesOn = (next = ''): boolean => !MARKER.test(next) && wraps(lines[end - 1] as string, next, 80);
  while (goesOn(lines[end])) end = endOfIndented(lines, end + 1, least);
  return end;
}

function startsList(lines: string[], at: number): boolean {
  const [marker, bullet] = MARKER.exec(lines[at] as string) ?? [];
  if (!marker) return false;
  // One line that starts with an asterisk more likely speaks of the wildcard.
  if (bullet !== '*' && bullet !== '+') return true;
  const next = findFrom(lines, endOfItem(lines, at), (line) => !isBlank(line));
  return lines[next]?.startsWith(marker) ?? false;
}

function listAt(lines: string[], start: number, depth: number): Found {
  if (!startsList(lines, start)) return;
  const [, bullet, number] = MARKER.exec(lines[start] as string) ?? [];
  const first = number === undefined ? undefined : Number(number);
  const items: TextBlock[][] = [];
  let end = start;
  for (let at = start; at < lines.length; at = findFrom(lines, end, (line) => !isBlank(line))) {
    const line = lines[at] as string;
    const [marker, ownBullet, ownNumber] = MARKER.exec(line) ?? [];
    if (!marker || ownBullet !== bullet || (first !== undefined && Number(ownNumber) !== first + items.length)) break;
    end = endOfItem(lines, at);
    items.push(blocksOf([line.slice(marker.length), ...unindent(lines.slice(at + 1, end), marker.length)], depth + 1));
  }
  return { block: { kind: 'list', start: first, items }, end };
}

function indentedAt(lines: string[], start: number, depth: number): Found {
  if (indentOf(lines[start] as string) < 2) return;
  const end = endOfIndented(lines, start, 2);
  const inner = dedent(lines.slice(start, end));
  const blocks = blocksOf(inner, depth + 1);
  if (blocks.length === 1 && blocks[0]?.kind === 'fence') return { block: blocks[0], end };
  const hasProse = inner.some((line) => isSentence(line) || FIELD.test(line) || MARKER.test(line) || opensFence(line));
  return { block: hasProse ? { kind: 'indent', blocks } : verbatim(inner, ''), end };
}

function columnsAt(lines: string[], start: number): Found {
  if (!startsTable(lines, start) && !(hasColumns(lines[start]) && hasColumns(lines[start + 1]))) return;
  const end = findFrom(lines, start, (line) => isBlank(line) || opensFence(line));
  return { block: verbatim(lines.slice(start, end), 'output'), end };
}

function quoteAt(lines: string[], start: number, depth: number): Found {
  if (!startsQuote(lines[start] as string)) return;
  const end = findFrom(lines, start, (line) => !/^\s*>/.test(line));
  const inner = lines.slice(start, end).map((line) => line.replace(/^\s*> ?/, ''));
  // An alert's mark stands alone, so that what follows it may be any block.
  const parted = inner.flatMap((line, at) =>
    at === 0 ? line.split(/(?<=^\[!\w+\]) */).flatMap((piece, place) => (place ? ['', piece] : piece)) : line,
  );
  if (/^\[!\w+\]$/.test(inner[0] as string)) parted.splice(1, 0, '');
  return { block: { kind: 'quote', blocks: blocksOf(parted, depth + 1) }, end };
}

function tableAt(lines: string[], start: number): Found {
  if (!startsMarkdownTable(lines, start)) return;
  const end = findFrom(lines, start + 2, (line) => !line.includes('|'));
  const rows = [lines[start] as string, ...lines.slice(start + 2, end)].map((line) =>
    line
      .trim()
      .replace(/^\||(?<!\\)\|$/g, '')
      .split(/(?<!\\)\|/)
      .map((cell) => cell.trim().replaceAll('\\|', '|')),
  );
  return { block: { kind: 'table', rows }, end };
}

/** Lines as items, each under the last one that is indented less. */
function outlineOf(lines: string[], depth: number): TextBlock {
  const items: TextBlock[][] = [];
  for (let at = 0; at < lines.length; ) {
    const indent = indentOf(lines[at] as string);
    const isWrapped = (line: string, place: number): boolean =>
      !FIELD.test(line) && /^\s*\p{Ll}/u.test(line) && wraps(lines[place - 1] as string, line, 80);
    const own = findFrom(lines, at + 1, (line, place) => !isWrapped(line, place));
    const end = findFrom(lines, own, (line) => indentOf(line) <= indent);
    const inner = lines.slice(own, end);
    const nested =
      inner.length === 0 ? [] : [depth < DEEPEST ? outlineOf(inner, depth + 1) : verbatim(inner, 'output')];
    items.push([
      {
        kind: 'paragraph',
        lines: [
          lines
            .slice(at, own)
            .map((line) => line.trim())
            .join(' '),
        ],
      },
      ...nested,
    ]);
    at = end;
  }
  return { kind: 'list', items };
}

/** A list that has no marks, only indentation: the properties of an object, or any that is three levels deep. */
function outlineAt(lines: string[], start: number, depth: number): Found {
  const [first = '', second = '', third = ''] = lines.slice(start, start + 3);
  const steps = indentOf(second) > indentOf(first) && !isBlank(second);
  if (!steps && !(FIELD.test(first) && FIELD.test(second))) return;
  const end = findFrom(
    lines,
    start + 1,
    (line) => isBlank(line) || opensFence(line) || indentOf(line) < indentOf(first),
  );
  const run = lines.slice(start, end);
  const isPlain = (line: string): boolean =>
    !MARKER.test(line) && !isCode(line) && !hasColumns(line) && !/^\s*[-#<}\])]|[{[(]$/.test(line);
  const isDeep = (): boolean => !isBlank(third) && new Set(run.map(indentOf)).size > 2 && run.every(isPlain);
  if (!FIELD.test(second) && !isDeep()) return;
  return { block: outlineOf(run, depth), end };
}

function codeAt(lines: string[], start: number): Found {
  const first = lines[start] as string;
  if (promptOf(first)) {
    const end = findFrom(lines, start + 1, (line) => isBlank(line) || isSentence(line) || opensFence(line));
    return { block: verbatim(lines.slice(start, end), 'powershell'), end };
  }
  let end = findFrom(lines, start, (line) => !isCodeComment(line));
  // A name that stands alone is a mention, not a call.
  if (!isCode(lines[end] ?? '') || (end === start && !/[\s(]/.test(first.trim()))) return;
  do end = endOfStatement(lines, end) ?? findFrom(lines, end, isBlank);
  while (isCode(lines[end] ?? '') || isCodeComment(lines[end] ?? ''));
  const runsIntoProse = /^\p{Ll}/u.test(lines[end] ?? '') && isSentence(lines[end] as string);
  return runsIntoProse && end === start + 1
    ? undefined
    : { block: verbatim(lines.slice(start, end), 'powershell'), end };
}

function paragraphAt(lines: string[], start: number): NonNullable<Found> {
  const end = findFrom(lines, start + 1, (line, at) => {
    const previous = lines[at - 1] as string;
    if (isBlank(line) || opensFence(line) || promptOf(line) || startsTable(lines, at)) return true;
    if (FIELD.test(line) || (/[.:]$/.test(previous) && startsQuote(line))) return true;
    const wrapped = wraps(previous, line, 80);
    if (MARKER.test(line)) return (!wrapped || /^\s*(\D|1\D)/.test(line)) && startsList(lines, at);
    if (indentOf(line) >= indentOf(previous) + 2) return !wrapped || isCode(line);
    return previous.endsWith(':') && (isCode(line) || (hasColumns(line) && hasColumns(lines[at + 1])));
  });
  return { block: { kind: 'paragraph', lines: reflow(lines.slice(start, end)) }, end };
}

function blockAt(lines: string[], at: number, depth: number): NonNullable<Found> {
  const fence = fenceAt(lines, at);
  if (fence) return { block: { kind: 'fence', text: fence.text, language: fence.language }, end: fence.end };
  return (
    listAt(lines, at, depth) ??
    quoteAt(lines, at, depth) ??
    tableAt(lines, at) ??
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
  if (depth > DEEPEST) return [verbatim(lines, 'output')];
  const blocks: TextBlock[] = [];
  const isFilled = (line: string): boolean => !isBlank(line);
  for (let at = findFrom(lines, 0, isFilled); at < lines.length; ) {
    const { block, end } = blockAt(lines, at, depth);
    const previous = blocks.at(-1);
    if (isGuessedCode(previous) && isGuessedCode(block)) previous.text += `\n\n${block.text}`;
    else blocks.push(block);
    at = findFrom(lines, end, isFilled);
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
