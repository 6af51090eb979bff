import type { ColumnKey } from '../../../generator/core/binding/parameter-table.ts';
import { columnNamed, viewRows } from '../../../generator/core/binding/parameter-table.ts';
import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import { membershipIn, setLabel } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { sameName } from '../../../generator/core/model/names.ts';
import type { PackedForm } from '../../../generator/views/builder/fields.ts';
import { bindingMarks } from '../../../generator/views/marks.ts';
import { all, byId, create } from '../elements.ts';
import { onJump, targetOfAddress } from '../page/folds.ts';
import { saveChoices, savedChoice } from '../view-state.ts';
import type { Row } from './rows.ts';
import { inSets, tagsOf } from './rows.ts';
import { columnsTable, setGrid } from './tables.ts';
/** What the reader has chosen above the list. It sends a `change` event. */
export interface ParameterList extends EventTarget {
  provider: string;
  /** Those of the provider. */
  sets: SetName[];
  picked?: SetName;
  /** Lifts whatever keeps these rows out of sight, and opens them. */
  reveal(rows: Row[]): void;
}

const VIEWS = { '': 'List', table: 'All columns', grid: 'Which go together' };

function switchOf(label: string, choices: [value: string, text: string][]): HTMLFieldSetElement {
  const radios = choices.map(([value, text]) =>
    create('label', {}, create('input', { type: 'radio', name: label, value }), text),
  );
  return create('fieldset', { className: 'switch', ariaLabel: label }, ...radios);
}

function check(choices: HTMLElement, value: string): void {
  for (const radio of all<HTMLInputElement>('input', choices)) radio.checked = radio.value === value;
}

const checkedIn = (choices: HTMLElement): string => choices.querySelector<HTMLInputElement>(':checked')?.value ?? '';
const box = (name: string, checked: boolean): HTMLInputElement => create('input', { type: 'checkbox', name, checked });

/** Set, provider, filter and view, which all act on the one list and are kept in the address. */
export function startParameterList(data: PackedForm, rows: Row[]): ParameterList {
  const [form, listed] = [byId('table-controls'), byId('each-parameter')];
  const other = create('div', { id: 'parameter-table' });
  byId('parameter-table').replaceWith(other);
  const providers = (data.providers ?? []).map(([name]) => name);
  const providerList = create(
    'select',
    { ariaLabel: 'Provider of the list' },
    ...providers.map((name) => new Option(name, name)),
  );
  const providerSwitch = switchOf(
    'Provider',
    providers.map((name) => [name, name]),
  );
  const setList = create('select', { name: 'set', ariaLabel: 'Parameter set' });
  const filter = create('input', {
    type: 'search',
    name: 'filter',
    value: savedChoice('filter'),
    placeholder: 'Filter',
    ariaLabel: 'Filter parameters',
    autocomplete: 'off',
  });
  const mandatory = box('mandatory', savedChoice('mandatory') === 'yes');
  const common = box('common', savedChoice('common') === 'yes');
  const hidden = box('hidden', savedChoice('hidden') !== 'no');
  const views = switchOf('View', Object.entries(VIEWS).slice(0, data.sets.length > 1 ? 3 : 2));
  const status = create('output', { className: 'note' });
  let set = savedChoice('set');
  let sort = columnNamed(savedChoice('sort'));
  let descending = sort !== undefined && savedChoice('order') === 'descending';

  const list: ParameterList = Object.assign(new EventTarget(), {
    provider: '',
    sets: [],
    reveal(wanted: Row[]): void {
      for (const { field, element } of wanted) {
        element.open = true;
        if (!element.hidden) continue;
        [filter.value, mandatory.checked, hidden.checked] = ['', false, true];
        common.checked ||= !!field.common;
        if (list.picked && !membershipIn(field, list.picked.name)) set = '';
        if (field.providers && !field.providers.includes(list.provider))
          providerList.value = field.providers[0] as string;
      }
      check(views, '');
      update();
    },
  });

  function sortBy(column: ColumnKey): void {
    // Ascending, descending, and back to the list's own order.
    [sort, descending] = sort !== column ? [column, false] : descending ? [undefined, false] : [column, true];
    update();
    other.querySelector<HTMLElement>(`[name="${column}"]`)?.focus();
  }

  function showProvider(): void {
    const provider = providerList.value;
    if (provider === list.provider && list.sets.length > 0) return;
    const own = data.providers?.[providerList.selectedIndex]?.[1];
    list.provider = provider;
    list.sets = data.sets
      .filter((_, at) => own?.includes(at) ?? true)
      .map((name) => ({ name, default: name === data.default }));
    setList.replaceChildren(new Option('All sets', ''), ...list.sets.map(({ name }) => new Option(setLabel(name))));
    setList.hidden = list.sets.length < 2;
    check(providerSwitch, provider);
    for (const variant of all('[data-providers]'))
      variant.hidden = !JSON.parse(variant.dataset.providers as string).includes(provider);
  }

  function update(): void {
    showProvider();
    const { provider, sets } = list;
    const picked = sets.length > 1 ? sets.find(({ name }) => sameName(setLabel(name), set)) : undefined;
    setList.selectedIndex = sets.indexOf(picked as SetName) + 1;
    const present = rows
      .map((row) => inSets(row, picked ? [picked] : sets))
      .filter(
        (row) =>
          row.sets.length > 0 &&
          existsIn({ providers: row.field.providers ?? [] }, provider) &&
          (common.checked || !row.common),
      );
    const view = checkedIn(views);
    const shown = viewRows(present, {
      filter: filter.value,
      mandatory: mandatory.checked,
      common: true,
      hidden: hidden.checked,
      ...(view === 'table' && { sort, descending }),
    });
    for (const { element } of rows) element.hidden = true;
    for (const { element, sets: own } of shown) {
      element.hidden = false;
      element.querySelector('summary > :last-child > span')?.replaceChildren(...tagsOf(bindingMarks(own)));
    }
    listed.hidden = view !== '';
    other.replaceChildren(
      view === 'table' ? columnsTable(shown, { sort, descending }, sortBy) : view ? setGrid(shown, sets) : '',
    );
    status.textContent = shown.length < present.length ? `${shown.length} of ${present.length} shown` : '';
    saveChoices({
      provider: providerList.selectedIndex > 0 ? provider : '',
      set: picked ? setLabel(picked.name) : '',
      filter: filter.value,
      mandatory: mandatory.checked ? 'yes' : '',
      common: common.checked ? 'yes' : '',
      hidden: hidden.checked ? '' : 'no',
      view,
      sort: (view === 'table' && sort) || '',
      order: view === 'table' && descending ? 'descending' : '',
    });
    list.picked = picked;
    list.dispatchEvent(new Event('change'));
  }

  function followAddress(): void {
    const target = targetOfAddress();
    const row = rows.find(({ element }) => element === target);
    if (row) {
      list.reveal([row]);
      row.element.scrollIntoView();
    } else if (location.hash === '#parameter-table') {
      check(views, 'table');
      update();
    }
  }

  form.append(
    ...(providers.length > 0 ? [providerList] : []),
    setList,
    filter,
    create('label', {}, mandatory, 'Mandatory only'),
  );
  if (data.common) form.append(create('label', {}, common, 'Common'));
  if (rows.some(({ field }) => field.retired)) form.append(create('label', {}, hidden, 'Hidden and obsolete'));
  form.append(status, views);
  document.getElementById('provider-switch')?.append('Provider', providerSwitch);
  providerList.value = providers.find((name) => sameName(name, savedChoice('provider'))) ?? providers[0] ?? '';
  check(views, sort ? 'table' : savedChoice('view'));
  if (!checkedIn(views)) check(views, '');

  providerSwitch.addEventListener('input', () => {
    providerList.value = checkedIn(providerSwitch);
    update();
  });
  form.addEventListener('input', ({ target }) => {
    if (target === setList) set = setList.value;
    update();
  });
  form.addEventListener('submit', (event) => event.preventDefault());
  onJump(followAddress);
  update();
  followAddress();
  return list;
}
