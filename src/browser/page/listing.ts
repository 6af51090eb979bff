import { groupCommands } from '../../../generator/core/model/names.ts';
import { textFilter } from '../../../generator/core/model/wildcard.ts';
import { count } from '../../../generator/core/model/wording.ts';
import { all, create } from './elements.ts';
import { saveChoices, savedChoice } from './view-state.ts';

/** The filter over a list of modules, commands or aliases, and for commands the choice of noun or verb. */
export function startListing(): void {
  const form = document.querySelector<HTMLFormElement>('#listing-controls');
  const listing = document.getElementById('listing');
  if (!form || !listing) return;
  const filter = form.elements.namedItem('filter') as HTMLInputElement;
  const grouping = form.elements.namedItem('by') as RadioNodeList | null;
  const items = all('section > ul > li, tbody > tr', listing).map((element) => ({
    element,
    name: element.firstElementChild?.textContent ?? '',
    texts: all(':scope > *, .aliases code', element).map(({ textContent }) => textContent),
  }));
  let groupedBy = 'noun';

  function regroup(by: 'noun' | 'verb'): void {
    groupedBy = by;
    listing?.replaceChildren(
      ...groupCommands(items, by).map(({ name, commands }) =>
        create('section', {}, create('h3', {}, name), create('ul', {}, ...commands.map(({ element }) => element))),
      ),
    );
  }

  const update = (): void => {
    const by = grouping?.value === 'verb' ? 'verb' : 'noun';
    if (by !== groupedBy) regroup(by);
    const matches = textFilter(filter.value.trim());
    for (const { element, texts } of items) element.hidden = !texts.some(matches);
    for (const group of all('section', listing)) group.hidden = !group.querySelector('li:not([hidden])');
    const shown = items.filter(({ element }) => !element.hidden).length;
    (form.querySelector('output') as HTMLOutputElement).value = filter.value ? count(shown, 'match', 'matches') : '';
    saveChoices({ filter: filter.value, by: by === 'verb' ? by : '' });
  };

  filter.value = savedChoice('filter');
  if (grouping) grouping.value = savedChoice('by') === 'verb' ? 'verb' : 'noun';
  form.addEventListener('input', update);
  form.addEventListener('submit', (event) => event.preventDefault());
  update();
}
