import { membershipIn, missingIn, setsLeft } from '../../core/binding/set-choice.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { breaking, compatible, type Difference, doubted, listedParameters, says } from './difference.ts';
import { DYNAMIC, hasSpelling, type Pairing, successorsOf } from './pairing.ts';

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

export function* comparePipeline(pairing: Pairing): Generator<Difference> {
  for (const [was, now] of pairing.successors) {
    const doubt = (was.dynamic || now.dynamic) && DYNAMIC;
    for (const [way, words] of WAYS) {
      const [before, after] = [was, now].map(({ sets }) => sets.some((set) => set[way]));
      if (after && !before) yield compatible('pipeline-added', says`${now} now takes pipeline input ${[words]}.`, now);
      if (!before) continue;
      const lost = says`${now} no longer takes pipeline input ${[words]}`;
      const beside = after ? lostBeside(pairing, was, now, way) : [];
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
