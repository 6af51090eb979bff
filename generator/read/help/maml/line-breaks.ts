// PlatyPS joins the lines of each Markdown block with spaces when it writes MAML. This file restores the line breaks.

// Three backticks and a language, anywhere in a paragraph.
const FENCE = /(?<=^|\s)```([\w#+-]*)(?=\s|$)/g;
// "The values are - First": a line, and the first item of the list below it.
const LEAD_AND_ITEM = /^((?:(?! - ).){1,2000}) (- [\p{Lu}\p{N}`](?:(?! - ).)*[^:])$/u;
// "| --- | :-: |"
const TABLE_RULE = /\|(?: ?:?-{2,}:? ?\|)+/;
// The " >" that started a line of a quote, but not a redirection in inline code.
const QUOTE_MARKER = / >(?= |$)(?![^`]{0,40}`[ .,])/;
// "The values are: - " or "1. ": an optional introduction, and the marker of the first item.
const LIST_START = /^(|.{1,2000}?: )([-*]|1\.) (?=\S)/;
// `!!! note "Title"    The text`, from MkDocs.
const ADMONITION = /^(!!! \w+(?: "[^"]*")?) {2,}(.*)/;
// `:::note The text :::`, but not the inline directives of Microsoft Learn.
const DIRECTIVE = /^:::(?!no-loc|image|code)\w+ .* :::$/;

/** A line of a quote, with the break before it if it is empty, an item or a row. Wrapped prose stays joined. */
function withBreakInQuote(line: string): string {
  if (/^ ?$/.test(line)) return '\n\n';
  return /^ ([-*] |\d+\. |\|)/.test(line) ? `\n${line.slice(1)}` : line;
}

function restoreQuote(text: string): string {
  const [first = '', ...rest] = text.replace(/^> ?/, '').split(QUOTE_MARKER);
  const withAlertLine = first.replace(/^(\[!\w+\]) */, '$1\n');
  const lines = (withAlertLine + rest.map(withBreakInQuote).join('')).split('\n');
  return lines.map((line) => `> ${line.trim()}`.trimEnd()).join('\n');
}

function restoreTable(text: string): string | undefined {
  const rule = TABLE_RULE.exec(text)?.[0];
  if (!rule) return undefined;
  // Splitting at the bars gives the cells of each row, and then the text between that row and the next.
  const piecesPerRow = rule.split('|').length - 1;
  const [before = '', ...pieces] = text.split(/(?<!\\)\|/);
  if (pieces.length % piecesPerRow !== 0) return undefined;
  const lines: string[] = [];
  for (let start = 0; start < pieces.length; start += piecesPerRow) {
    const cells = pieces.slice(start, start + piecesPerRow);
    const textAfter = cells.pop()?.trim();
    lines.push(`|${cells.join('|')}|`);
    if (textAfter) lines.push('', textAfter);
  }
  return `${before.trim()}\n\n${lines.join('\n')}`.trim();
}

/** A dash may also separate a name from its meaning, so a list needs several items that start alike. */
function restoreList(text: string): string | undefined {
  const [start, lead = '', marker = ''] = LIST_START.exec(text) ?? [];
  if (start === undefined) return undefined;
  const body = text.slice(start.length);
  // If the first item starts with code, bold or a link, so must the others. Otherwise they start with a capital or
  // digit.
  const markup = /^(`|\*\*|\[)/.exec(body)?.[0];
  const itemStart = markup?.replace(/[*[]/g, '\\$&') ?? '[\\p{Lu}\\p{N}]';
  const isNumbered = marker === '1.';
  const items = body.split(isNumbered ? / (?=\d{1,2}\. )/ : new RegExp(` [${marker}] (?=${itemStart})`, 'u'));
  if (isNumbered && items.some((item, index) => index > 0 && !item.startsWith(`${index + 1}. `))) return undefined;
  const isClearlyList = isNumbered || marker === '*' || lead !== '' || markup !== undefined || items[0]?.endsWith('.');
  if (items.length < (isClearlyList ? 2 : 3)) return undefined;
  const lines = items.map((item, index) => (isNumbered && index > 0 ? item : `${marker} ${item}`));
  return `${lead.trim()}\n\n${lines.join('\n')}`.trim();
}

/** In joined output, only the `Name :` labels of a list and the dashes of a table show where lines ended. */
const restoreOutput = (text: string): string =>
  /^[\w.]+ +:( |$)/.test(text)
    ? text.replace(/ (?=[\w.]+ +:( |$))/g, '\n')
    : text.replace(/ (-{2,}(?: +-{2,})*) /, '\n$1\n');

const isListItem = (text = ''): boolean => /^[-*] /.test(text);

/** Restores text outside fences. `previous` and `next` are the paragraphs around it. */
function restoreProse(text: string, previous?: string, next?: string): string {
  const [, opening, inside = ''] = ADMONITION.exec(text) ?? [];
  if (opening) return `${opening}\n    ${inside.replace(/ {4,}/g, ' ')}`;
  if (DIRECTIVE.test(text)) return text.replace(/ :::$/, '').replace(' ', '\n').concat('\n:::');
  if (text.startsWith('> ')) return restoreQuote(text);
  // Where each item is a paragraph, no lines were joined.
  const isSingleItem = isListItem(text) && (isListItem(previous) || isListItem(next));
  const restored = restoreTable(text) ?? (isSingleItem ? undefined : restoreList(text));
  if (restored !== undefined) return restored;
  // PlatyPS joins the first item of a list to a line that stands right above it.
  return !isListItem(text) && isListItem(next) ? text.replace(LEAD_AND_ITEM, '$1\n\n$2') : text;
}

/** The paragraphs of a text in MAML, with the line breaks of their alerts, tables, lists and fences. */
export function restoreLineBreaks(paragraphs: string[]): string[] {
  // The language of the open fence. A fence may span several paragraphs.
  let language: string | undefined;
  return paragraphs.map((paragraph, index) => {
    const hasLineBreaks = paragraph.includes('\n');
    // The pieces alternate between text and the language of a fence.
    const pieces = paragraph.split(FENCE).map((piece, position) => {
      if (position % 2 === 1) {
        language = language === undefined ? piece : undefined;
        return `\`\`\`${piece}`;
      }
      if (hasLineBreaks) return piece;
      const text = piece.trim();
      if (language === undefined) return restoreProse(text, paragraphs[index - 1], paragraphs[index + 1]);
      return /^(powershell|pwsh|ps1?)$/i.test(language) ? text : restoreOutput(text);
    });
    return hasLineBreaks ? paragraph : pieces.filter(Boolean).join('\n');
  });
}
