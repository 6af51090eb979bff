import type { ColumnKey } from '../../../generator/core/binding/parameter-table.ts';
import { columnNamed, viewRows } from '../../../generator/core/binding/parameter-table.ts';
import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import { membershipIn, setLabel } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { sameName } from '../../../generator/core/model/names.ts';
import type { PackedForm } from '../../../generator/views/builder/fields.ts';
import { bindingTags } from '../../../generator/views/tags.ts';
import { all, byId, create } from '../elements.ts';
import { onJump, targetOfAddress } from '../page/folds.ts';
import { saveChoices, savedChoice } from '../view-state.ts';
import type { Row } from './rows.ts';
import { inSets, tagsOf } from './rows.ts';
import { columnsTable, setGrid } from './tables.ts';

/** The state of the controls above the list of parameters. It dispatches `change` after each update. */
export interface ParameterList extends EventTarget {
  provider: string;
  /** The parameter sets of the chosen provider. */
  sets: SetName[];
  picked?: SetName;
  /** Opens these rows, and resets any filter that hides them. */
  reveal(rows: Row[]): void;
}

const VIEWS = { '': 'List', table: 'All columns', grid: 'Which go together' };

function radioGroup(label: string, choices: [value: string, text: string][]): HTMLFieldSetElement {
  const radios = choices.map(([value, text]) =>
    create('label', {}, create('input', { type: 'radio', name: label, value }), text),
  );
  return create('fieldset', { className: 'switch', ariaLabel: label }, ...radios);
}

function selectRadio(choices: HTMLElement, value: string): void {
  for (const radio of all<HTMLInputElement>('input', choices)) radio.checked = radio.value === value;
}

const selectedRadio = (choices: HTMLElement): string =>
  choices.querySelector<HTMLInputElement>(':checked')?.value ?? '';
const checkBox = (name: string, checked: boolean): HTMLInputElement =>
  create('input', { type: 'checkbox', name, checked });

/**
 * Adds the controls for set, provider, filter and view above the list of parameters. Their state is kept in the URL.
 */
export function startParameterList(data: PackedForm, rows: Row[]): ParameterList {
  const form = byId('table-controls');
  const listElement = byId('each-parameter');
  const tableHolder = create('div', { id: 'parameter-table' });
  byId('parameter-table').replaceWith(tableHolder);
  const providers = (data.providers ?? []).map(([name]) => name);
  const providerList = create(
    'select',
    { ariaLabel: 'Provider of the list' },
    ...providers.map((name) => new Option(name, name)),
  );
  const providerSwitch = radioGroup(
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
  const mandatory = checkBox('mandatory', savedChoice('mandatory') === 'yes');
  const common = checkBox('common', savedChoice('common') === 'yes');
  const hidden = checkBox('hidden', savedChoice('hidden') !== 'no');
  const views = radioGroup(
    'View',
    Object.entries(VIEWS).filter(([view]) => view !== 'grid' || data.sets.length > 1),
  );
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
        filter.value = '';
        mandatory.checked = false;
        hidden.checked = true;
        common.checked ||= !!field.common;
        if (list.picked && !membershipIn(field, list.picked.name)) set = '';
        if (field.providers && !field.providers.includes(list.provider))
          providerList.value = field.providers[0] as string;
      }
      selectRadio(views, '');
      update();
    },
  });

  function sortBy(column: ColumnKey): void {
    // Ascending, descending, and back to the list's own order.
    if (sort !== column) {
      sort = column;
      descending = false;
    } else if (descending) {
      sort = undefined;
      descending = false;
    } else descending = true;
    update();
    tableHolder.querySelector<HTMLElement>(`[name="${column}"]`)?.focus();
  }

  function showProvider(): void {
    const provider = providerList.value;
    if (provider === list.provider && list.sets.length > 0) return;
    const own = data.providers?.[providerList.selectedIndex]?.[1];
    list.provider = provider;
    list.sets = data.sets
      .filter((_, index) => own?.includes(index) ?? true)
      .map((name) => ({ name, default: name === data.default }));
    setList.replaceChildren(new Option('All sets', ''), ...list.sets.map(({ name }) => new Option(setLabel(name))));
    setList.hidden = list.sets.length < 2;
    selectRadio(providerSwitch, provider);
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
    const view = selectedRadio(views);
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
      element.querySelector('summary > :last-child > span')?.replaceChildren(...tagsOf(bindingTags(own)));
    }
    listElement.hidden = view !== '';
    if (view === 'table') tableHolder.replaceChildren(columnsTable(shown, { sort, descending }, sortBy));
    else if (view === 'grid') tableHolder.replaceChildren(setGrid(shown, sets));
    else tableHolder.replaceChildren();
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
      selectRadio(views, 'table');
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
  selectRadio(views, sort ? 'table' : savedChoice('view'));
  if (!selectedRadio(views)) selectRadio(views, '');

  providerSwitch.addEventListener('input', () => {
    providerList.value = selectedRadio(providerSwitch);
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
