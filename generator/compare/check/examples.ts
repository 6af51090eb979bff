import { type Binder, createBinder } from '../../core/binding/prefixes.ts';
import { acceptedValues, acceptsValue } from '../../core/binding/rules.ts';
import { possibleSets, smallestConflict } from '../../core/binding/set-choice.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { ExampleCall } from '../../core/model/help.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { series } from '../../core/model/wording.ts';
import { type Problem, parameterList, problem, unknownParameterWords } from './finding.ts';

const MOST_VALUES = 8;
// Not real parameters: `-etc`, `-OtherParams`, `-MoreParameters...`.
const AND_SO_ON = /^(etc|(other|more)param(eter)?s)\.*$/i;
const PLACEHOLDER = /^(\.{3}|…|<.*>)$/;

/** Whether PowerShell certainly rejects the value: no conversion could turn it into an accepted one. */
function isRefused(parameter: Parameter, value: string): boolean {
  const { valuesSource, fullType, dynamic, transformed } = parameter;
  if (valuesSource === 'computed' || dynamic || transformed || PLACEHOLDER.test(value)) return false;
  const accepts = acceptsValue(parameter);
  if (valuesSource === 'enum') {
    const names = value.split(',').map((name) => name.trim());
    return names.every((name) => /^\p{L}\w*$/u.test(name)) && !names.every(accepts);
  }
  const isText = /^System\.(String|Object)(\[\])?$/.test(fullType) && !/^[-+.]?\d/.test(value);
  const isWholeNumber = /^System\.(U?Int\d+|String|Object)(\[\])?$/.test(fullType) && /^(0|-?[1-9]\d*)$/.test(value);
  return (isText || isWholeNumber) && !accepts(value);
}

function* checkNames(
  command: CommandEntry,
  call: ExampleCall,
  binder: Binder,
  platform: string,
  subject: string,
): Generator<Problem> {
  const start = `${subject} uses`;
  // Such a command takes unknown names as plain arguments, or may add the parameter when it runs.
  const takesAnything =
    !command.advanced ||
    command.dynamicParameters ||
    command.parameters.some(({ sets }) => sets.some(({ remainingArguments }) => remainingArguments));
  const named: Parameter[] = [];
  for (const typed of call.parameters.filter((name) => name !== '?')) {
    const found = binder.resolve(typed);
    if (found.length === 1)
      named.push(...command.parameters.filter(({ name, dynamic }) => name === found[0] && !dynamic));
    else if (found.length > 1 && !command.dynamicParameters) {
      yield problem(
        'example-unknown-parameter',
        `${start} -${typed}, which could be ${parameterList(found, 'or')}.`,
        typed,
      );
    } else if (!takesAnything && !AND_SO_ON.test(typed)) {
      const message = `${start} ${unknownParameterWords(typed, command, platform)}`;
      yield problem('example-unknown-parameter', message, typed);
    }
  }
  if (possibleSets(command, named).length > 0 || named.some(({ sets }) => sets.length === 0)) return;
  const names = smallestConflict(command, named).map(({ name }) => name);
  // Dynamic parameters may bring a set that holds them all.
  if (!command.dynamicParameters || names.length === 2) {
    const message = `${start} ${parameterList(names, 'and')}, which no parameter set has together.`;
    yield problem('example-conflicting-parameters', message, ...names);
  }
}

/** The examples that PowerShell would refuse to bind. With `called`, messages say "The call of …", not "Example 1". */
export function* findBrokenExamples(
  command: CommandEntry,
  { commonParameters, platform }: Snapshot,
  called?: string,
): Generator<Problem> {
  if (command.exampleCalls.length === 0 || command.parameterSets.length === 0) return;
  const binder = createBinder(command, command.parameters, commonParameters);
  for (const call of command.exampleCalls) {
    const subject = called ? `The call of ${called}` : `Example ${call.example}`;
    yield* checkNames(command, call, binder, platform, subject);
    for (const { parameter: name, value } of call.values) {
      const parameter = [...command.parameters, ...commonParameters].find((known) => known.name === name);
      if (!parameter || !isRefused(parameter, value)) continue;
      const accepted = acceptedValues(parameter);
      const choice = accepted.length > MOST_VALUES ? `one of its ${accepted.length} values` : series(accepted, 'or');
      const message = `${subject} gives -${name} the value "${value}", which is not ${choice}.`;
      yield problem('example-invalid-value', message, name);
    }
  }
}
