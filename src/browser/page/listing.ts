import type { Grouping } from '../../../generator/core/model/names.ts';
import { groupCommands } from '../../../generator/core/model/names.ts';
import { textFilter } from '../../../generator/core/model/wildcard.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { all, create } from '../elements.ts';
import { saveChoices, savedChoice } from '../view-state.ts';

declare const atlasSynopses: [name: string, synopsis: string][];

/** The groups of a large module open when a filter leaves at most this many commands. */
const MOST_OPENED = 300;

/** The filter over a list of modules, commands or aliases, and for commands the choice of how to group them. */
export function startListing(): void {
  const form = document.querySelector<HTMLFormElement>('#listing-controls');
  const listing = document.getElementById('listing');
  if (!form || !listing) return;
  const filter = form.elements.namedItem('filter') as HTMLInputElement;
  const grouping = form.elements.namedItem('by') as RadioNodeList | null;
  const items = all('ul > li, tbody > tr', listing).map((element) => ({
    element,
    originalList: element.parentElement as HTMLElement,
    name: element.firstElementChild?.textContent ?? '',
    texts: all(':scope > *, .aliases code', element).map(({ textContent }) => textContent),
  }));
  const { synopses } = listing.dataset;
  const originalGroups = [...listing.children];
  const defaultGrouping = form.querySelector<HTMLInputElement>('[checked]')?.value ?? '';
  let groupedBy = defaultGrouping;
  let synopsesRequested = false;

  function loadSynopses(): void {
    if (synopsesRequested || !synopses) return;
    synopsesRequested = true;
    const onload = (): void => {
      const byName = new Map(atlasSynopses);
      for (const { element, name, texts } of items) {
        const synopsis = byName.get(name);
        if (!synopsis) continue;
        texts.push(synopsis);
        element.append(create('p', {}, synopsis));
      }
      update();
    };
    document.head.append(create('script', { src: synopses, onload }));
  }

  function regroup(by: string): void {
    groupedBy = by;
    if (by === defaultGrouping) {
      for (const { element, originalList } of items) originalList.append(element);
      listing?.replaceChildren(...originalGroups);
      return;
    }
    const groups = groupCommands(items, by as Grouping, Boolean(synopses) && by === 'noun').map(({ name, commands }) =>
      create(
        synopses ? 'details' : 'section',
        {},
        create(synopses ? 'summary' : 'h3', {}, name),
        create('ul', {}, ...commands.map(({ element }) => element)),
      ),
    );
    listing?.replaceChildren(...groups);
  }

  const update = (): void => {
    const by = grouping?.value ?? defaultGrouping;
    if (by !== groupedBy) regroup(by);
    const matches = textFilter(filter.value.trim());
    for (const { element, texts } of items) element.hidden = !texts.some(matches);
    const shown = items.filter(({ element }) => !element.hidden).length;
    for (const group of all('section, details', listing)) {
      group.hidden = !group.querySelector('li:not([hidden])');
      if (synopses && filter.value) group.toggleAttribute('open', shown <= MOST_OPENED);
    }
    if (filter.value) loadSynopses();
    (form.querySelector('output') as HTMLOutputElement).value = filter.value ? count(shown, 'match', 'matches') : '';
    saveChoices({ filter: filter.value, by: by === defaultGrouping ? '' : by });
  };

  filter.value = savedChoice('filter');
  if (grouping) grouping.value = savedChoice('by') || defaultGrouping;
  listing.addEventListener('toggle', loadSynopses, true);
  form.addEventListener('input', update);
  form.addEventListener('submit', (event) => event.preventDefault());
  update();
}
