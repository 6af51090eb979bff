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

/** Every column that says something of these rows. A click on a heading calls `sortBy`. */
export function columnsTable(
  rows: ShownRow[],
  { sort, descending }: TableView,
  sortBy: (column: ColumnKey) => void,
): HTMLElement {
  const columns = COLUMNS.filter(({ key }, at) => at < 2 || key === sort || rows.some(({ cells }) => cells[key]));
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

/** Parameters by sets. Those that are optional in every set exclude nothing, and are left out. */
export function setGrid(rows: ShownRow[], sets: SetName[]): HTMLElement {
  const markOf = ({ field }: ShownRow, { name }: SetName): string =>
    ['○', '●'][Number(membershipIn(field, name)?.mandatory)] ?? '';
  const cell = (row: ShownRow, set: SetName): HTMLElement =>
    create('td', { className: markOf(row, set) === '●' ? 'must' : '' }, markOf(row, set));
  const telling = rows.filter((row) => sets.some((set) => markOf(row, set) !== '○'));
  const className = sets.length > MOST_SET_COLUMNS ? 'upright' : '';
  const head = sets.map(({ name }) => create('th', { className }, create('span', {}, setLabel(name))));
  return create(
    'div',
    {},
    table(
      'grid',
      [create('th', {}, 'Parameter'), ...head],
      telling.map((row) => [create('th', {}, linkTo(row)), ...sets.map((set) => cell(row, set))]),
    ),
    create(
      'p',
      { className: 'note' },
      '● mandatory, ○ optional. Parameters go together only if they share a set. Those left out are optional in every set.',
    ),
  );
}
