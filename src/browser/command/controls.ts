import { sameName } from '../../../generator/core/model/names.ts';
import { type Field, takesTypedText } from '../../../generator/views/builder/fields.ts';
import { create } from '../elements.ts';

/** The input for a parameter's value: a menu, check boxes or text boxes. */
export interface Control {
  element: HTMLElement;
  /** The values that the reader has entered. */
  texts(): string[];
  fill(texts: string[]): void;
}

const PLACEHOLDERS: Partial<Record<Field['kind'], string>> = {
  table: 'key = value',
  script: '{ code }',
  duration: '30s, 5m or 01:30:00',
  date: 'yyyy-mm-dd',
};
// A longer list of check boxes scrolls, or it would take more room than the rest of the form.
const MOST_BOXES_IN_VIEW = 12;

const indexIn = (values: string[], text: string): number =>
  values.includes(text) ? values.indexOf(text) : values.findIndex((value) => sameName(value, text));

// Options are read by index, because the DOM trims and collapses the white space in a value.
function menu(name: string, values: string[]): Control {
  const options = ['', ...values.map((value) => value.trim() || `'${value}'`)].map((label) => new Option(label));
  const element = create('select', { ariaLabel: `-${name} value`, autocomplete: 'off' }, ...options);
  const fill = ([text]: string[]): void => {
    element.selectedIndex = text === undefined ? 0 : indexIn(values, text) + 1;
  };
  return { element, fill, texts: () => values.filter((_, index) => index + 1 === element.selectedIndex) };
}

function checkBoxes(name: string, values: string[]): Control {
  const inputs = values.map(() => create('input', { type: 'checkbox', autocomplete: 'off' }));
  const element = create(
    'div',
    { role: 'group', ariaLabel: `-${name} values`, className: 'builder-boxes' },
    ...inputs.map((input, index) => create('label', {}, input, values[index]?.trim() || `'${values[index]}'`)),
  );
  element.classList.toggle('builder-many', values.length > MOST_BOXES_IN_VIEW);
  // The order of a list can matter, so values stay in the order in which they were ticked or loaded.
  let ticked: number[] = [];
  element.addEventListener('input', () => {
    ticked = [...new Set([...ticked, ...inputs.keys()])].filter((index) => inputs[index]?.checked);
  });
  const fill = (texts: string[]): void => {
    ticked = texts.map((text) => indexIn(values, text)).filter((index) => index >= 0);
    for (const [index, input] of inputs.entries()) input.checked = ticked.includes(index);
  };
  return { element, fill, texts: () => ticked.flatMap((index) => values[index] ?? []) };
}

/** Text boxes, each for one value or several. A list always ends in an empty box, for the next value. */
function textBoxes(field: Field, id: string): Control {
  const { name, kind, suggestions } = field;
  const element = create('div', { className: 'builder-texts' });
  const inputs: (HTMLInputElement | HTMLTextAreaElement)[] = [];
  if (suggestions) element.append(create('datalist', { id }, ...suggestions.map((value) => new Option('', value))));

  function add(value = ''): void {
    // Only a text area keeps line breaks, and only an input offers suggestions.
    const input = suggestions || /integer|number/.test(kind) ? create('input') : create('textarea', { rows: 1 });
    if (suggestions) input.setAttribute('list', id);
    const later = inputs.length > 0;
    Object.assign(input, {
      ariaLabel: `-${name} value${later ? ` ${inputs.length + 1}` : ''}`,
      placeholder: later ? 'another value' : (PLACEHOLDERS[kind] ?? field.default ?? ''),
      value,
      autocomplete: 'off',
      spellcheck: false,
      autocapitalize: 'off',
    });
    inputs.push(input);
    element.append(input);
  }

  /** Whether the list ends in two empty boxes, and the reader is not in the last. */
  function hasSurplusBox(): boolean {
    const [beforeLast, last] = inputs.slice(-2);
    return last !== undefined && !last.value && !last.matches(':focus') && !beforeLast?.value;
  }

  add();
  element.addEventListener('input', () => {
    if (field.list && inputs.at(-1)?.value) add();
    while (hasSurplusBox()) inputs.pop()?.remove();
  });
  function fill(texts: string[]): void {
    for (const input of inputs.splice(0)) input.remove();
    for (const text of field.list || texts.length === 0 ? [...texts, ''] : texts) add(text);
  }
  return { element, fill, texts: () => inputs.map(({ value }) => value).filter(Boolean) };
}

/** Undefined for a parameter that takes no value here: a switch, or one that the command prompts for. */
export function controlFor(field: Field, id: string): Control | undefined {
  const { name, kind, list, flags, values = kind === 'bool' ? ['$true', '$false'] : undefined } = field;
  if (values) return (list || flags ? checkBoxes : menu)(name, values);
  return takesTypedText(field) ? textBoxes(field, id) : undefined;
}
