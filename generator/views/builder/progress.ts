import { takesPipeline } from '../../core/binding/pipeline-input.ts';
import {
  candidateSets,
  membershipIn,
  missingIn,
  possibleSets,
  type SetName,
  setLabel,
} from '../../core/binding/set-choice.ts';
import { series } from '../../core/model/wording.ts';
import type { Field, Form } from './fields.ts';

export interface Progress {
  /** The parameter sets that contain all the chosen parameters. */
  left: SetName[];
  /** The set that the reader picked, or else the set that PowerShell would pick. */
  target?: SetName;
  /** The mandatory parameters that are not chosen yet. */
  needed: Field[];
  /** A message that says why the call does not bind to `target` yet. Empty when it binds. */
  obstacle: string;
}

const MOST_NAMES = 4;

/** Lists parameters in a sentence: "-Path, -Name and -Force". */
export function parameterNames(fields: Field[], conjunction: 'and' | 'or'): string {
  const names = fields.slice(0, MOST_NAMES).map(({ name }) => `-${name}`);
  if (fields.length > MOST_NAMES) names.push(`${fields.length - MOST_NAMES} more`);
  return series(names, conjunction);
}

/**
 * The chosen parameters that exclude `field`. If no single parameter excludes it, all that narrow the choice of sets
 * are named.
 */
export function blockers(form: Form, chosen: Field[], field: Field): Field[] {
  if (possibleSets(form, [...chosen, field]).length > 0) return [];
  const alone = chosen.filter((other) => possibleSets(form, [other, field]).length === 0);
  return alone.length > 0
    ? alone
    : chosen.filter((other) => possibleSets(form, [other]).length < form.parameterSets.length);
}

function obstacleOf(form: Form, chosen: Field[], { left, target, needed }: Omit<Progress, 'obstacle'>): string {
  if (needed.length > 0) {
    const piped = needed.filter((field) => target && takesPipeline(membershipIn(field, target.name)));
    const note = piped.length > 0 ? ` ${parameterNames(piped, 'and')} can be piped in instead.` : '';
    return `Still needed: ${parameterNames(needed, 'and')}.${note}`;
  }
  const otherSets = candidateSets(form, chosen).filter((set) => set !== target);
  if (left.length === 0 || (target && otherSets.length === 0)) return '';
  if (!target) return 'PowerShell cannot tell the set yet. Pick one, or choose more parameters.';
  const distinguishing = form.parameters.filter(
    (field) => membershipIn(field, target.name) && otherSets.some(({ name }) => !membershipIn(field, name)),
  );
  const advice =
    distinguishing.length > 0 ? `Add ${parameterNames(distinguishing, 'or')}.` : 'No parameter tells them apart.';
  return `This also fits ${setLabel(otherSets[0]?.name ?? '')}, so PowerShell would not pick ${target.name}. ${advice}`;
}

/** How far the chosen parameters are from a call that binds. */
export function progressOf(form: Form, chosen: Field[], picked?: SetName): Progress {
  const left = possibleSets(form, chosen);
  const likely = candidateSets(form, chosen);
  const target = picked ?? (likely.length === 1 ? likely[0] : undefined);
  const missing = (target ? [target] : left).map(({ name }) => missingIn(form, name, chosen));
  const needed = (missing[0] ?? []).filter((field) => missing.every((inSet) => inSet.includes(field)));
  return { left, target, needed, obstacle: obstacleOf(form, chosen, { left, target, needed }) };
}

export interface Verdict {
  /** `ready` only if every check that PowerShell makes when it binds the call was made here too. */
  state: 'waiting' | 'unchecked' | 'ready';
  message: string;
}

/** What the builder says about the whole command. `invalid` and `unchecked` are among the chosen parameters. */
export function verdictOf(form: Form, { target, obstacle }: Progress, invalid: Field[], unchecked: Field[]): Verdict {
  const warning = [invalid.length > 0 ? `Check ${parameterNames(invalid, 'and')}.` : '', obstacle].join(' ').trim();
  if (warning) return { state: 'waiting', message: warning };
  const place = target && form.parameterSets.length > 1 ? `, in the set ${setLabel(target.name)}` : '';
  if (unchecked.length === 0) return { state: 'ready', message: `Ready${place}.` };
  const values = `${unchecked.length > 1 ? 'values' : 'value'} of ${parameterNames(unchecked, 'and')}`;
  return { state: 'unchecked', message: `Nothing is missing${place}. Only PowerShell can check the ${values}.` };
}
