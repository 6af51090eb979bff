import { sameName } from '../../../generator/core/model/names.ts';
import { all, create } from './elements.ts';
import { saveChoices, savedChoice } from './view-state.ts';

/** Shows the chosen provider's parts of the page, and tells the table and the builder by an `atlas:provider` event. */
export function startProviderSwitch(providers: string[]): void {
  const place = document.getElementById('provider-switch');
  if (!place) return;
  const radios = providers.map((value) => create('input', { type: 'radio', name: 'provider', value }));
  const labels = radios.map((radio) => create('label', {}, radio, radio.value));
  place.append('Provider', create('fieldset', { className: 'switch', ariaLabel: 'Provider' }, ...labels));
  // A second control beside the table, which is too far down to see the first.
  const list = create('select', { ariaLabel: 'Provider of the table' }, ...providers.map((name) => new Option(name)));
  document.getElementById('table-controls')?.prepend(list);

  function choose(wanted: string): void {
    const number = Math.max(
      0,
      providers.findIndex((name) => sameName(name, wanted)),
    );
    const name = providers[number] as string;
    for (const radio of radios) radio.checked = radio.value === name;
    list.selectedIndex = number;
    for (const variant of all('.variant')) {
      variant.classList.toggle('current', variant.dataset.providers?.split(' ').includes(String(number)));
    }
    document.documentElement.dataset.provider = name;
    saveChoices({ provider: number === 0 ? '' : name });
    document.dispatchEvent(new CustomEvent('atlas:provider', { detail: name }));
  }

  for (const control of [...radios, list]) control.addEventListener('change', () => choose(control.value));
  choose(savedChoice('provider'));
}
