import type { Answer, Field, ReadAs } from '../../../generator/views/builder/fields.ts';
import { takesTypedText } from '../../../generator/views/builder/fields.ts';
import { describeValues, valuesOf } from '../../../generator/views/builder/values.ts';
import { all, create } from '../elements.ts';
import { controlFor } from './controls.ts';
import type { Row } from './rows.ts';

export type Input = Omit<Answer, 'field'>;

export interface FieldState {
  /** Why the parameter cannot be chosen. Empty if it can. */
  excluded: string;
  needed: boolean;
  problem: string;
  /** The value is a path with square brackets, and the command has -LiteralPath. */
  hasBrackets: boolean;
}

/** The builder's part of a parameter's row. */
export interface FieldRow {
  field: Field;
  /** Undefined while the parameter is not chosen. */
  answer(): Answer | undefined;
  /** Sets the parameter's values. Without `input`, it deselects the parameter. */
  fill(input?: Input): void;
  show(state: FieldState): void;
  isExcluded(): boolean;
  focus(): void;
  remove(): void;
}

const READINGS: Record<ReadAs, string> = { auto: 'Auto-detect', text: 'Exact text', code: 'Code' };

function hintFor({ kind, suggestions }: Field): string {
  if (kind === 'credential' || kind === 'secret') return 'The command asks for it when you run it.';
  return suggestions ? 'Pick a suggestion, or type any value.' : '';
}

// Every control has `autocomplete` off. After Back, a browser would otherwise restore values by their order on the
// page, and so into other parameters.
export function addField({ field, element: row }: Row, index: number, useLiteralPath: () => void): FieldRow {
  const { name, kind } = field;
  const id = `builder-${index}`;
  const isTyped = takesTypedText(field);
  const control = controlFor(field, `${id}-list`);
  const useBox = create('input', { type: 'checkbox', ariaLabel: `Use -${name}`, autocomplete: 'off' });
  const stateTag = create('span', { className: 'tag', hidden: true });
  const note = create('small', { id });
  const readAs = create(
    'select',
    { className: 'builder-reading', ariaLabel: `Read -${name} as`, autocomplete: 'off' },
    ...Object.entries(READINGS).map(([value, label]) => new Option(label, value)),
  );
  const bracketsNote = create(
    'small',
    { className: 'builder-brackets', hidden: true },
    `In -${name}, [ and ] are wildcards. If they are part of the name, `,
    create('button', { type: 'button', className: 'plain', onclick: useLiteralPath }, 'use -LiteralPath'),
    '.',
  );
  const element = create(
    'fieldset',
    { className: 'builder-field', name },
    create('label', {}, useBox, control && kind !== 'switch' ? 'Your value' : 'Use it'),
    control?.element,
    isTyped && readAs,
    note,
    isTyped && bracketsNote,
  );
  control?.element.addEventListener('input', () => {
    useBox.checked = control.texts().length > 0;
  });
  row.lastElementChild?.append(element);
  row.querySelector('summary > :last-child')?.append(' ', stateTag);

  const answer = (): Answer | undefined =>
    useBox.checked ? { field, texts: control?.texts() ?? [], readAs: readAs.value as ReadAs } : undefined;

  function noteFor(problem: string): string {
    const given = answer();
    if (!given || !isTyped) return problem || hintFor(field);
    if (given.texts.length > 0) return problem || describeValues(valuesOf(given));
    return kind === 'text' && !field.filled && problem ? `${problem} For an empty string, type ''.` : problem;
  }

  return {
    field,
    answer,
    fill(input) {
      control?.fill(input?.texts ?? []);
      useBox.checked = input !== undefined;
      readAs.value = input?.readAs ?? 'auto';
    },
    show({ excluded, needed, problem, hasBrackets }) {
      element.disabled = excluded !== '';
      row.classList.toggle('excluded', element.disabled);
      let tag = { text: useBox.checked && !excluded ? 'used' : '', tone: 'good' };
      if (problem) tag = { text: 'check', tone: 'danger' };
      else if (needed) tag = { text: 'needed', tone: 'needed' };
      const { text, tone } = tag;
      Object.assign(stateTag, { textContent: text, className: `tag solid ${tone}`, hidden: !text });
      Object.assign(note, { textContent: excluded || noteFor(problem), className: problem && 'wrong' });
      bracketsNote.hidden = !hasBrackets;
      for (const input of all('input,textarea,select', element)) {
        input.setAttribute('aria-describedby', id);
        input.ariaInvalid = problem && input !== readAs && !input.matches('[type=checkbox]') ? 'true' : null;
      }
    },
    isExcluded: () => element.disabled,
    focus() {
      const firstInput = all('input,textarea,select', element)[control && kind !== 'switch' ? 1 : 0];
      firstInput?.focus({ preventScroll: true });
      row.scrollIntoView();
      // The field ends its row, which may be taller than the window.
      element.scrollIntoView({ block: 'nearest' });
    },
    remove() {
      element.remove();
      stateTag.remove();
    },
  };
}
