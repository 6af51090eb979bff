import { create } from '../page/elements.ts';
import { ruleText } from './checks.ts';
import { controlFor } from './controls.ts';
import { type Answer, type Field, isTyped } from './fields.ts';

export interface RowState {
  /** Not in the picked set, or not in this provider. */
  absent: boolean;
  /** Why it cannot be chosen. */
  excluded: string;
  needed: boolean;
  problem: string;
}

export interface Row {
  field: Field;
  element: HTMLFieldSetElement;
  /** A lone box, which can stand beside others. */
  compact: boolean;
  /** Undefined while the parameter is not chosen. */
  answer(): Answer | undefined;
  show(state: RowState): void;
}

function hintOf({ kind, rules = [], suggestions }: Field): string {
  if (/credential|secret/.test(kind)) return 'The command asks for it when you run it.';
  return suggestions ? 'Pick a suggestion, or type any value.' : rules.map(ruleText).join(' ');
}

export function createRow(field: Field, index: number): Row {
  const { name, type, kind } = field;
  const id = `builder-${index}`;
  const control = controlFor(field, `${id}-list`);
  const compact = kind === 'switch' && !control;
  const box = create('input', { type: 'checkbox', ariaLabel: `-${name}` });
  const mark = create('span', { className: 'tag', hidden: true }, 'needed');
  const note = create('small', { id });
  const asCode = create('input', { type: 'checkbox', ariaLabel: `-${name} is code`, defaultChecked: !!field.object });
  const element = create(
    'fieldset',
    { className: compact ? 'builder-switch' : 'builder-row', name },
    create('label', {}, box, create('code', {}, `-${name}`), compact ? '' : create('small', {}, type), mark),
    control?.element ?? '',
    isTyped(field)
      ? create('label', { title: 'Write it unquoted, as in $session or Get-Date' }, asCode, create('small', {}, 'code'))
      : '',
    note,
  );
  const hint = hintOf(field);
  control?.element.addEventListener('input', () => {
    box.checked = control.texts().length > 0;
  });

  return {
    field,
    element,
    compact,
    answer() {
      if (!box.checked) return undefined;
      const texts = control?.texts() ?? [];
      // A ticked box beside an empty field is the way to say "an empty string".
      return { field, texts: texts.length === 0 && isTyped(field) ? [''] : texts, code: asCode.checked };
    },
    show({ absent, excluded, needed, problem }) {
      element.hidden = absent;
      element.disabled = excluded !== '';
      element.classList.toggle('builder-wrong', problem !== '');
      mark.hidden = !needed;
      note.textContent = excluded || problem || hint;
      for (const input of [box, ...(control?.element.querySelectorAll('input,textarea') ?? []), control?.element]) {
        if (!input?.matches('input,textarea,select')) continue;
        input.setAttribute('aria-describedby', id);
        input.ariaInvalid = problem && input !== box ? 'true' : null;
      }
    },
  };
}
