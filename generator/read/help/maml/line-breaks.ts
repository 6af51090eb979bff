// PlatyPS joins the lines of each Markdown block with spaces when it writes MAML. This puts the line ends back.

const FENCE = /(?<=^|\s)```([\w#+-]*)(?=\s|$)/g;
const LEAD_AND_ITEM = /^((?:(?! - ).){1,2000}) (- [\p{Lu}\p{N}`](?:(?! - ).)*[^:])$/u;
const TABLE_RULE = /\|(?: ?:?-{2,}:? ?\|)+/;

function quoteLines(text: string): string {
  const [first = '', ...rest] = text.replace(/^> ?/, '').split(/ >(?= |$)(?![^`]{0,40}`[ .,])/);
  const joined = rest.map((line) =>
    /^ ?$/.test(line) ? '\n\n' : /^ ([-*] |\d+\. |\|)/.test(line) ? `\n${line.slice(1)}` : line,
  );
  const lines = (first.replace(/^(\[!\w+\]) */, '$1\n') + joined.join('')).split('\n');
  return lines.map((line) => `> ${line.trim()}`.trimEnd()).join('\n');
}

function tableLines(text: string): string | undefined {
  const rule = TABLE_RULE.exec(text);
  const columns = (rule?.[0].split('|').length ?? 2) - 2;
  const [before = '', ...cells] = text.split(/(?<!\\)\|/);
  // Each row is its cells, and the gap before the next.
  if (!rule || cells.length % (columns + 1) !== 0) return undefined;
  const rows = Array.from({ length: cells.length / (columns + 1) }, (_, at) =>
    cells.slice(at * (columns + 1), (at + 1) * (columns + 1)),
  );
  const lines = rows.map(
    (row) => `|${row.slice(0, -1).join('|')}|${row.at(-1)?.trim() ? `\n\n${row.at(-1)?.trim()}` : ''}`,
  );
  return `${before.trim()}\n\n${lines.join('\n')}`.trim();
}

/** A dash also parts a name from its meaning, so it takes several items that start alike to make a list. */
function listLines(text: string): string | undefined {
  const [start, lead = '', marker = ''] = /^(|.{1,2000}?: )([-*]|1\.) (?=\S)/.exec(text) ?? [];
  if (start === undefined) return undefined;
  const body = text.slice(start.length);
  const opening = /^(`|\*\*|\[)/.exec(body)?.[0].replace(/./g, '\\$&').replace('\\`', '`') ?? '[\\p{Lu}\\p{N}]';
  const isNumbered = marker === '1.';
  const items = body.split(isNumbered ? / (?=\d{1,2}\. )/ : new RegExp(` [${marker}] (?=${opening})`, 'u'));
  if (isNumbered && items.some((item, at) => at > 0 && !item.startsWith(`${at + 1}. `))) return undefined;
  const isSure = isNumbered || marker === '*' || lead !== '' || !opening.startsWith('[') || items[0]?.endsWith('.');
  if (items.length < (isSure ? 2 : 3)) return undefined;
  const lines = items.map((item, at) => (isNumbered && at > 0 ? item : `${marker} ${item}`));
  return `${lead.trim()}\n\n${lines.join('\n')}`.trim();
}

/** Of flattened output, only the properties of a list and the rule of a table show where lines ended. */
const outputLines = (text: string): string =>
  /^[\w.]+ +:( |$)/.test(text)
    ? text.replace(/ (?=[\w.]+ +:( |$))/g, '\n')
    : text.replace(/ (-{2,}(?: +-{2,})*) /, '\n$1\n');

/** The paragraphs of one text in MAML, with the lines that their alerts, tables, lists and fences once had. */
export function unflatten(paragraphs: string[]): string[] {
  let language: string | undefined;
  const isItem = (text = ''): boolean => /^[-*] /.test(text);
  function words(text: string, at: number): string {
    if (language !== undefined) return /^(powershell|pwsh|ps1?)$/i.test(language) ? text : outputLines(text);
    const [, opening, inside] = /^(!!! \w+(?: "[^"]*")?) {2,}(.*)/.exec(text) ?? [];
    if (opening) return `${opening}\n    ${inside?.replace(/ {4,}/g, ' ')}`;
    if (/^:::(?!no-loc|image|code)\w+ .* :::$/.test(text)) return text.slice(0, -4).replace(' ', '\n').concat('\n:::');
    if (/^> /.test(text)) return quoteLines(text);
    // Where each item is a paragraph, no line was joined.
    const isOwnItem = isItem(text) && (isItem(paragraphs[at - 1]) || isItem(paragraphs[at + 1]));
    // The first item of a list is joined to a line that stands right above it.
    const [, lead, first] = (!isItem(text) && isItem(paragraphs[at + 1]) && LEAD_AND_ITEM.exec(text)) || [];
    return tableLines(text) ?? (isOwnItem ? undefined : listLines(text)) ?? (first ? `${lead}\n\n${first}` : text);
  }
  return paragraphs.map((paragraph, at) => {
    const pieces = paragraph.split(FENCE).map((piece, place) => {
      if (place % 2 === 0) return paragraph.includes('\n') ? piece : words(piece.trim(), at);
      language = language === undefined ? piece : undefined;
      return `\`\`\`${piece}`;
    });
    return paragraph.includes('\n') ? paragraph : pieces.filter(Boolean).join('\n');
  });
}
