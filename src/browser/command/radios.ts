import { all, create } from '../elements.ts';

/** The page keeps the choice itself, so the browser is told not to restore it. */
export function radioGroup(label: string, choices: [value: string, text: string][]): HTMLFieldSetElement {
  const radios = choices.map(([value, text]) =>
    create('label', {}, create('input', { type: 'radio', name: label, value, autocomplete: 'off' }), text),
  );
  return create('fieldset', { className: 'switch', ariaLabel: label }, ...radios);
}

export function selectRadio(choices: HTMLElement, value: string): void {
  for (const radio of all<HTMLInputElement>('input', choices)) radio.checked = radio.value === value;
}

export const selectedRadio = (choices: HTMLElement): string =>
  choices.querySelector<HTMLInputElement>(':checked')?.value ?? '';
