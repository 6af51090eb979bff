import { takesPipeline } from '../../core/binding/pipeline-binding.ts';
import { membershipIn, missingIn, setsLeft } from '../../core/binding/set-choice.ts';
import { membersOf } from '../../core/binding/sets.ts';
import type { CommandEntry, ParameterSet } from '../../core/model/entry.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { withoutArray } from '../../core/model/type-name.ts';
import { sentenceText } from '../../core/model/wording.ts';
import { breaking, compatible, type Difference, doubted, listedParameters, says } from './difference.ts';
import { binds } from './named-calls.ts';
import { DYNAMIC, hasSpelling, type Pairing, successorsOf } from './pairing.ts';
import { fitsAsItIs } from './positions.ts';

const WAYS = [
  ['byValue', 'by value'],
  ['byPropertyName', 'by property name'],
] as const;
type Way = (typeof WAYS)[number][0];

/** The other parameters of a call that piped into `was`, if no set that holds them all does so now. */
function lostBeside(pairing: Pairing, was: Parameter, now: Parameter, way: Way): Parameter[] | undefined {
  for (const { name } of was.sets.filter((set) => set[way])) {
    const others = successorsOf(pairing, missingIn(pairing.old, name, [was]));
    const left = others ? setsLeft(pairing.next, [...others, now]) : [];
    if (left.length > 0 && !left.some((set) => membershipIn(now, set.name)?.[way])) return others;
  }
  return undefined;
}

const isAnyObject = ({ fullType, psTypeName }: Parameter): boolean =>
  psTypeName === undefined && /^System\.(Object|Management\.Automation\.PSObject)$/.test(withoutArray(fullType));

/**
 * The parameters that take a piped object by value with no conversion, which PowerShell tries first, and first in the
 * default set. It is of the type of `meant`, or without one an object that has only properties.
 */
function takersOf(command: CommandEntry, named: Parameter[], meant?: Parameter): Parameter[] {
  const item = meant && { ...meant, fullType: withoutArray(meant.fullType) };
  const fitting = command.parameters.filter(
    (one) => !named.includes(one) && (isAnyObject(one) || (item && fitsAsItIs(item, one))),
  );
  const takersIn = (sets: ParameterSet[]): Parameter[] =>
    fitting.filter((one) => sets.some(({ name }) => membershipIn(one, name)?.byValue));
  const left = setsLeft(command, named);
  const preferred = takersIn(left.filter((set) => set.default));
  return preferred.length > 0 ? preferred : takersIn(left);
}

/** Pipes into each parameter of each set, beside the set's other mandatory ones, and sees where the object goes now. */
function* pipedCalls(pairing: Pairing): Generator<Difference> {
  const { old, next, successors } = pairing;
  for (const { name: set } of old.parameterSets) {
    const members = membersOf(old, set);
    // Objects that have only properties all fare alike.
    const piped = [
      ...members.filter(({ membership }) => membership.byValue),
      ...members.filter(({ membership: one }) => one.byPropertyName && !one.byValue).slice(0, 1),
    ];
    for (const { parameter: was, membership } of piped) {
      const before = missingIn(old, set, [was]);
      const [now, named] = [successors.get(was), successorsOf(pairing, before)];
      const meant = membership.byValue ? was : undefined;
      const had = takersOf(old, before, meant);
      if (!now?.sets.some(takesPipeline) || !named || !binds(old, [...before, was, ...had])) continue;
      const known = new Set(had.map((one) => successors.get(one)));
      const takers = takersOf(next, named, meant);
      const rivals = takers.filter((one) => one !== now && !known.has(one));
      if (rivals.length === 0 || (meant && !had.includes(was))) continue;
      const what = meant ? says`A piped ${withoutArray(was.type)}` : says`A piped object with ${was.name}`;
      const doubt = [was, now, ...named, ...rivals].some(({ dynamic }) => dynamic) && DYNAMIC;
      if (setsLeft(next, [...named, ...takers]).length === 0) {
        yield doubted(
          breaking(
            'set-ambiguous',
            says`${what} now fits ${listedParameters(takers)}, so PowerShell can no longer pick a parameter set.`,
            now,
          ),
          doubt,
        );
      } else if (setsLeft(next, [...named, ...takers, now]).length === 0) {
        yield doubted(
          breaking('pipeline-lost', says`${what} now goes to ${listedParameters(rivals)}, not to ${now}.`, now),
          doubt,
        );
      }
    }
  }
}

export function* comparePipeline(pairing: Pairing): Generator<Difference> {
  yield* new Map([...pipedCalls(pairing)].map((one) => [sentenceText(one.sentence), one])).values();
  for (const [was, now] of pairing.successors) {
    const doubt = (was.dynamic || now.dynamic) && DYNAMIC;
    for (const [way, words] of WAYS) {
      const [before, after] = [was, now].map(({ sets }) => sets.some((set) => set[way]));
      if (after && !before) yield compatible('pipeline-added', says`${now} now takes pipeline input ${[words]}.`, now);
      if (!before) continue;
      const lost = says`${now} no longer takes pipeline input ${[words]}`;
      const everywhere = now.sets.every((set) => set[way]);
      const beside = everywhere ? undefined : after ? lostBeside(pairing, was, now, way) : [];
      if (beside) {
        const where = beside.length > 0 ? says` beside ${listedParameters(beside)}` : [];
        const unsure = doubt || (beside.some(({ dynamic }) => dynamic) && DYNAMIC);
        yield doubted(breaking('pipeline-lost', says`${lost}${where}.`, now), unsure);
      } else if (way === 'byPropertyName' && !hasSpelling(now, was.name)) {
        yield doubted(
          breaking('pipeline-lost', says`${now} no longer takes a piped object's ${was.name}.`, now),
          doubt,
        );
      }
    }
  }
}
