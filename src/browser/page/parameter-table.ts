import { COLUMNS, columnNamed, viewRows } from '../../../generator/core/binding/parameter-table.ts';
import { sameName } from '../../../generator/core/model/names.ts';
import type { SetData, TableData } from '../../markup/table-data.ts';
import { all, create } from './elements.ts';
import { startProviderSwitch } from './provider-switch.ts';
import { commonRow, readRow, rowInSet } from './table-rows.ts';
import { saveChoices, savedChoice } from './view-state.ts';

const checkbox = (name: string, checked: boolean): HTMLInputElement =>
  create('input', { type: 'checkbox', name, checked });

function enhance(table: HTMLTableElement, form: HTMLElement, data: TableData): void {
  const body = table.tBodies[0] as HTMLTableSectionElement;
  const headings = all('thead th', table);
  const printed = [...body.rows].map((row) => readRow(row));
  const commonRows = data.common.map(commonRow);
  let sets = data.views[0] as SetData[];
  let set = savedChoice('set');
  let sort = columnNamed(savedChoice('sort'));
  let descending = sort !== undefined && savedChoice('order') === 'descending';

  const setList = create('select', { name: 'set', ariaLabel: 'Parameter set' });
  const filter = create('input', { type: 'search', name: 'filter', value: savedChoice('filter') });
  Object.assign(filter, { placeholder: 'Filter: path, *name', ariaLabel: 'Filter parameters', autocomplete: 'off' });
  const mandatory = checkbox('mandatory', savedChoice('mandatory') === 'yes');
  const common = checkbox('common', savedChoice('common') === 'yes');
  const hidden = checkbox('hidden', savedChoice('hidden') !== 'no');
  const status = create('output', { className: 'note' });
  form.append(setList, filter, create('label', {}, mandatory, 'Mandatory only'));
  if (commonRows.length > 0) form.append(create('label', {}, common, 'Common'));
  if (printed.some((row) => row.hidden)) form.append(create('label', {}, hidden, 'Hidden and obsolete'));
  form.append(status);

  function update(): void {
    const [label, members] = sets[setList.selectedIndex] as SetData;
    const rows = [...members.map((member) => rowInSet(printed, member)), ...(common.checked ? commonRows : [])];
    const view = { filter: filter.value, mandatory: mandatory.checked, common: true, hidden: hidden.checked };
    const shown = viewRows(rows, { ...view, sort, descending });
    body.replaceChildren(...shown.map(({ element }) => element));
    status.value = shown.length < rows.length ? `${shown.length} of ${rows.length} shown` : '';
    for (const [column, heading] of headings.entries()) {
      heading.ariaSort = COLUMNS[column]?.key === sort ? (descending ? 'descending' : 'ascending') : null;
    }
    saveChoices({
      set: label,
      filter: filter.value,
      mandatory: mandatory.checked ? 'yes' : '',
      common: common.checked ? 'yes' : '',
      hidden: hidden.checked ? '' : 'no',
      sort: sort ?? '',
      order: descending ? 'descending' : '',
    });
  }

  function showProvider(): void {
    const [, view = 0] = data.providers.find(([name]) => name === document.documentElement.dataset.provider) ?? [];
    sets = data.views[view] as SetData[];
    setList.replaceChildren(...sets.map(([label]) => new Option(label || 'All sets', label)));
    setList.value = sets.find(([label]) => sameName(label, set))?.[0] ?? '';
    setList.hidden = sets.length === 1;
    update();
  }

  for (const [column, { key, label }] of COLUMNS.entries()) {
    const button = create('button', { type: 'button' }, label);
    headings[column]?.replaceChildren(button);
    // Ascending, descending, and back to the command's own order.
    button.addEventListener('click', () => {
      [sort, descending] = sort !== key ? [key, false] : descending ? [undefined, false] : [key, true];
      update();
    });
  }
  form.addEventListener('input', () => {
    set = setList.value;
    update();
  });
  form.addEventListener('submit', (event) => event.preventDefault());
  document.addEventListener('atlas:provider', showProvider);
  showProvider();
}

export function startParameterTable(): void {
  const table = document.querySelector<HTMLTableElement>('table#parameter-table');
  const form = document.getElementById('table-controls');
  if (!table || !form) return;
  const data: TableData = JSON.parse(document.getElementById('table-data')?.textContent ?? '');
  startProviderSwitch(data.providers.map(([name]) => name));
  enhance(table, form, data);
}
