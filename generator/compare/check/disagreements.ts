import { membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { ParameterClaim } from '../../core/model/help.ts';
import { sameName } from '../../core/model/names.ts';
import type { Membership, Parameter } from '../../core/model/parameter.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { series } from '../../core/model/wording.ts';
import { type CheckRule, lacking, type Remark, remark } from './finding.ts';
import { namesOtherType } from './type-spelling.ts';

type Pipeline = ParameterClaim['pipeline'][number];

const PIPELINE_WORDS: Record<Pipeline, string> = {
  none: 'no pipeline input',
  any: 'pipeline input',
  value: 'pipeline input by value',
  propertyName: 'pipeline input by property name',
  both: 'pipeline input by value and by property name',
};

function pipelineOf(sets: Membership[]): Pipeline {
  const [byValue, byName] = [sets.some((set) => set.byValue), sets.some((set) => set.byPropertyName)];
  return byValue ? (byName ? 'both' : 'value') : byName ? 'propertyName' : 'none';
}

const either = (words: string[]): string => series([...new Set(words)], 'or');

/** `first` is the number that the module's help gives to the first position. */
function* compareClaim(
  command: CommandEntry,
  parameter: Parameter,
  claim: ParameterClaim,
  first: number,
): Generator<Remark> {
  const { name, sets } = parameter;
  /** Help may give one value for several sets, so a value is right if any set agrees. */
  function* differs<Value>(
    rule: CheckRule,
    claimed: Value[],
    actual: Value[],
    alsoRight: Value[],
    words: (value: Value) => string,
  ): Generator<Remark> {
    const wrong = claimed.filter((value) => !actual.includes(value) && !alsoRight.includes(value));
    if (wrong.length === 0 || actual.length === 0) return;
    yield remark(
      rule,
      `Help says that -${name} ${either(wrong.map(words))}, but it ${either(actual.map(words))}.`,
      name,
    );
  }

  const mandatory = sets.map((set) => set.mandatory);
  yield* differs('wrong-mandatory', claim.mandatory, mandatory, [], (is) => (is ? 'is mandatory' : 'is optional'));

  // Only the order of positions counts, so the first of 1 and 2 may well be called 0.
  const places = sets
    .filter(({ position }) => position !== undefined && claim.position.length > 0)
    .map((set) => first + membersOf(command, set.name).findIndex((member) => member.parameter === parameter));
  const positions = sets.map(({ position }): number | 'named' => (position === undefined ? 'named' : position + first));
  yield* differs('wrong-position', claim.position, positions, places, (position) =>
    position === 'named' ? 'must be named' : `has position ${position}${first ? ' (counting from 1)' : ''}`,
  );

  const overall = pipelineOf(sets);
  const pipelines = sets.map((set) => pipelineOf([set]));
  const summaries: Pipeline[] = overall === 'none' ? [] : [overall, 'any'];
  yield* differs('wrong-pipeline', claim.pipeline, pipelines, summaries, (way) => `takes ${PIPELINE_WORDS[way]}`);

  if (claim.type && command.readFromSource === undefined && namesOtherType(claim.type, parameter)) {
    yield remark('wrong-type', `Help says that -${name} is of type ${claim.type}, but it is ${parameter.type}.`, name);
  }
}

/** Where a command's help and its code say different things about a parameter, if help counts positions from `first`. */
export function* findDisagreements(
  command: CommandEntry,
  { commonParameters, platform }: Snapshot,
  first = 0,
): Generator<Remark> {
  const calledSo = (typed: string, among: Parameter[]): Parameter | undefined =>
    among.find(({ name }) => sameName(name, typed)) ??
    among.find(({ aliases }) => aliases.some((alias) => sameName(alias, typed)));

  for (const claim of command.documented) {
    const parameter = calledSo(claim.name, command.parameters);
    // A dynamic parameter may be otherwise with other arguments.
    if (parameter && !parameter.dynamic) yield* compareClaim(command, parameter, claim, first);
    if (parameter || command.dynamicParameters || command.parameterSets.length === 0) continue;
    if (command.advanced && calledSo(claim.name, commonParameters)) continue;
    const message = `Help describes ${lacking(claim.name, command, platform)}`;
    yield remark('unknown-parameter', message, claim.name);
  }
}
