import type { Answer, Field } from '../../../generator/views/builder/fields.ts';
import { isTyped } from '../../../generator/views/builder/fields.ts';
import { all, create } from '../elements.ts';
import { controlFor } from './controls.ts';
import type { Row } from './rows.ts';
export interface FieldState {
  /** Why it cannot be chosen. */
  excluded: string;
  needed: boolean;
  problem: string;
}

/** The builder's part of a parameter's row. */
export interface FieldRow {
  field: Field;
  /** Undefined while the parameter is not chosen. */
  answer(): Answer | undefined;
  /** Without `texts`, it is no longer chosen. */
  fill(texts?: string[]): void;
  show(state: FieldState): void;
}

export function addField({ field, element: row }: Row, index: number): FieldRow {
  const { name, kind, suggestions } = field;
  const id = `builder-${index}`;
  const control = controlFor(field, `${id}-list`);
  const box = create('input', { type: 'checkbox', ariaLabel: `Use -${name}` });
  const mark = create('span', { className: 'tag', hidden: true });
  const note = create('small', { id });
  const asCode = create('input', { type: 'checkbox', ariaLabel: `-${name} is code`, checked: !!field.object });
  const element = create(
    'fieldset',
    { className: 'builder-field', name },
    create('label', {}, box, control && kind !== 'switch' ? 'Your value' : 'Use it'),
    control?.element ?? '',
    isTyped(field) ? create('label', { title: 'Write it unquoted, as in $session or Get-Date' }, asCode, 'code') : '',
    note,
  );
  const hint = /credential|secret/.test(kind)
    ? 'The command asks for it when you run it.'
    : suggestions
      ? 'Pick a suggestion, or type any value.'
      : '';
  control?.element.addEventListener('input', () => {
    box.checked = control.texts().length > 0;
  });
  row.lastElementChild?.append(element);
  row.querySelector('summary > :last-child')?.append(' ', mark);

  return {
    field,
    answer() {
      if (!box.checked) return undefined;
      const texts = control?.texts() ?? [];
      // A ticked box beside an empty field is the way to say "an empty string".
      return { field, texts: texts.length === 0 && isTyped(field) ? [''] : texts, code: asCode.checked };
    },
    fill(texts) {
      control?.fill(texts ?? []);
      box.checked = texts !== undefined;
      asCode.checked = !texts && !!field.object;
    },
    show({ excluded, needed, problem }) {
      element.disabled = excluded !== '';
      row.classList.toggle('excluded', element.disabled);
      const [text, tone] = problem
        ? ['check', 'danger']
        : needed
          ? ['needed', 'needed']
          : [box.checked && !excluded ? 'used' : '', 'good'];
      Object.assign(mark, { textContent: text, className: `tag solid ${tone}`, hidden: !text });
      Object.assign(note, { textContent: excluded || problem || hint, className: problem && 'wrong' });
      for (const input of all('input,textarea,select', element)) {
        input.setAttribute('aria-describedby', id);
        input.ariaInvalid = problem && !input.matches('[type=checkbox]') ? 'true' : null;
      }
    },
  };
}
