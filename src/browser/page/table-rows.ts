import { COLUMNS, type TableRow } from '../../../generator/core/binding/parameter-table.ts';
import { parameterFragment, SITE_PAGES } from '../../../generator/core/model/urls.ts';
import { type RowData, SET_COLUMNS, type TableData } from '../../markup/table-data.ts';
import { create } from './elements.ts';

export interface PageRow extends TableRow {
  element: HTMLTableRowElement;
}

export function readRow(element: HTMLTableRowElement, common = false): PageRow {
  const texts = [...element.cells].map(({ textContent }) => textContent);
  texts[0] = element.querySelector('a')?.textContent.slice(1) ?? '';
  const cells = Object.fromEntries(COLUMNS.map(({ key }, column) => [key, texts[column]])) as TableRow['cells'];
  // One choice shows both the hidden and the obsolete, so the page does not tell them apart.
  return { element, cells, common, hidden: element.classList.contains('retired'), obsolete: false };
}

export function commonRow([name, type, aliases, shortestLength]: TableData['common'][number]): PageRow {
  const cells: Partial<TableRow['cells']> = { type, aliases, shortest: name.slice(0, shortestLength) };
  const href = document.documentElement.dataset.root + SITE_PAGES.commonParameters + parameterFragment(name);
  const heading = create('th', {}, create('a', { href }, `-${name}`), ' ', create('small', {}, 'common'));
  return readRow(
    create('tr', {}, heading, ...COLUMNS.slice(1).map(({ key }) => create('td', {}, cells[key] ?? ''))),
    true,
  );
}

/** A printed row as it is in one set. */
export function rowInSet(printed: PageRow[], data: RowData): PageRow {
  const [number, ...own] = typeof data === 'number' ? [data] : data;
  const row = printed[number] as PageRow;
  const cells = { ...row.cells };
  for (const [at, key] of SET_COLUMNS.entries()) {
    cells[key] = own[at] ?? cells[key];
    row.element.cells[COLUMNS.findIndex((column) => column.key === key)]?.replaceChildren(cells[key]);
  }
  return { ...row, cells };
}
