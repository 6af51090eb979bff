import { membershipIn, possibleSets } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { problemOf } from '../../../generator/views/builder/checks.ts';
import { commandText } from '../../../generator/views/builder/command-text.ts';
import type { Answer, CommonField, Field, PackedForm } from '../../../generator/views/builder/fields.ts';
import { unpackForm } from '../../../generator/views/builder/fields.ts';
import { blockers, parameterNames, progressOf } from '../../../generator/views/builder/progress.ts';
import { byId, create } from '../elements.ts';
import { copyButton } from '../page/copy-buttons.ts';
import { canHold } from './controls.ts';
import { addField } from './field-row.ts';
import { startParameterList } from './parameter-list.ts';
import { rowOf } from './rows.ts';

declare const atlasCommon: CommonField[] | undefined;

/**
 * Starts the command builder: adds an input to each parameter's row, and shows the resulting command in a bar at the
 * bottom.
 */
export function startBuilder(): void {
  const json = document.getElementById('form-data')?.textContent;
  if (!json) return;
  const data: PackedForm = JSON.parse(json);
  const listRows = unpackForm(data, typeof atlasCommon === 'undefined' ? [] : atlasCommon).parameters.map(rowOf);
  const list = startParameterList(data, listRows);
  const rows = listRows.map(addField);
  const output = create('pre', { tabIndex: 0 });
  const status = create('p', { role: 'status' });
  const line = create('input', { type: 'radio', name: 'builder-style', checked: true });
  const splat = create('input', { type: 'radio', name: 'builder-style' });
  const styles = create(
    'fieldset',
    { className: 'switch', ariaLabel: 'Style' },
    create('label', {}, line, 'Line'),
    create('label', {}, splat, 'Splat'),
  );
  const clear = create('button', { type: 'button', onclick: () => load() }, 'Clear');
  const bar = create(
    'section',
    { className: 'builder', ariaLabel: 'Your command', hidden: true },
    create('div', {}, output, status),
    styles,
    copyButton(output),
    clear,
  );

  /** Recomputes the command and the state of each row. Returns the mandatory parameters that are still missing. */
  function update(): Field[] {
    const { provider, sets, picked } = list;
    const parameters = rows.map(({ field }) => field).filter(({ providers = [] }) => existsIn({ providers }, provider));
    const form = { call: data.call, parameterSets: sets, parameters };
    const present = new Set(parameters.filter((field) => !picked || membershipIn(field, picked.name)));
    const answers: Answer[] = [];
    for (const row of rows) {
      const answer = present.has(row.field) && row.answer();
      // A choice that a filter hid may conflict with choices made since. It is ignored until those are undone.
      if (answer && possibleSets(form, [...answers.map(({ field }) => field), row.field]).length > 0)
        answers.push(answer);
    }
    const chosen = answers.map(({ field }) => field);
    const { target, needed, obstacle } = progressOf(form, chosen, picked);
    const invalid = rows.flatMap(({ field, show }) => {
      const answer = answers.find((candidate) => candidate.field === field);
      const problem = answer ? problemOf(answer, target && membershipIn(field, target.name)?.mandatory) : '';
      const conflicts = answer ? [] : blockers(form, chosen, field);
      show({
        excluded: conflicts.length > 0 ? `Not with ${parameterNames(conflicts, 'and')}.` : '',
        needed: !bar.hidden && needed.includes(field),
        problem,
      });
      return problem ? field : [];
    });
    const warning = [invalid.length > 0 ? `Check ${parameterNames(invalid, 'and')}.` : '', obstacle].join(' ').trim();
    const message = warning || (target && sets.length > 1 ? `Ready, in the set ${target.name}.` : 'Ready.');
    // The status is only written when it changes, or a screen reader would repeat it at every key.
    if (status.textContent !== message) status.textContent = message;
    status.className = warning ? 'waiting' : '';
    output.textContent = commandText(data.call, answers, splat.checked ? 'splat' : 'line');
    return needed;
  }

  /** Fills the builder with the arguments of an example. Without arguments, it clears the builder. */
  function load(exampleArguments?: string[][]): void {
    for (const { field, fill } of rows) fill(exampleArguments?.find(([name]) => name === field.name)?.slice(1));
    bar.hidden = !exampleArguments;
    if (exampleArguments)
      list.reveal(listRows.filter(({ field }) => exampleArguments.some(([name]) => name === field.name)));
    update();
  }

  function begin(): void {
    bar.hidden = false;
    const needed = update();
    const first =
      needed.length > 0
        ? listRows.filter(({ field }) => needed.includes(field))
        : listRows.filter(({ element }) => !element.hidden).slice(0, 1);
    list.reveal(first);
    first[0]?.element
      .querySelector<HTMLElement>('.builder-field :is(textarea, select, input:not([type=checkbox]))')
      ?.focus();
  }

  for (const [number, exampleArguments] of Object.entries(data.examples ?? {})) {
    const fits = exampleArguments.every(([name, ...texts]) =>
      rows.some(({ field }) => field.name === name && canHold(field, texts)),
    );
    const button = create(
      'button',
      { type: 'button', className: 'plain', onclick: () => load(exampleArguments) },
      'Load into the builder',
    );
    if (fits) byId(`example-${number}`).lastElementChild?.append(button);
  }
  byId('parameters').append(
    create('button', { type: 'button', className: 'plain', onclick: begin }, 'Build a command'),
  );
  byId('main').append(bar);
  byId('each-parameter').addEventListener('input', () => {
    bar.hidden = false;
    update();
  });
  styles.addEventListener('input', update);
  list.addEventListener('change', update);
  update();
  if (location.hash === '#build-a-command') begin();
}
