import { takesPipeline } from '../core/binding/pipeline-binding.ts';
import { setLabel } from '../core/binding/set-choice.ts';
import type { Membership } from '../core/model/parameter.ts';
import { count } from '../core/model/wording.ts';
/** A word or two beside a name. `needed` is the one warm colour: what a call cannot do without. */
export interface Tag {
  text: string;
  tone?: 'needed' | 'pipe' | 'platform' | 'good' | 'caution' | 'danger';
}

const LONGEST_SET_NAME = 16;

export const tagIf = (holds: unknown, text: string, tone?: Tag['tone']): Tag[] => (holds ? [{ text, tone }] : []);

/** How a parameter binds in these of its sets. The browser asks again when the reader picks one. */
export function bindingMarks(sets: readonly Membership[]): Tag[] {
  const needing = sets.filter(({ mandatory }) => mandatory).map(({ name }) => setLabel(name));
  const [only = ''] = needing;
  const where = needing.length === 1 && only.length <= LONGEST_SET_NAME ? only : count(needing.length, 'set');
  const positions = [...new Set(sets.flatMap(({ position }) => position ?? []))].sort((a, b) => a - b);
  const byValue = sets.some((set) => set.byValue);
  return [
    ...tagIf(needing.length, needing.length < sets.length ? `mandatory in ${where}` : 'mandatory', 'needed'),
    ...tagIf(positions.length, `position ${positions.join(', ')}`),
    ...tagIf(sets.some(takesPipeline), byValue ? 'pipe' : 'pipe by name', 'pipe'),
  ];
}
