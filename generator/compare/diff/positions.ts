import { membershipIn, setsLeft } from '../../core/binding/set-choice.ts';
import { membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { withoutArray } from '../../core/model/type-name.ts';
import { breaking, compatible, type Difference, doubted, notice, says } from './difference.ts';
import { binds } from './named-calls.ts';
import { DYNAMIC, type Pairing } from './pairing.ts';

/** Where an unnamed argument goes: `unsure` when its value would decide between several parameters. */
type Target = Parameter | 'nowhere' | 'unsure';

// Beyond this, only the call with all of a set's positional parameters is tried.
const MOST_UNNAMED = 16;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth'];
const argumentWords = (at: number): string[] => [
  ORDINALS[at] ? `the ${ORDINALS[at]} unnamed argument` : `unnamed argument ${at + 1}`,
];
const isPositional = ({ sets }: Parameter): boolean => sets.some(({ position }) => position !== undefined);
const takesRest = ({ sets }: Parameter): boolean => sets.some(({ remainingArguments }) => remainingArguments);

/** Whether a value of the type of `meant` binds to the parameter with no conversion. */
export const fitsAsItIs = (meant: Parameter, { fullType, psTypeName }: Parameter): boolean =>
  (psTypeName === undefined || psTypeName === meant.psTypeName) &&
  (fullType === meant.fullType ||
    fullType === `${meant.fullType}[]` ||
    withoutArray(fullType) === 'System.Object' ||
    (meant.baseTypes.includes(fullType) && !meant.fullType.endsWith(']')));

/**
 * Binds unnamed arguments, each of the type of one of `meant`, as PowerShell does: it goes through the position
 * numbers of the sets that are left, in order, and at each prefers a parameter that needs no conversion, first in the
 * default set. So the numbers themselves do not matter.
 */
function targetsOf(command: CommandEntry, named: Parameter[], meant: Parameter[]): Target[] {
  const bound = new Set(named);
  let sets = setsLeft(command, named);
  const offers = sets.flatMap((set) =>
    membersOf(command, set.name).map(({ parameter, membership }) => ({ ...membership, set, parameter })),
  );
  const byPosition = Map.groupBy(
    offers.filter(({ position }) => position !== undefined),
    ({ position }) => position as number,
  );
  const waiting = [...byPosition].sort(([a], [b]) => b - a).map(([, some]) => some);
  const rest = offers.filter(({ remainingArguments }) => remainingArguments);
  const isOpen = ({ set, parameter }: (typeof offers)[number]): boolean => sets.includes(set) && !bound.has(parameter);
  let lost = false;
  return meant.map((argument): Target => {
    if (lost) return 'unsure';
    let here: typeof offers = [];
    while (here.length === 0 && waiting.length > 0) here = (waiting.pop() ?? []).filter(isOpen);
    if (here.length === 0) return rest.find(isOpen)?.parameter ?? 'nowhere';
    const fitting = here.filter(({ parameter }) => fitsAsItIs(argument, parameter));
    const preferred = [fitting.filter(({ set }) => set.default), fitting, here].find((some) => some.length > 0) ?? [];
    const [parameter, rival] = new Set(preferred.map((offer) => offer.parameter));
    if (!parameter || rival) {
      lost = true;
      return 'unsure';
    }
    bound.add(parameter);
    sets = sets.filter(({ name }) => membershipIn(parameter, name));
    return parameter;
  });
}

/** For each set, calls that give its first few positional parameters without their names. */
function* callsOf({ old, successors }: Pairing): Generator<{ named: Parameter[]; unnamed: Parameter[] }> {
  for (const { name } of old.parameterSets) {
    const members = membersOf(old, name);
    const positional = members.flatMap(({ parameter, membership }) =>
      membership.position === undefined ? [] : parameter,
    );
    const needed = members.flatMap(({ parameter, membership }) => (membership.mandatory ? parameter : []));
    // One more named parameter may be what picks the set.
    const picking = members
      .map(({ parameter }) => parameter)
      .filter(
        (one) =>
          successors.has(one) && one.sets.length < old.parameterSets.length && !membershipIn(one, name)?.mandatory,
      );
    const pickers = new Map(picking.map((one) => [String(one.sets.map((set) => set.name)), [one]]));
    for (const picker of [[], ...pickers.values()]) {
      const free = positional.filter((one) => !picker.includes(one));
      // With one set, the longest call shows all that the shorter ones would.
      const sizes = old.parameterSets.length > 1 ? free.slice(0, MOST_UNNAMED).map((_, at) => at + 1) : [];
      for (const size of new Set([...sizes, free.length])) {
        const unnamed = new Set(free.slice(0, size));
        yield { named: [...needed.filter((one) => !unnamed.has(one)), ...picker], unnamed: [...unnamed] };
      }
    }
  }
}

function differenceOf(now: Parameter, target: Target, at: number): Difference {
  const argument = argumentWords(at);
  if (target === 'unsure') {
    return notice('position-changed', says`Another parameter may now take ${argument} in place of ${now}.`, now);
  }
  if (!isPositional(now)) return breaking('position-lost', says`${now} is no longer positional.`, now);
  return target === 'nowhere'
    ? breaking('position-changed', says`${now} no longer takes ${argument}.`, now)
    : breaking('position-changed', says`${now} no longer takes ${argument}, which goes to ${target}.`, now);
}

function movedParameters(pairing: Pairing): Map<Parameter, Difference> {
  const { old, next, successors } = pairing;
  const oneSet = old.parameterSets.length === 1 && next.parameterSets.length === 1;
  const moved = new Map<Parameter, Difference>();
  for (const { named, unnamed } of callsOf(pairing)) {
    const call = [...named, ...unnamed];
    const kept = named.flatMap((one) => successors.get(one) ?? []);
    // A call that lost a parameter or its set is broken already, and tells nothing of positions.
    if ((!oneSet && call.some((one) => !successors.has(one))) || setsLeft(next, kept).length === 0) continue;
    if (!binds(old, call) || targetsOf(old, named, unnamed).some((target, at) => target !== unnamed[at])) continue;
    const targets = targetsOf(next, kept, unnamed);
    const hasDynamic = [...call, ...kept].some(({ dynamic }) => dynamic);
    for (const [at, was] of unnamed.entries()) {
      const [now, target] = [successors.get(was), targets[at] as Target];
      if (!now || target === now || moved.get(now)?.severity === 'breaking') continue;
      const dynamic = hasDynamic || [now, target].some((one) => typeof one !== 'string' && one.dynamic);
      moved.set(now, doubted(differenceOf(now, target, at), dynamic && DYNAMIC));
      if (target === 'unsure') break;
    }
  }
  return moved;
}

/** What became of the calls that leave out names. */
export function* comparePositions(pairing: Pairing): Generator<Difference> {
  const moved = movedParameters(pairing);
  for (const [was, now] of pairing.successors) {
    const doubt = (was.dynamic || now.dynamic) && DYNAMIC;
    const difference = moved.get(now);
    moved.delete(now);
    if (isPositional(was) && !isPositional(now) && !takesRest(now)) {
      const lost = differenceOf(now, 'nowhere', 0);
      yield doubted(lost, doubt || (!difference && 'no call was found that relied on it'));
    } else if (difference) yield difference;
    else if (isPositional(now) && !isPositional(was))
      yield compatible('position-added', says`${now} is now positional.`, now);
    if (takesRest(was) && !takesRest(now)) {
      yield doubted(
        breaking('remaining-arguments-lost', says`${now} no longer takes the remaining arguments.`, now),
        doubt,
      );
    } else if (takesRest(now) && !takesRest(was)) {
      yield compatible('remaining-arguments-added', says`${now} now takes the remaining arguments.`, now);
    }
  }
}
