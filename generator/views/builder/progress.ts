import { takesPipeline } from '../../core/binding/pipeline-binding.ts';
import {
  contenders,
  membershipIn,
  missingIn,
  type SetName,
  setLabel,
  setsLeft,
} from '../../core/binding/set-choice.ts';
import { series } from '../../core/model/wording.ts';
import type { Field, Form } from './fields.ts';

export interface Progress {
  /** The sets that the chosen parameters leave. */
  left: SetName[];
  /** The set that the reader picked, or else the one that PowerShell would. */
  target?: SetName;
  /** The mandatory parameters that are not chosen yet. */
  needed: Field[];
  /** What keeps the call from binding to `target`; empty when nothing does. */
  obstacle: string;
}

export const dashed = (fields: Field[], conjunction: 'and' | 'or'): string =>
  series(
    [...fields.slice(0, 4).map(({ name }) => `-${name}`), ...(fields.length > 4 ? [`${fields.length - 4} more`] : [])],
    conjunction,
  );

/** The chosen parameters that rule a field out: those that do so alone, or else all that narrow the sets. */
export function blockers(form: Form, chosen: Field[], field: Field): Field[] {
  if (setsLeft(form, [...chosen, field]).length > 0) return [];
  const alone = chosen.filter((other) => setsLeft(form, [other, field]).length === 0);
  return alone.length > 0
    ? alone
    : chosen.filter((other) => setsLeft(form, [other]).length < form.parameterSets.length);
}

function obstacleOf(form: Form, chosen: Field[], { left, target, needed }: Omit<Progress, 'obstacle'>): string {
  if (needed.length > 0) {
    const piped = needed.filter((field) => target && takesPipeline(membershipIn(field, target.name)));
    const note = piped.length > 0 ? ` ${dashed(piped, 'and')} can be piped in instead.` : '';
    return `Still needed: ${dashed(needed, 'and')}.${note}`;
  }
  const rivals = contenders(form, chosen).filter((set) => set !== target);
  if (left.length === 0 || (target && rivals.length === 0)) return '';
  if (!target) return 'PowerShell cannot tell the set yet. Pick one, or choose more parameters.';
  const telling = form.parameters.filter(
    (field) => membershipIn(field, target.name) && rivals.some(({ name }) => !membershipIn(field, name)),
  );
  const advice = telling.length > 0 ? `Add ${dashed(telling, 'or')}.` : 'No parameter tells them apart.';
  return `This also fits ${setLabel(rivals[0]?.name ?? '')}, so PowerShell would not pick ${target.name}. ${advice}`;
}

/** How far the chosen parameters are from a call that binds. */
export function progressOf(form: Form, chosen: Field[], picked?: SetName): Progress {
  const left = setsLeft(form, chosen);
  const likely = contenders(form, chosen);
  const target = picked ?? (likely.length === 1 ? likely[0] : undefined);
  const missing = (target ? [target] : left).map(({ name }) => missingIn(form, name, chosen));
  const needed = (missing[0] ?? []).filter((field) => missing.every((inSet) => inSet.includes(field)));
  return { left, target, needed, obstacle: obstacleOf(form, chosen, { left, target, needed }) };
}
