import { membershipIn, type SetName, setLabel, setsLeft } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { create } from '../page/elements.ts';
import { problemOf } from './checks.ts';
import { commandText } from './command-text.ts';
import { createRow, type Row } from './field-row.ts';
import { type Answer, type BuilderData, unpack } from './fields.ts';
import { blockers, dashed, progressOf } from './progress.ts';

const section = (rows: Row[]): HTMLElement[] => [
  ...rows.filter(({ compact }) => !compact).map(({ element }) => element),
  create(
    'div',
    { className: 'builder-switches' },
    ...rows.filter(({ compact }) => compact).map(({ element }) => element),
  ),
];

/** Makes the form in `root`, and keeps the command in `output` in step with it. */
export function startBuilder(root: HTMLElement, result: HTMLElement, output: HTMLElement, data: BuilderData): void {
  const whole = unpack(data);
  const rows = whole.parameters.map(createRow);
  const rare = rows.filter(({ field }) => field.rare);
  let picked: SetName | undefined;

  const setButtons = whole.parameterSets.map((set) => {
    const button = create('button', { type: 'button' }, setLabel(set.name));
    button.addEventListener('click', () => {
      picked = picked === set ? undefined : set;
      update();
    });
    return { set, button };
  });
  const setBar = create(
    'div',
    { className: 'builder-sets', role: 'group', ariaLabel: 'Parameter set', hidden: setButtons.length < 2 },
    create('small', {}, 'Set'),
    ...setButtons.map(({ button }) => button),
  );
  const more = create('details', { hidden: rare.length === 0 }, create('summary', {}, 'Common and rare parameters'));
  more.append(...section(rare));
  const fields = create(
    'form',
    { autocomplete: 'off' },
    setBar,
    ...section(rows.filter(({ field }) => !field.rare)),
    more,
  );

  const status = create('p', { role: 'status' });
  const line = create('input', { type: 'radio', name: 'builder-style', checked: true });
  const splat = create('input', { type: 'radio', name: 'builder-style' });
  const styles = [create('label', {}, line, 'Line'), create('label', {}, splat, 'Splat')];
  const clear = create('button', { type: 'button' }, 'Clear');

  function update(): void {
    const provider = document.documentElement.dataset.provider || data.provider || '';
    const parameters = whole.parameters.filter(({ providers = [] }) => existsIn({ providers }, provider));
    const form = { ...whole, parameters };
    const present = new Set(parameters.filter((field) => !picked || membershipIn(field, picked.name)));
    const answers: Answer[] = [];
    for (const row of rows) {
      const answer = present.has(row.field) && row.answer();
      // A choice that was hidden for a while may clash with those made since; it waits until they are undone.
      if (answer && setsLeft(form, [...answers.map(({ field }) => field), row.field]).length > 0) answers.push(answer);
    }
    const chosen = answers.map(({ field }) => field);
    const { left, target, needed, obstacle } = progressOf(form, chosen, picked);

    const wrong = rows.filter(({ field, show }) => {
      const answer = answers.find((one) => one.field === field);
      const problem = answer ? problemOf(answer, target && membershipIn(field, target.name)?.mandatory) : '';
      const against = answer ? [] : blockers(form, chosen, field);
      const excluded = against.length > 0 ? `Not with ${dashed(against, 'and')}.` : '';
      show({ absent: !present.has(field), excluded, needed: needed.includes(field), problem });
      return problem;
    });
    for (const { set, button } of setButtons) {
      button.disabled = !left.includes(set);
      button.ariaPressed = String(set === picked);
      button.ariaCurrent = String(set === target);
    }
    const faulty = wrong.map(({ field }) => field);
    const trouble = [faulty.length > 0 ? `Check ${dashed(faulty, 'and')}.` : '', obstacle].join(' ').trim();
    const message = trouble || (target && setButtons.length > 1 ? `Ready, in the set ${target.name}.` : 'Ready.');
    // Written only when it changes, or a screen reader would repeat it at every key.
    if (status.textContent !== message) status.textContent = message;
    status.className = trouble ? 'builder-waiting' : '';
    output.textContent = commandText(data.call, answers, splat.checked ? 'splat' : 'line');
  }

  clear.addEventListener('click', () => {
    picked = undefined;
    fields.reset();
    for (const texts of fields.querySelectorAll('.builder-texts')) texts.dispatchEvent(new Event('input'));
    update();
  });
  fields.addEventListener('submit', (event) => event.preventDefault());
  root.addEventListener('input', () => {
    root.classList.add('builder-used');
    update();
  });
  document.addEventListener('atlas:provider', update);
  result.before(fields);
  result.append(create('div', { className: 'builder-bar' }, status, ...styles, clear));
  update();
}
