import type { Answer, Field } from '../../../generator/views/builder/fields.ts';
import { takesTypedText } from '../../../generator/views/builder/fields.ts';
import { all, create } from '../elements.ts';
import { controlFor } from './controls.ts';
import type { Row } from './rows.ts';

export interface FieldState {
  /** Why the parameter cannot be chosen. Empty if it can. */
  excluded: string;
  needed: boolean;
  problem: string;
}

/** The builder's part of a parameter's row. */
export interface FieldRow {
  field: Field;
  /** Undefined while the parameter is not chosen. */
  answer(): Answer | undefined;
  /** Sets the parameter's values. Without `texts`, it deselects the parameter. */
  fill(texts?: string[]): void;
  show(state: FieldState): void;
}

export function addField({ field, element: row }: Row, index: number): FieldRow {
  const { name, kind, suggestions } = field;
  const id = `builder-${index}`;
  const control = controlFor(field, `${id}-list`);
  const useBox = create('input', { type: 'checkbox', ariaLabel: `Use -${name}` });
  const stateTag = create('span', { className: 'tag', hidden: true });
  const note = create('small', { id });
  const asCode = create('input', { type: 'checkbox', ariaLabel: `-${name} is code`, checked: !!field.object });
  const element = create(
    'fieldset',
    { className: 'builder-field', name },
    create('label', {}, useBox, control && kind !== 'switch' ? 'Your value' : 'Use it'),
    control?.element ?? '',
    takesTypedText(field)
      ? create('label', { title: 'Write it unquoted, as in $session or Get-Date' }, asCode, 'code')
      : '',
    note,
  );
  let hint = '';
  if (kind === 'credential' || kind === 'secret') hint = 'The command asks for it when you run it.';
  else if (suggestions) hint = 'Pick a suggestion, or type any value.';
  control?.element.addEventListener('input', () => {
    useBox.checked = control.texts().length > 0;
  });
  row.lastElementChild?.append(element);
  row.querySelector('summary > :last-child')?.append(' ', stateTag);

  return {
    field,
    answer() {
      if (!useBox.checked) return undefined;
      const texts = control?.texts() ?? [];
      // A ticked box beside an empty field is the way to say "an empty string".
      return { field, texts: texts.length === 0 && takesTypedText(field) ? [''] : texts, code: asCode.checked };
    },
    fill(texts) {
      control?.fill(texts ?? []);
      useBox.checked = texts !== undefined;
      asCode.checked = !texts && !!field.object;
    },
    show({ excluded, needed, problem }) {
      element.disabled = excluded !== '';
      row.classList.toggle('excluded', element.disabled);
      let tag = { text: useBox.checked && !excluded ? 'used' : '', tone: 'good' };
      if (problem) tag = { text: 'check', tone: 'danger' };
      else if (needed) tag = { text: 'needed', tone: 'needed' };
      const { text, tone } = tag;
      Object.assign(stateTag, { textContent: text, className: `tag solid ${tone}`, hidden: !text });
      Object.assign(note, { textContent: excluded || problem || hint, className: problem && 'wrong' });
      for (const input of all('input,textarea,select', element)) {
        input.setAttribute('aria-describedby', id);
        input.ariaInvalid = problem && !input.matches('[type=checkbox]') ? 'true' : null;
      }
    },
  };
}
