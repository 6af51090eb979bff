import { sameName } from '../../../generator/core/model/names.ts';
import type { PackedForm } from '../../../generator/views/builder/fields.ts';
import { formOnMachine, machinesOfForm } from '../../../generator/views/builder/fields.ts';
import { all, create } from '../elements.ts';
import { radioGroup, selectedRadio, selectRadio } from './radios.ts';

/** Where the command runs. Each is empty if the command is the same everywhere. */
export interface CommandLocation {
  machine: string;
  provider: string;
}

export interface LocationChoice {
  /** The menu of providers, for the controls above the list. Absent if the command is the same in all. */
  providerList?: HTMLSelectElement;
  /** The machine and the provider that the page starts with. */
  first: CommandLocation;
  /** Shows the syntax of the wanted location, or of the nearest that exists, and returns that location. */
  show(wanted: CommandLocation): CommandLocation;
}

const providersOf = ({ providers = [] }: PackedForm): string[] => providers.map(([name]) => name);
const nearest = (names: string[], wanted: string): string =>
  names.find((name) => sameName(name, wanted)) ?? names[0] ?? '';
const switchOf = (label: string, names: string[]): HTMLElement =>
  radioGroup(
    label,
    names.map((name) => [name, name]),
  );

/** Adds the switches for the machine and the provider above the syntax. */
export function addLocationChoice(
  data: PackedForm,
  choose: (change: Partial<CommandLocation>) => void,
): LocationChoice {
  const machines = machinesOfForm(data);
  const providers = providersOf(data);
  const machineSwitch = switchOf('Machine', machines);
  const providerSwitch = switchOf('Provider', providers);
  const providerList = create(
    'select',
    { ariaLabel: 'Provider of the list' },
    ...providers.map((name) => new Option(name, name)),
  );
  machineSwitch.oninput = () => choose({ machine: selectedRadio(machineSwitch) });
  providerSwitch.oninput = () => choose({ provider: selectedRadio(providerSwitch) });
  providerList.oninput = () => choose({ provider: providerList.value });
  const switches = document.getElementById('provider-switch');
  if (all('[data-machines]').length > 0) switches?.append(create('div', {}, 'Machine', machineSwitch));
  if (all('[data-providers]').length > 0) switches?.append(create('div', {}, 'Provider', providerSwitch));

  function show(wanted: CommandLocation): CommandLocation {
    const machine = nearest(machines, wanted.machine);
    const available = providersOf(formOnMachine(data, machine));
    const provider = nearest(available, wanted.provider);
    selectRadio(machineSwitch, machine);
    selectRadio(providerSwitch, provider);
    providerList.value = provider;
    for (const choice of [...providerList.options, ...all<HTMLInputElement>('input', providerSwitch)])
      choice.disabled = !available.includes(choice.value);
    const lacks = (json: string | undefined, name: string): boolean => !!json && !JSON.parse(json).includes(name);
    for (const variant of all('.variant'))
      variant.hidden = lacks(variant.dataset.machines, machine) || lacks(variant.dataset.providers, provider);
    return { machine, provider };
  }

  const first = { machine: machines[0] ?? '', provider: providers[0] ?? '' };
  return { providerList: providers.length > 0 ? providerList : undefined, first, show };
}
