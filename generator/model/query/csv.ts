// A spreadsheet runs a cell that starts like a formula, and turns 007, 1.0, 1-2, Jan-5 or TRUE into something else.
const NOT_READ_AS_TEXT =
  /^(\s|[=+\-@＝＋－＠'#]|[$(.]?\d|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d)/i;

const cell = (text: string): string => `"${NOT_READ_AS_TEXT.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;

/** With a byte order mark, without which Excel does not read UTF-8. */
export const toCsv = (rows: readonly (readonly string[])[]): string =>
  `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
