import { membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { DocumentedParameter } from '../../core/model/help.ts';
import { sameName } from '../../core/model/names.ts';
import type { Membership, Parameter } from '../../core/model/parameter.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { series } from '../../core/model/wording.ts';
import { type CheckRule, type Problem, problem, unknownParameterWords } from './finding.ts';
import { namesOtherType } from './type-spelling.ts';

type Pipeline = DocumentedParameter['pipeline'][number];

const PIPELINE_WORDS: Record<Pipeline, string> = {
  none: 'no pipeline input',
  any: 'pipeline input',
  value: 'pipeline input by value',
  propertyName: 'pipeline input by property name',
  both: 'pipeline input by value and by property name',
};

function pipelineOf(sets: Membership[]): Pipeline {
  const [byValue, byName] = [sets.some((set) => set.byValue), sets.some((set) => set.byPropertyName)];
  if (byValue) return byName ? 'both' : 'value';
  return byName ? 'propertyName' : 'none';
}

const either = (words: string[]): string => series([...new Set(words)], 'or');

/** `first` is the number that the module's help gives to the first position. */
function* compareWithHelp(
  command: CommandEntry,
  parameter: Parameter,
  documented: DocumentedParameter,
  first: number,
): Generator<Problem> {
  const { name, sets } = parameter;
  /** Help may give one value for several sets, so a value is right if any set agrees. */
  function* differs<Value>(
    rule: CheckRule,
    inHelp: Value[],
    actual: Value[],
    alsoRight: Value[],
    words: (value: Value) => string,
  ): Generator<Problem> {
    const wrong = inHelp.filter((value) => !actual.includes(value) && !alsoRight.includes(value));
    if (wrong.length === 0 || actual.length === 0) return;
    yield problem(
      rule,
      `Help says that -${name} ${either(wrong.map(words))}, but it ${either(actual.map(words))}.`,
      name,
    );
  }

  const mandatory = sets.map((set) => set.mandatory);
  yield* differs('wrong-mandatory', documented.mandatory, mandatory, [], (is) => (is ? 'is mandatory' : 'is optional'));

  // Only the order of positions matters, so help may call the first of positions 1 and 2 position 0.
  const places = sets
    .filter(({ position }) => position !== undefined && documented.position.length > 0)
    .map((set) => first + membersOf(command, set.name).findIndex((member) => member.parameter === parameter));
  const positions = sets.map(({ position }): number | 'named' => (position === undefined ? 'named' : position + first));
  yield* differs('wrong-position', documented.position, positions, places, (position) =>
    position === 'named' ? 'must be named' : `has position ${position}${first ? ' (counting from 1)' : ''}`,
  );

  const overall = pipelineOf(sets);
  const pipelines = sets.map((set) => pipelineOf([set]));
  const summaries: Pipeline[] = overall === 'none' ? [] : [overall, 'any'];
  yield* differs(
    'wrong-pipeline',
    documented.pipeline,
    pipelines,
    summaries,
    (pipeline) => `takes ${PIPELINE_WORDS[pipeline]}`,
  );

  if (documented.type && command.readFromSource === undefined && namesOtherType(documented.type, parameter)) {
    yield problem(
      'wrong-type',
      `Help says that -${name} is of type ${documented.type}, but it is ${parameter.type}.`,
      name,
    );
  }
}

/**
 * Where a command's help and its code say different things about a parameter, if help counts positions from `first`.
 */
export function* findDisagreements(
  command: CommandEntry,
  { commonParameters, platform }: Snapshot,
  first = 0,
): Generator<Problem> {
  const findByName = (typed: string, among: Parameter[]): Parameter | undefined =>
    among.find(({ name }) => sameName(name, typed)) ??
    among.find(({ aliases }) => aliases.some((alias) => sameName(alias, typed)));

  for (const documented of command.documented) {
    const parameter = findByName(documented.name, command.parameters);
    // A dynamic parameter may differ when the command gets other arguments.
    if (parameter && !parameter.dynamic) yield* compareWithHelp(command, parameter, documented, first);
    if (parameter || command.dynamicParameters || command.parameterSets.length === 0) continue;
    if (command.advanced && findByName(documented.name, commonParameters)) continue;
    const message = `Help describes ${unknownParameterWords(documented.name, command, platform)}`;
    yield problem('unknown-parameter', message, documented.name);
  }
}
