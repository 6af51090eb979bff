import type { ColumnKey, TableView } from '../../../generator/core/binding/parameter-table.ts';
import { COLUMNS } from '../../../generator/core/binding/parameter-table.ts';
import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import { membershipIn, setLabel } from '../../../generator/core/binding/set-choice.ts';
import { create } from '../elements.ts';
import type { ShownRow } from './rows.ts';

const MOST_SET_COLUMNS = 6;

const linkTo = ({ href, field }: ShownRow): HTMLElement => create('a', { href }, `-${field.name}`);
const table = (className: string, head: HTMLElement[], rows: HTMLElement[][]): HTMLElement =>
  create(
    'div',
    { className: 'scroll', tabIndex: 0 },
    create(
      'table',
      { className },
      create('thead', {}, create('tr', {}, ...head)),
      create('tbody', {}, ...rows.map((cells) => create('tr', {}, ...cells))),
    ),
  );

/** The table of all columns that have a value in these rows. A click on a heading calls `sortBy`. */
export function columnsTable(
  rows: ShownRow[],
  { sort, descending }: TableView,
  sortBy: (column: ColumnKey) => void,
): HTMLElement {
  const columns = COLUMNS.filter(
    ({ key }) => key === 'name' || key === 'type' || key === sort || rows.some(({ cells }) => cells[key]),
  );
  const head = columns.map(({ key, label }) =>
    create(
      'th',
      { ariaSort: key === sort ? (descending ? 'descending' : 'ascending') : null },
      create('button', { type: 'button', name: key, onclick: () => sortBy(key) }, label),
    ),
  );
  const body = rows.map((row) => [
    create('th', {}, linkTo(row)),
    ...columns.slice(1).map(({ key }) => create('td', { className: key }, row.cells[key])),
  ]);
  return table('columns', head, body);
}

/**
 * The grid of parameters by sets. A parameter that is optional in every set conflicts with nothing, and is left out.
 */
export function setGrid(rows: ShownRow[], sets: SetName[]): HTMLElement {
  function symbolOf({ field }: ShownRow, { name }: SetName): string {
    const membership = membershipIn(field, name);
    if (!membership) return '';
    return membership.mandatory ? '●' : '○';
  }
  const cell = (row: ShownRow, set: SetName): HTMLElement =>
    create('td', { className: symbolOf(row, set) === '●' ? 'must' : '' }, symbolOf(row, set));
  const distinguishing = rows.filter((row) => sets.some((set) => symbolOf(row, set) !== '○'));
  const className = sets.length > MOST_SET_COLUMNS ? 'upright' : '';
  const head = sets.map(({ name }) => create('th', { className }, create('span', {}, setLabel(name))));
  return create(
    'div',
    {},
    table(
      'grid',
      [create('th', {}, 'Parameter'), ...head],
      distinguishing.map((row) => [create('th', {}, linkTo(row)), ...sets.map((set) => cell(row, set))]),
    ),
    create(
      'p',
      { className: 'note' },
      '● mandatory, ○ optional. Parameters go together only if they share a set. Those left out are optional in every set.',
    ),
  );
}
