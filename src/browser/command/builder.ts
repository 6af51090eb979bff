import { membershipIn, possibleSets } from '../../../generator/core/binding/set-choice.ts';
import { existsIn } from '../../../generator/core/binding/sets.ts';
import { hasBracketsInPath, isFullyChecked, problemOf } from '../../../generator/views/builder/checks.ts';
import { commandText, type Style } from '../../../generator/views/builder/command-text.ts';
import type { Answer, Field, Form, PackedForm } from '../../../generator/views/builder/fields.ts';
import {
  formOnMachine,
  machinesOfForm,
  setsInProvider,
  takesTypedText,
  unpackForm,
} from '../../../generator/views/builder/fields.ts';
import { mayHoldPassword } from '../../../generator/views/builder/passwords.ts';
import { blockers, parameterNames, progressOf, verdictOf } from '../../../generator/views/builder/progress.ts';
import { byId } from '../elements.ts';
import { addBar } from './builder-bar.ts';
import { addField, type FieldRow, type Input } from './field-row.ts';
import type { ParameterList } from './parameter-list.ts';
import type { Row } from './rows.ts';

/** The input of each chosen parameter, by name. A list, since a parameter may be called `__proto__`. */
type Inputs = [name: string, input: Input][];

/** What comes back after Back or a reload. */
export interface BuilderState {
  style: Style;
  inputs: Inputs;
}

export interface Builder {
  /** Shows the bar, and puts the focus in the first field that needs a value. */
  begin(): void;
  /** Takes one item of `PackedForm.examples`. */
  loadExample(example: string[][]): void;
  /** Undefined while the builder is unused. */
  state(): BuilderState | undefined;
}

/**
 * Starts the command builder: adds an input to each parameter's row, and shows the resulting command in a bar at the
 * bottom.
 */
export function startBuilder(data: PackedForm, list: ParameterList, listRows: Row[], kept?: BuilderState): Builder {
  const machines = machinesOfForm(data);
  const bar = addBar(machines, { onStyle: update, onMachine: list.chooseMachine, onClear: clear });
  let rows: FieldRow[] = [];
  /** The form of the machine that `rows` were made for, and the fields that the machine has. */
  let machineForm = data;
  let machineFields: Field[] = [];

  const currentAnswers = (): Answer[] => rows.flatMap((row) => row.answer() ?? []);
  const inputsOf = (answers: Answer[]): Inputs => answers.map(({ field, ...input }) => [field.name, input]);
  const rowNamed = (name: string): FieldRow | undefined => rows.find(({ field }) => field.name === name);
  const reveal = (names: string[]): void => list.reveal(listRows.filter(({ field }) => names.includes(field.name)));

  function fill(inputs: Inputs): void {
    const byName = new Map(inputs);
    for (const row of rows) row.fill(byName.get(row.field.name));
  }

  /** A parameter's type and values may differ between machines, so each machine gets fields of its own. */
  function addFields(inputs: Inputs): void {
    for (const row of rows) row.remove();
    machineForm = formOnMachine(data, list.machine);
    const commonFields = listRows.flatMap(({ field }) => (field.common ? field : []));
    machineFields = [...unpackForm(machineForm).parameters, ...commonFields];
    rows = listRows.map((row, index) => {
      const field = machineFields.find(({ name }) => name === row.field.name) ?? row.field;
      return addField({ ...row, field }, index, () => moveToLiteralPath(field.name));
    });
    fill(inputs);
  }

  function moveToLiteralPath(name: string): void {
    rowNamed('LiteralPath')?.fill(rowNamed(name)?.answer());
    rowNamed(name)?.fill();
    reveal(['LiteralPath']);
    rowNamed('LiteralPath')?.focus();
  }

  /** The answers that go into the command. */
  function usedAnswers(form: Form): Answer[] {
    const used: Answer[] = [];
    for (const answer of currentAnswers()) {
      const { field } = answer;
      if (!form.parameters.includes(field) || (list.picked && !membershipIn(field, list.picked.name))) continue;
      // A choice that a filter hid may conflict with choices made since. It is ignored until those are undone.
      if (possibleSets(form, [...used.map((other) => other.field), field]).length > 0) used.push(answer);
    }
    return used;
  }

  /** Recomputes the command and the state of each row. Returns the mandatory parameters that are still missing. */
  function update(): Field[] {
    if (formOnMachine(data, list.machine) !== machineForm) addFields(inputsOf(currentAnswers()));
    const parameters = machineFields.filter(({ providers = [] }) => existsIn({ providers }, list.provider));
    const form = { call: data.call, parameterSets: setsInProvider(machineForm, list.provider), parameters };
    const answers = usedAnswers(form);
    const chosen = answers.map(({ field }) => field);
    const picked = form.parameterSets.find(({ name }) => name === list.picked?.name);
    const progress = progressOf(form, chosen, picked);
    if (list.picked && !picked) progress.obstacle = `${list.machine} has no set ${list.picked.name}.`;
    const { target, needed } = progress;
    const bracketed = parameters.some(({ name }) => name === 'LiteralPath') && answers.find(hasBracketsInPath);

    function whyExcluded(field: Field): string {
      if (!machineFields.includes(field)) return `Not on ${list.machine}.`;
      const conflicts = chosen.includes(field) ? [] : blockers(form, chosen, field);
      return conflicts.length > 0 ? `Not with ${parameterNames(conflicts, 'and')}.` : '';
    }
    const invalid = rows.flatMap(({ field, show }) => {
      const answer = answers.find((candidate) => candidate.field === field);
      const problem = answer ? problemOf(answer, target && membershipIn(field, target.name)?.mandatory) : '';
      show({
        excluded: whyExcluded(field),
        needed: !bar.element.hidden && needed.includes(field),
        problem,
        hasBrackets: answer !== undefined && answer === bracketed,
      });
      return problem ? field : [];
    });
    const unchecked = answers.flatMap((answer) => (isFullyChecked(answer) ? [] : answer.field));
    const verdict = verdictOf(form, progress, invalid, unchecked);
    bar.show(commandText(data.call, answers, bar.style()), verdict, list.machine);
    return needed;
  }

  function clear(): void {
    fill([]);
    bar.element.hidden = true;
    update();
    byId('parameters').querySelector('button')?.focus({ preventScroll: true });
  }

  function begin(): void {
    bar.element.hidden = false;
    const needed = update();
    const usable = rows.filter((row, index) => !listRows[index]?.element.hidden && !row.isExcluded());
    const names = (needed.length > 0 ? needed : usable.slice(0, 1).map(({ field }) => field)).map(({ name }) => name);
    reveal(names);
    rowNamed(names[0] ?? '')?.focus();
  }

  function loadExample(example: string[][]): void {
    const inputs: Inputs = example.map(([name = '', ...texts]) => [name, { texts }]);
    const names = inputs.map(([name]) => name);
    const hasAll = (machine: string): boolean =>
      names.every(
        (name) => rowNamed(name)?.field.common || formOnMachine(data, machine).fields.some(([own]) => own === name),
      );
    if (!hasAll(list.machine)) list.chooseMachine(machines.find(hasAll) ?? list.machine);
    fill(inputs);
    bar.element.hidden = false;
    reveal(names);
    bar.focusCopy();
  }

  function state(): BuilderState | undefined {
    if (bar.element.hidden) return undefined;
    // A password's parameter stays chosen, so that the builder asks for the value again.
    const answers = currentAnswers().map((answer) =>
      takesTypedText(answer.field) && mayHoldPassword(data.call, answer) ? { ...answer, texts: [] } : answer,
    );
    return { style: bar.style(), inputs: inputsOf(answers) };
  }

  function copyOnEnter(event: KeyboardEvent): void {
    const isInField = (event.target as Element).matches('.builder-field :is(input, textarea, select)');
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing || !isInField) return;
    event.preventDefault();
    if (!bar.element.hidden) bar.copy();
  }

  const listElement = byId('each-parameter');
  listElement.addEventListener('keydown', copyOnEnter);
  listElement.addEventListener('input', () => {
    bar.element.hidden = false;
    update();
  });
  list.addEventListener('change', update);
  addFields(kept?.inputs ?? []);
  bar.setStyle(kept?.style ?? 'line');
  bar.element.hidden = !kept;
  update();
  return { begin, loadExample, state };
}
