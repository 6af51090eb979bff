import { compareNames } from '../model/names.ts';
import { parameterFragment } from '../model/urls.ts';
import { wildcardMatcher } from '../model/wildcard.ts';
import { type Choices, type Column, type SearchIndex, type Traits, valueAt } from './search-index.ts';
import type { Term } from './terms.ts';

export const HEADINGS = [
  'Parameter',
  'Command',
  'Type',
  'Position',
  'Mandatory',
  'Pipeline',
  'Wildcards',
  'Values',
  'Module',
] as const;

export type Heading = (typeof HEADINGS)[number];

/** A column of the table: the text of each of its distinct values. */
type TextColumn = [column: Column<unknown>, textOf: (value: never) => string];

const listed = (items: unknown[]): string => items.join(', ');

const choicesText = ([accepted, suggested]: Choices): string =>
  [listed(accepted), suggested.length > 0 && `suggested: ${listed(suggested)}`].filter(Boolean).join('; ');

function textColumns({ pages, spellings, traits, choices }: SearchIndex): Record<Heading, TextColumn> {
  const of = <Value>(column: Column<Value>, textOf: (value: Value) => string): TextColumn => [column, textOf];
  const pipelineText = ({ byValue, byPropertyName }: Traits): string =>
    listed([byValue && 'value', byPropertyName && 'name'].filter(Boolean));
  return {
    Parameter: of(spellings, ([name]) => name),
    Command: of(pages, ({ name }) => name),
    Type: of(traits, ({ type }) => type),
    Position: of(traits, ({ position }) => position),
    Mandatory: of(traits, ({ mandatory }) => mandatory),
    Pipeline: of(traits, pipelineText),
    Wildcards: of(traits, ({ wildcards }) => wildcards),
    Values: of(choices, choicesText),
    Module: of(pages, ({ module }) => module),
  };
}

/** The text of a row's cells, in the order of `HEADINGS`. The values that `terms` ask for come first in their cell. */
export function cellReader(index: SearchIndex, terms: Term[]): (row: number) => string[] {
  const asked = terms.filter(({ filter }) => filter === 'value').map(({ value }) => wildcardMatcher(value));
  const isAsked = (value: string): number => +asked.some((matches) => matches(value));
  const askedFirst = (values: string[]): string[] => values.toSorted((a, b) => isAsked(b) - isAsked(a));
  const columns = textColumns(index);
  columns.Values = [index.choices, (choices: Choices) => choicesText(choices.map(askedFirst) as Choices)];
  return (row) => HEADINGS.map((heading) => columns[heading][1](valueAt(columns[heading][0], row) as never));
}

export const rowUrl = ({ pages, spellings }: SearchIndex, row: number): string =>
  valueAt(pages, row).url + parameterFragment(valueAt(spellings, row)[0]);

/** Keys for `findRows` that order rows by a column's text. Empty cells come last either way. */
export function sortKeys(index: SearchIndex, heading: Heading, descending: boolean): Column<number> {
  const [{ distinct, ofRow }, textOf] = textColumns(index)[heading];
  const texts = distinct.map((value) => textOf(value as never));
  const byNumber = (a: string, b: string): number => Number.parseInt(a, 10) - Number.parseInt(b, 10);
  const sorted = [...new Set(texts)]
    .filter(Boolean)
    .sort((a, b) => (heading === 'Position' && byNumber(a, b)) || compareNames(a, b));
  const places = new Map((descending ? sorted.reverse() : sorted).map((text, place) => [text, place + 1]));
  return { distinct: texts.map((text) => places.get(text) ?? places.size + 1), ofRow };
}

// A spreadsheet runs a cell that starts like a formula, and turns 007, 1.0, 1-2, Jan-5 or TRUE into something else.
const NOT_READ_AS_TEXT =
  /^(\s|[=+\-@＝＋－＠'#]|[$(.]?\d|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d)/i;

const cell = (text: string): string => `"${NOT_READ_AS_TEXT.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;

/** With a byte order mark, without which Excel does not read UTF-8. */
export const toCsv = (rows: readonly (readonly string[])[]): string =>
  `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
