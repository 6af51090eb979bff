import { contenders, missingIn, setsLeft, smallestConflict } from '../../core/binding/set-choice.ts';
import { excludedBy, membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { breaking, compatible, type Difference, doubted, listedParameters, says } from './difference.ts';
import { DYNAMIC, type Pairing, successorsOf } from './pairing.ts';

// Sets are never matched to each other. Instead, calls that bound to the old version are tried on the new one, so
// that every breaking change here has a call to show for it.

type Call = Parameter[];

export function binds(command: CommandEntry, call: Call): boolean {
  const [set, other] = contenders(command, call);
  return set !== undefined && !other && missingIn(command, set.name, call).length === 0;
}

/** Parameters that take part in the same sets in the same way, before and after, need only one of them tried. */
function groupAlike({ old, successors }: Pairing): Map<Parameter, Parameter[]> {
  const roleOf = (parameter: Parameter | undefined) =>
    parameter && [parameter.dynamic, parameter.sets.map((set) => [set.name, set.mandatory && parameter.name])];
  const groups = Map.groupBy(old.parameters, (one) => JSON.stringify([roleOf(one), roleOf(successors.get(one))]));
  return new Map([...groups.values()].map((alike) => [alike[0] as Parameter, alike]));
}

/** For each set: its mandatory parameters alone, then with each other one, with each two, and with all. */
function* callsOf({ old, successors }: Pairing, groups: Map<Parameter, Parameter[]>): Generator<Call> {
  const sets = old.parameterSets.map(({ name }) => ({
    needed: missingIn(old, name, []),
    free: membersOf(old, name)
      .filter(
        ({ parameter, membership }) => !membership.mandatory && groups.has(parameter) && successors.has(parameter),
      )
      .map(({ parameter }) => parameter),
  }));
  for (const { needed } of sets) yield needed;
  for (const { needed, free } of sets) for (const one of free) yield [...needed, one];
  for (const { needed, free } of sets) {
    for (const [at, one] of free.entries()) for (const other of free.slice(at + 1)) yield [...needed, one, other];
  }
  for (const { needed, free } of sets) yield [...needed, ...free];
}

const callWords = (call: Call): Sentence =>
  call.length === 0 ? says`a call with no parameters` : says`a call with only ${listedParameters(call)}`;

const alwaysMandatory = ({ parameterSets }: CommandEntry, { sets }: Parameter): boolean =>
  sets.length === parameterSets.length && sets.every(({ mandatory }) => mandatory);

function mandatoryWords({ next, successors }: Pairing, parameter: Parameter, call?: Call): Sentence {
  const isNew = ![...successors.values()].includes(parameter);
  const subject = isNew ? says`The new parameter ${parameter} is` : says`${parameter} is now`;
  return call && !alwaysMandatory(next, parameter)
    ? says`${subject} mandatory in ${callWords(call)}.`
    : says`${subject} mandatory.`;
}

/** Why a call no longer binds. Faults with the same key are one change. */
function* faultsOf(pairing: Pairing, call: Call, alike: (one: Parameter) => Call): Generator<[string, Difference]> {
  const { next } = pairing;
  const left = setsLeft(next, call);
  if (left.length === 0) {
    const conflict = smallestConflict(next, call).map(alike);
    const parts = conflict.map((group) => listedParameters(group, 'or'));
    const [first = [], ...others] = parts;
    const rest = others.flatMap((part, at) => (at > 0 ? [' and ', ...part] : part));
    const sentence = says`${first} can no longer be used with ${rest}${[others.length > 1 ? ' together' : '']}.`;
    const key = conflict.flat().map(({ name }) => name);
    yield [`conflict ${key.sort()}`, breaking('parameters-conflict', sentence, ...conflict.flat())];
    return;
  }
  const chosen = contenders(next, call);
  const lacks = (chosen.length > 0 ? chosen : left).map(({ name }) => missingIn(next, name, call));
  const needed = (lacks[0] ?? []).filter((parameter) => lacks.every((missing) => missing.includes(parameter)));
  for (const parameter of needed) {
    const difference = breaking('parameter-mandatory', mandatoryWords(pairing, parameter, call), parameter);
    yield [`mandatory ${parameter.name}`, doubted(difference, parameter.dynamic && DYNAMIC)];
  }
  if (needed.length > 0) return;
  const choices = [...new Set(lacks.flat())];
  const difference =
    choices.length > 0
      ? breaking(
          'parameter-mandatory',
          says`Now ${callWords(call)} also needs ${listedParameters(choices, 'or')}.`,
          ...choices,
        )
      : breaking('set-ambiguous', says`PowerShell can no longer pick a parameter set for ${callWords(call)}.`, ...call);
  const key = choices.length > 0 ? `choice ${choices.map(({ name }) => name)}` : 'ambiguous';
  yield [key, doubted(difference, next.dynamicParameters && DYNAMIC)];
}

function brokenCalls(pairing: Pairing): Difference[] {
  const { old, next, successors } = pairing;
  const groups = groupAlike(pairing);
  const successorGroups = new Map(
    [...groups].map(([one, alike]) => [successors.get(one), successorsOf(pairing, alike)]),
  );
  const faults = new Map<string, Difference>();
  for (const before of callsOf(pairing, groups)) {
    const call = successorsOf(pairing, before);
    if (!call || binds(next, call) || !binds(old, before)) continue;
    const doubt = [...before, ...call].some(({ dynamic }) => dynamic) && DYNAMIC;
    for (const [key, fault] of faultsOf(pairing, [...new Set(call)], (one) => successorGroups.get(one) ?? [one])) {
      const difference = doubted(fault, doubt);
      const known = faults.get(key)?.severity;
      if (!known || (known === 'notice' && difference.severity === 'breaking')) faults.set(key, difference);
    }
  }
  // Calls that lost a parameter were not tried, though what they need now may be plain.
  const wasMandatory = new Set(
    [...successors].flatMap(([was, now]) => (was.sets.some((set) => set.mandatory) ? now : [])),
  );
  for (const parameter of next.parameters) {
    const key = `mandatory ${parameter.name}`;
    if (faults.has(key) || !alwaysMandatory(next, parameter) || wasMandatory.has(parameter)) continue;
    const difference = breaking('parameter-mandatory', mandatoryWords(pairing, parameter), parameter);
    faults.set(key, doubted(difference, (parameter.dynamic || old.parameters.some((one) => one.dynamic)) && DYNAMIC));
  }
  return [...faults.values()];
}

function* mergedParameters({ old, successors }: Pairing): Generator<Difference> {
  for (const [now, pairs] of Map.groupBy(successors, ([, successor]) => successor)) {
    const merged = pairs.map(([was]) => was);
    if (merged.length < 2 || setsLeft(old, merged).length === 0) continue;
    const sentence = says`${listedParameters(merged)} are now one parameter, so a call can give only one of them.`;
    yield doubted(breaking('parameters-conflict', sentence, now), merged.some(({ dynamic }) => dynamic) && DYNAMIC);
  }
}

function* loosenedSets(pairing: Pairing): Generator<Difference> {
  const { old, next, successors } = pairing;
  // Parameters of the same sets, before and after, exclude the same others.
  const freedBy = new Map<string, Parameter[]>();
  const told = new Set<Parameter>();
  for (const [was, now] of successors) {
    if (was.sets.some(({ mandatory }) => mandatory) && !now.sets.some(({ mandatory }) => mandatory)) {
      yield compatible('parameter-optional', says`${now} is no longer mandatory.`, now);
    }
    const role = JSON.stringify([was, now].map(({ sets }) => sets.map(({ name }) => name)));
    if (!freedBy.has(role)) {
      const excluded = new Set(excludedBy(next, now));
      freedBy.set(
        role,
        excludedBy(old, was)
          .flatMap((other) => successors.get(other) ?? [])
          .filter((other) => !excluded.has(other)),
      );
    }
    told.add(now);
    const joined = (freedBy.get(role) ?? []).filter((other) => !told.has(other));
    if (joined.length > 0) {
      yield compatible(
        'parameters-combine',
        says`${now} can now be used with ${listedParameters(joined, 'or')}.`,
        now,
        ...joined,
      );
    }
  }
}

/** What became of the calls that name all their parameters. */
export const compareNamedCalls = (pairing: Pairing): Difference[] => [
  ...brokenCalls(pairing),
  ...mergedParameters(pairing),
  ...loosenedSets(pairing),
];
