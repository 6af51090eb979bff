import { membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { ParameterClaim } from '../../core/model/help.ts';
import { sameName } from '../../core/model/names.ts';
import type { Membership, Parameter } from '../../core/model/parameter.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { series } from '../../core/model/wording.ts';
import { type CheckRule, type Remark, remark } from './finding.ts';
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

function* compareClaim(command: CommandEntry, parameter: Parameter, claim: ParameterClaim): Generator<Remark> {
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
    .filter(({ position }) => position !== undefined)
    .map((set) => membersOf(command, set.name).findIndex((member) => member.parameter === parameter));
  const positions = sets.map(({ position }): number | 'named' => position ?? 'named');
  yield* differs('wrong-position', claim.position, positions, places, (position) =>
    position === 'named' ? 'must be named' : `has position ${position}`,
  );

  const overall = pipelineOf(sets);
  const pipelines = sets.map((set) => pipelineOf([set]));
  const summaries: Pipeline[] = overall === 'none' ? [] : [overall, 'any'];
  yield* differs('wrong-pipeline', claim.pipeline, pipelines, summaries, (way) => `takes ${PIPELINE_WORDS[way]}`);

  if (claim.type && command.readFromSource === undefined && namesOtherType(claim.type, parameter)) {
    yield remark('wrong-type', `Help says that -${name} is of type ${claim.type}, but it is ${parameter.type}.`, name);
  }
}

/** Help that was made from Get-Help counts from 1. It takes several positions, each one too high, to show that. */
function countsFromOne({ documented, parameters }: CommandEntry): boolean {
  const shifted = documented.flatMap(({ name, position }) => {
    const sets = parameters.find((parameter) => sameName(parameter.name, name))?.sets ?? [];
    return position.flatMap((place) => (place === 'named' ? [] : sets.some((set) => set.position === place - 1)));
  });
  return shifted.length > 1 && shifted.every(Boolean);
}

const fromZero = (claim: ParameterClaim): ParameterClaim => ({
  ...claim,
  position: claim.position.map((place) => (place === 'named' ? place : place - 1)),
});

/** Where a command's help and its code say different things about a parameter. */
export function* findDisagreements(command: CommandEntry, { commonParameters, platform }: Snapshot): Generator<Remark> {
  const calledSo = (typed: string, among: Parameter[]): Parameter | undefined =>
    among.find(({ name }) => sameName(name, typed)) ??
    among.find(({ aliases }) => aliases.some((alias) => sameName(alias, typed)));

  for (const claim of countsFromOne(command) ? command.documented.map(fromZero) : command.documented) {
    const parameter = calledSo(claim.name, command.parameters);
    // A dynamic parameter may be otherwise with other arguments.
    if (parameter && !parameter.dynamic) yield* compareClaim(command, parameter, claim);
    if (parameter || command.dynamicParameters || command.parameterSets.length === 0) continue;
    if (command.advanced && calledSo(claim.name, commonParameters)) continue;
    const message = `Help describes -${claim.name}, which the command does not have on ${platform}.`;
    yield remark('unknown-parameter', message, claim.name);
  }
}
