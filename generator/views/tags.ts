import { takesPipeline } from '../core/binding/pipeline-input.ts';
import { setLabel } from '../core/binding/set-choice.ts';
import type { Membership } from '../core/model/parameter.ts';
import { count } from '../core/model/wording.ts';

/** A short label beside a name. The tone `needed` marks what is mandatory, and is the only warm colour on a page. */
export interface Tag {
  text: string;
  tone?: 'needed' | 'pipe' | 'platform' | 'good' | 'caution' | 'danger';
}

const LONGEST_SET_NAME = 16;

export const tagIf = (condition: unknown, text: string, tone?: Tag['tone']): Tag[] =>
  condition ? [{ text, tone }] : [];

/** The tags for how a parameter binds in the given sets. The browser calls this again when the reader picks a set. */
export function bindingTags(sets: readonly Membership[]): Tag[] {
  const mandatorySets = sets.filter(({ mandatory }) => mandatory).map(({ name }) => setLabel(name));
  const [only = ''] = mandatorySets;
  const where =
    mandatorySets.length === 1 && only.length <= LONGEST_SET_NAME ? only : count(mandatorySets.length, 'set');
  const positions = [...new Set(sets.flatMap(({ position }) => position ?? []))].sort((a, b) => a - b);
  const byValue = sets.some((set) => set.byValue);
  return [
    ...tagIf(
      mandatorySets.length,
      mandatorySets.length < sets.length ? `mandatory in ${where}` : 'mandatory',
      'needed',
    ),
    ...tagIf(positions.length, `position ${positions.join(', ')}`),
    ...tagIf(sets.some(takesPipeline), byValue ? 'pipe' : 'pipe by name', 'pipe'),
  ];
}
