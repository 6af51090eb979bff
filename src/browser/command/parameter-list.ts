import type { ColumnKey } from '../../../generator/core/binding/parameter-table.ts';
import { columnNamed, viewRows } from '../../../generator/core/binding/parameter-table.ts';
import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import { membershipIn, setLabel } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { sameName } from '../../../generator/core/model/names.ts';
import { textFilter } from '../../../generator/core/model/wildcard.ts';
import type { Field, PackedForm } from '../../../generator/views/builder/fields.ts';
import { formOnMachine, machinesOfForm, setsInProvider } from '../../../generator/views/builder/fields.ts';
import { bindingTags } from '../../../generator/views/tags.ts';
import { all, byId, create } from '../elements.ts';
import { onJump, targetOfAddress } from '../page/folds.ts';
import { isReturning, onReturn, saveChoices, savedChoice } from '../view-state.ts';
import { addLocationChoice, type CommandLocation } from './location-choice.ts';
import { radioGroup, selectedRadio, selectRadio } from './radios.ts';
import type { Row } from './rows.ts';
import { inSets, tagsOf } from './rows.ts';
import { columnsTable, setGrid } from './tables.ts';

/** The state of the controls above the list of parameters. It dispatches `change` after each update. */
export interface ParameterList extends EventTarget, CommandLocation {
  picked?: SetName;
  chooseMachine(machine: string): void;
  /** Opens these rows, and resets any filter that hides them. */
  reveal(rows: Row[]): void;
}

const VIEWS = { '': 'List', table: 'All columns', grid: 'Which go together' };

const checkBox = (name: string): HTMLInputElement => create('input', { type: 'checkbox', name });

/**
 * Adds the controls for set, provider, filter and view above the list of parameters. Their state is kept in the URL.
 */
export function startParameterList(data: PackedForm, rows: Row[]): ParameterList {
  const form = byId('table-controls');
  const listElement = byId('each-parameter');
  const helpOnlyRows = all<HTMLDetailsElement>('#only-in-help > details');
  const tableHolder = create('div', { id: 'parameter-table' });
  byId('parameter-table').replaceWith(tableHolder);
  const locations = addLocationChoice(data, chooseLocation);
  const setList = create('select', { name: 'set', ariaLabel: 'Parameter set' });
  const filter = create('input', {
    type: 'search',
    name: 'filter',
    placeholder: 'Filter',
    ariaLabel: 'Filter parameters',
  });
  const mandatory = checkBox('mandatory');
  const common = checkBox('common');
  const hidden = checkBox('hidden');
  const views = radioGroup(
    'View',
    Object.entries(VIEWS).filter(([view]) => view !== 'grid' || data.sets.length > 1),
  );
  const status = create('output', { className: 'note' });
  let set = '';
  let sort: ColumnKey | undefined;
  let descending = false;
  /** The provider whose sets `setList` offers. */
  let listedProvider: string | undefined;

  const list: ParameterList = Object.assign(new EventTarget(), {
    machine: '',
    provider: '',
    chooseMachine: (machine: string): void => chooseLocation({ machine }),
    reveal(wanted: Row[]): void {
      for (const { field, element } of wanted) {
        element.open = true;
        if (!element.hidden) continue;
        resetFilters();
        common.checked ||= !!field.common;
        if (list.picked && !membershipIn(field, list.picked.name)) set = '';
        if (field.providers && !field.providers.includes(list.provider)) chooseProviderOf(field);
      }
      selectRadio(views, '');
      update();
    },
  });

  function resetFilters(): void {
    filter.value = '';
    mandatory.checked = false;
    hidden.checked = true;
  }

  function chooseProviderOf({ name, providers = [] }: Field): void {
    const hasField = (machine: string): boolean => formOnMachine(data, machine).fields.some(([own]) => own === name);
    list.machine = [list.machine, ...machinesOfForm(data)].find(hasField) ?? '';
    list.provider = providers[0] ?? '';
  }

  function chooseLocation(change: Partial<CommandLocation>): void {
    Object.assign(list, change);
    update();
  }

  function readAddress(): void {
    list.machine = savedChoice('machine');
    list.provider = savedChoice('provider');
    set = savedChoice('set');
    filter.value = savedChoice('filter');
    mandatory.checked = savedChoice('mandatory') === 'yes';
    common.checked = savedChoice('common') === 'yes';
    hidden.checked = savedChoice('hidden') !== 'no';
    sort = columnNamed(savedChoice('sort'));
    descending = sort !== undefined && savedChoice('order') === 'descending';
    selectRadio(views, sort ? 'table' : savedChoice('view'));
    if (!selectedRadio(views)) selectRadio(views, '');
    update();
  }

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

  function showSets(): SetName[] {
    const sets = setsInProvider(data, list.provider);
    if (listedProvider !== list.provider)
      setList.replaceChildren(new Option('All sets', ''), ...sets.map(({ name }) => new Option(setLabel(name))));
    listedProvider = list.provider;
    list.picked = sets.length > 1 ? sets.find(({ name }) => sameName(setLabel(name), set)) : undefined;
    setList.hidden = sets.length < 2;
    setList.selectedIndex = sets.indexOf(list.picked as SetName) + 1;
    return sets;
  }

  /** A parameter that only help knows is in no set, and is not known to be mandatory. Returns how many are shown. */
  function filterHelpOnlyRows(): number {
    const matches = textFilter(filter.value.trim().replace(/^-/, ''));
    for (const row of helpOnlyRows) {
      const name = row.querySelector('b')?.textContent.slice(1) ?? '';
      row.hidden = mandatory.checked || list.picked !== undefined || !matches(name);
    }
    return helpOnlyRows.filter((row) => !row.hidden).length;
  }

  function update(): void {
    const { machine, provider } = locations.show(list);
    Object.assign(list, { machine, provider });
    const sets = showSets();
    const { picked } = list;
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
    const shownElements = new Set(shown.map(({ element }) => element));
    for (const { element } of rows) element.hidden = !shownElements.has(element);
    for (const { element, sets: own } of shown)
      element.querySelector('summary > :last-child > span')?.replaceChildren(...tagsOf(bindingTags(own)));
    listElement.hidden = view !== '';
    if (view === 'table') tableHolder.replaceChildren(columnsTable(shown, { sort, descending }, sortBy));
    else if (view === 'grid') tableHolder.replaceChildren(setGrid(shown, sets));
    else tableHolder.replaceChildren();
    const shownCount = shown.length + filterHelpOnlyRows();
    const total = present.length + (picked ? 0 : helpOnlyRows.length);
    status.textContent = shownCount < total ? `${shownCount} of ${total} shown` : '';
    saveChoices({
      machine: machine === locations.first.machine ? '' : machine,
      provider: provider === locations.first.provider ? '' : provider,
      set: picked ? setLabel(picked.name) : '',
      filter: filter.value,
      mandatory: mandatory.checked ? 'yes' : '',
      common: common.checked ? 'yes' : '',
      hidden: hidden.checked ? '' : 'no',
      view,
      sort: (view === 'table' && sort) || '',
      order: view === 'table' && descending ? 'descending' : '',
    });
    list.dispatchEvent(new Event('change'));
  }

  function followAddress(): void {
    if (isReturning()) return;
    const target = targetOfAddress();
    const row = rows.find(({ element }) => element === target);
    if (row) {
      list.reveal([row]);
      row.element.scrollIntoView();
    } else if (target?.matches('#only-in-help > [hidden]')) {
      resetFilters();
      set = '';
      update();
      target.scrollIntoView();
    } else if (target === tableHolder) {
      selectRadio(views, 'table');
      update();
    }
  }

  if (locations.providerList) form.append(locations.providerList);
  form.append(setList, filter, create('label', {}, mandatory, 'Mandatory only'));
  if (data.common) form.append(create('label', {}, common, 'Common'));
  if (rows.some(({ field }) => field.retired)) form.append(create('label', {}, hidden, 'Hidden and obsolete'));
  form.append(status, views);

  form.addEventListener('input', ({ target }) => {
    if (target === setList) set = setList.value;
    update();
  });
  form.addEventListener('submit', (event) => event.preventDefault());
  onJump(followAddress);
  onReturn(readAddress);
  readAddress();
  followAddress();
  return list;
}
