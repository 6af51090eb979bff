import { membershipIn, setsLeft } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { problemOf } from '../../../generator/views/builder/checks.ts';
import { commandText } from '../../../generator/views/builder/command-text.ts';
import type { Answer, CommonField, Field, PackedForm } from '../../../generator/views/builder/fields.ts';
import { unpack } from '../../../generator/views/builder/fields.ts';
import { blockers, dashed, progressOf } from '../../../generator/views/builder/progress.ts';
import { byId, create } from '../elements.ts';
import { copyButton } from '../page/copy-buttons.ts';
import { canHold } from './controls.ts';
import { addField } from './field-row.ts';
import { startParameterList } from './parameter-list.ts';
import { rowOf } from './rows.ts';

declare const atlasCommon: CommonField[] | undefined;

/** Puts a field in each row, and keeps the command in a bar at the bottom in step with them. */
export function startBuilder(): void {
  const json = document.getElementById('form-data')?.textContent;
  if (!json) return;
  const data: PackedForm = JSON.parse(json);
  const listRows = unpack(data, typeof atlasCommon === 'undefined' ? [] : atlasCommon).parameters.map(rowOf);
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

  function update(): Field[] {
    const { provider, sets, picked } = list;
    const parameters = rows.map(({ field }) => field).filter(({ providers = [] }) => existsIn({ providers }, provider));
    const form = { call: data.call, parameterSets: sets, parameters };
    const present = new Set(parameters.filter((field) => !picked || membershipIn(field, picked.name)));
    const answers: Answer[] = [];
    for (const row of rows) {
      const answer = present.has(row.field) && row.answer();
      // A choice that was hidden for a while may clash with those made since; it waits until they are undone.
      if (answer && setsLeft(form, [...answers.map(({ field }) => field), row.field]).length > 0) answers.push(answer);
    }
    const chosen = answers.map(({ field }) => field);
    const { target, needed, obstacle } = progressOf(form, chosen, picked);
    const faulty = rows.flatMap(({ field, show }) => {
      const answer = answers.find((one) => one.field === field);
      const problem = answer ? problemOf(answer, target && membershipIn(field, target.name)?.mandatory) : '';
      const against = answer ? [] : blockers(form, chosen, field);
      show({
        excluded: against.length > 0 ? `Not with ${dashed(against, 'and')}.` : '',
        needed: !bar.hidden && needed.includes(field),
        problem,
      });
      return problem ? field : [];
    });
    const trouble = [faulty.length > 0 ? `Check ${dashed(faulty, 'and')}.` : '', obstacle].join(' ').trim();
    const message = trouble || (target && sets.length > 1 ? `Ready, in the set ${target.name}.` : 'Ready.');
    // Written only when it changes, or a screen reader would repeat it at every key.
    if (status.textContent !== message) status.textContent = message;
    status.className = trouble ? 'waiting' : '';
    output.textContent = commandText(data.call, answers, splat.checked ? 'splat' : 'line');
    return needed;
  }

  function load(given?: string[][]): void {
    for (const { field, fill } of rows) fill(given?.find(([name]) => name === field.name)?.slice(1));
    bar.hidden = !given;
    if (given) list.reveal(listRows.filter(({ field }) => given.some(([name]) => name === field.name)));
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

  for (const [number, given] of Object.entries(data.examples ?? {})) {
    const fits = given.every(([name, ...texts]) =>
      rows.some(({ field }) => field.name === name && canHold(field, texts)),
    );
    const button = create(
      'button',
      { type: 'button', className: 'plain', onclick: () => load(given) },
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
