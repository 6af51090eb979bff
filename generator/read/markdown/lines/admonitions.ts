import { capitalised } from '../../../core/model/wording.ts';
import { MAX_MARKDOWN_DEPTH } from '../../../core/prose/markdown.ts';
import { isBlank } from '../../../core/prose/text-lines.ts';
import { ALERTS } from '../../../core/prose/tree.ts';
import { type Callout, isFold, titleMark } from '../nodes.ts';
import type { SourceLine } from '../reading.ts';
import {
  dedented,
  endOfFence,
  endOfIndented,
  findClosing,
  findLine,
  indentWidth,
  type LineRule,
  unindented,
  withText,
} from './rewrite-lines.ts';

// Admonitions, folds and tabs become the quotes that an entry holds: `> [!NOTE]`.

/** What holds the blocks. `help` has no folds, `mdx` has other comments, and plain `text` has neither. */
export type Target = 'guide' | 'mdx' | 'help' | 'text';

const hasFolds = (target: Target): boolean => target === 'guide' || target === 'mdx';

const ALERT_SYNONYMS = {
  tip: /^(hint|success|check|done)$/,
  warning: /^attention$/,
  caution: /^(danger|error|fail|bug)/,
};
/** `!!! note "Title"` or `???+ tip`. It captures the mark, the type and the rest. */
const INDENTED_ADMONITION = /^(!!!|\?\?\?\+?) ?([\p{L}\p{N}_-]+|(?="))(\s.*|".*)?$/u;
/** `=== "Linux"`, with `+` for the chosen tab and `!` for the first of a new set. */
const TAB = /^===([+!]{0,2}) +"(.*)"$/;
/** `:::note Title` (Docusaurus) or `/// note | Title` (MkDocs). It captures the mark, a blank, the type and the rest. */
const FENCED_ADMONITION = /^(:{3,}|\/{3,})( ?)([a-z][\w-]*)(?!.*:::)(.*)$/i;
/** An indented option under `/// details`, such as `open: True`. */
const BLOCK_OPTION = /^ {4}(open|new|select|type|attrs): *(.*)$/;
/** Learn's marks around content for one product or version, and around the description of a picture. */
const LEARN_LAYOUT = /^(:{3,}$|::: ?(zone|moniker|row-end|column-end|image-end)\b)/;
const LEARN_GRID = /^::: ?(row|column)(?![\w-])/;
const BODY_INDENT = 4;

export function alertKindOf(type: string): string | undefined {
  const word = type.toLowerCase();
  return (
    ALERTS.find((name) => name === word) ??
    Object.entries(ALERT_SYNONYMS).find(([, synonyms]) => synonyms.test(word))?.[0]
  );
}

/** An alert without a title is headed by its type, such as Danger or Example. An unknown type looks like a note. */
function alertOf(type: string, title: string, target: Target): [Callout, title: string] {
  const kind = alertKindOf(type);
  const word = type.toLowerCase();
  // Plain text shows a title under the alert's own heading, where a synonym would say nothing.
  const isSaid = word === kind || (target === 'text' && (kind !== undefined || word === 'info'));
  return [{ kind: kind ?? 'note' }, title || (isSaid ? '' : capitalised(word))];
}

/** The title in `"Title"`, `inline end "Title"`, `[Title]{#id}`, `| Title` or `Title`. */
function titleIn(rest: string): string {
  const text = rest.trim();
  const [, quoted, bracketed] = /^(?:[a-z-]+ +)*"(.*)"$|^\[(.*)\](?:\{[^{}]*\})?$/.exec(text) ?? [];
  return (quoted ?? bracketed ?? text.replace(/^\| *|^\{[^{}]*\}$|^inline( end)?$/, '')).trim();
}

function calloutLines(
  opening: SourceLine,
  [callout, title]: [Callout, string],
  body: SourceLine[],
  target: Target,
): SourceLine[] {
  const indent = indentWidth(opening.text);
  const margin = ' '.repeat(indent < BODY_INDENT || target === 'text' ? indent : 0);
  const words = title.replace(/^\*\*(.*)\*\*$/, '$1');
  // Asterisks could pair with those of the title.
  const bold = /[*\\]/.test(words) && target !== 'text' ? `<b>${words}</b>` : `**${words}**`;
  const isQuote = hasFolds(target) || !isFold(callout);
  const comment = isQuote && target !== 'text' ? titleMark(callout) : '';
  const mark = target === 'mdx' ? comment.replace('<!--', '{/*').replace('-->', '*/}') : comment;
  const head = [...(isQuote ? [`[!${callout.kind.toUpperCase()}]`] : []), ...(words ? [bold + mark] : [])];
  const content = body.slice(
    findLine(body, 0, (text) => !isBlank(text)),
    body.findLastIndex(({ text }) => !isBlank(text)) + 1,
  );
  // Anything but a paragraph needs an empty line under the mark.
  const gap = words || (target !== 'text' && !/^[\p{L}]/u.test(content[0]?.text ?? '')) ? [''] : [];
  const lines = [...[...head, ...gap].map((text) => withText(opening, text)), ...content];
  const blank = withText(opening, '');
  const prefix = margin + (isQuote ? '> ' : '');
  return [blank, ...lines.map((line) => withText(line, line.text ? prefix + line.text : prefix.trimEnd())), blank];
}

function indentedCalloutOf(text: string, target: Target): [Callout, title: string] | undefined {
  const [, flags, label = ''] = TAB.exec(text) ?? [];
  if (flags !== undefined)
    return [{ kind: 'tab', open: flags.includes('+'), first: flags.includes('!') }, label || 'Tab'];
  const [, mark, type = '', rest = ''] = INDENTED_ADMONITION.exec(text) ?? [];
  if (!mark) return undefined;
  if (mark === '!!!' || !hasFolds(target)) return alertOf(type, titleIn(rest), target);
  return [{ kind: 'details', open: mark.endsWith('+') }, titleIn(rest) || capitalised(type) || 'Details'];
}

/** MkDocs' `!!!`, `???` and `===`, each above indented text. */
const indentedBlocks =
  (target: Target): LineRule =>
  (lines, at, rewrite) => {
    const opening = lines[at] as SourceLine;
    const callout = indentedCalloutOf(opening.text.trim(), target);
    if (!callout) return undefined;
    const indent = indentWidth(opening.text);
    const end = endOfIndented(lines, at + 1, indent + 1);
    const body = lines.slice(at + 1, end);
    const isFullyIndented = target !== 'text' && endOfIndented(body, 0, indent + BODY_INDENT) === body.length;
    const content = isFullyIndented ? unindented(body, indent + BODY_INDENT) : dedented(body);
    return { lines: calloutLines(opening, callout, rewrite(content), target), end };
  };

/** The index of the line that closes a fenced block, or the number of lines. */
function closingLineOf(lines: SourceLine[], start: number, mark: string): number {
  let open = 1;
  let at = start + 1;
  for (; at < lines.length; at = endOfFence(lines, at) ?? at + 1) {
    const text = (lines[at] as SourceLine).text.trim();
    if (!text.startsWith(mark.slice(0, 3))) continue;
    if (/^(:+|\/+)$/.test(text)) open--;
    else if (FENCED_ADMONITION.test(text) && !LEARN_LAYOUT.test(text)) open++;
    if (open === 0) break;
    if (open > MAX_MARKDOWN_DEPTH) return lines.length;
  }
  return at;
}

/** Blocks between `:::` or `///` lines. */
function fencedBlocks(target: Target): LineRule {
  return (lines, at, rewrite) => {
    const opening = lines[at] as SourceLine;
    const [, mark, blank, type = '', rest = ''] = FENCED_ADMONITION.exec(opening.text.trim()) ?? [];
    if (!mark) return undefined;
    const isClosed = findClosing(lines, at, mark.startsWith('/') ? /^\s*\/{3,}\s*$/ : /^\s*:{3,}\s*$/) !== undefined;
    const closing = isClosed ? closingLineOf(lines, at, mark) : lines.length;
    // `/// text` is also a comment in C#, and `::: name` a call of mkdocstrings.
    if (closing === lines.length && (mark.startsWith('/') || (blank && !alertKindOf(type)))) return undefined;
    const inside = unindented(lines.slice(at + 1, closing), indentWidth(opening.text));
    const optionCount = mark.startsWith('/') ? findLine(inside, 0, (text) => !BLOCK_OPTION.test(text)) : 0;
    const options = new Map(
      inside.slice(0, optionCount).map(({ text }) => BLOCK_OPTION.exec(text)?.slice(1) as [string, string]),
    );
    const isOn = (name: string): boolean => /^true$/i.test(options.get(name) ?? '');
    const body = rewrite(dedented(inside.slice(optionCount)));
    const title = titleIn(rest);
    if (/^(html|caption|figure-caption|table-caption|define)$/.test(type) && mark.startsWith('/'))
      return { lines: [withText(opening, ''), ...body, withText(opening, '')], end: closing + 1 };
    const callout: [Callout, string] = /^(details|tab)$/.test(type)
      ? [{ kind: type, open: isOn('open') || isOn('select'), first: isOn('new') }, title || capitalised(type)]
      : alertOf(options.get('type') ?? type, title, target);
    return { lines: calloutLines(opening, callout, body, target), end: closing + 1 };
  };
}

/** Learn's zones, rows and columns only arrange the page. The text of a row or column is indented. */
const learnLayout: LineRule = (lines, at, rewrite) => {
  const line = lines[at] as SourceLine;
  const text = line.text.trim();
  const blank = withText(line, '');
  if (LEARN_LAYOUT.test(text)) return { lines: [blank], end: at + 1 };
  if (!LEARN_GRID.test(text)) return undefined;
  const end = endOfIndented(lines, at + 1, indentWidth(line.text) + 1);
  return { lines: [blank, ...rewrite(dedented(lines.slice(at + 1, end)))], end };
};

export const admonitionRules = (target: Target): LineRule[] => [
  indentedBlocks(target),
  learnLayout,
  fencedBlocks(target),
];
