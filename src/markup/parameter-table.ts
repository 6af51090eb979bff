import {
  COLUMNS,
  commonRows,
  type ParameterRow,
  parameterRows,
  type TableRow,
} from '../../generator/core/binding/parameter-table.ts';
import { setLabel } from '../../generator/core/binding/set-choice.ts';
import { inProvider } from '../../generator/core/binding/sets.ts';
import type { CommandEntry } from '../../generator/core/model/entry.ts';
import type { Parameter } from '../../generator/core/model/parameter.ts';
import { abridged } from '../../generator/core/model/wording.ts';
import { breakable, type Content, Html, html, scriptJson, tag } from './html.ts';
import { parameterLink } from './links.ts';
import { type RowData, SET_COLUMNS, type SetData, type TableData } from './table-data.ts';

const HEAD = html`<thead><tr>${COLUMNS.map(({ label }) => html`<th>${label}</th>`)}</tr></thead>`;
// The parameter's own section has all of it.
const LONGEST_DEFAULT = 24;
const AFTER_NAME = COLUMNS.slice(1);

function tableRow({ parameter, cells, hidden, obsolete, onlyIn }: ParameterRow): Html {
  const marks = [
    onlyIn !== undefined && html` <small>only in ${breakable(setLabel(onlyIn))}</small>`,
    hidden && tag('hidden'),
    obsolete && tag('obsolete', 'caution'),
  ];
  // HTML needs no end tag for a cell, and most cells are empty.
  const rest = AFTER_NAME.map(
    ({ key }) => html`<td>${breakable(key === 'default' ? abridged(cells[key], LONGEST_DEFAULT) : cells[key])}`,
  );
  return html`<tr${(hidden || obsolete) && html` class="retired"`}><th>${parameterLink(parameter)}${marks}</th>${rest}</tr>`;
}

function tableData(entry: CommandEntry, printed: ParameterRow[], common: Parameter[]): TableData {
  const numbers = new Map(printed.map(({ cells }, number) => [cells.name, number]));
  function rowData({ cells }: TableRow): RowData {
    const number = numbers.get(cells.name) as number;
    const isAsPrinted = SET_COLUMNS.every((key) => cells[key] === printed[number]?.cells[key]);
    return isAsPrinted ? number : [number, ...SET_COLUMNS.map((key) => cells[key])];
  }
  function viewOf(provider?: string): string {
    const command = inProvider(entry, provider);
    const sets = command.parameterSets.length > 1 ? command.parameterSets : [];
    return JSON.stringify([
      ['', parameterRows(command).map(rowData)],
      ...sets.map(({ name }): SetData => [setLabel(name), parameterRows(command, name).map(rowData)]),
    ]);
  }
  const ofProviders = entry.providers.map(({ name }) => viewOf(name));
  const views = ofProviders.length > 0 ? [...new Set(ofProviders)] : [viewOf()];
  return {
    providers: entry.providers.map(({ name }, number) => [name, views.indexOf(ofProviders[number] as string)]),
    views: views.map((view) => JSON.parse(view)),
    common: commonRows(entry, common).map(({ cells }) => [
      cells.name,
      cells.type,
      cells.aliases,
      cells.shortest.length,
    ]),
  };
}

/** Every parameter over all sets, as readers without scripts need it; the script makes the other views. */
export function parameterTable(entry: CommandEntry, common: Parameter[]): Content {
  const rows = parameterRows(entry);
  const data = new Html(scriptJson(tableData(entry, rows, common)));
  const uses = (word: string, keys: readonly (keyof TableRow['cells'])[]): boolean =>
    rows.some(({ cells }) => keys.some((key) => cells[key] === word));
  const key = [
    'Positions count from 0.',
    uses('some', SET_COLUMNS) && ' “Some” means in some of its sets.',
    uses('likely', ['wildcards']) && ' “Likely” goes by convention; an empty wildcards cell means not declared.',
  ];
  return [
    html`<form id="table-controls" class="controls needs-scripts"></form>`,
    html`<div class="scroll" tabindex="0"><table id="parameter-table">${HEAD}<tbody>${rows.map(tableRow)}</tbody></table></div>`,
    html`<script type="application/json" id="table-data">${data}</script><p class="note">${key}</p>`,
  ];
}
