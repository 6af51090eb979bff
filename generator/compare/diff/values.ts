import { acceptedValues, acceptsValue } from '../../core/binding/rules.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { breaking, compatible, type Difference, listed, notice, phrase, withDoubt } from './difference.ts';
import { EARLIER_RULES_DOUBT, isOpaque, typeFacts } from './type-facts.ts';

const COMPUTED_DOUBT = 'computed values depend on the machine';

const isRestricted = ({ valuesSource, values }: Parameter): boolean => valuesSource !== undefined || values.length > 0;

function* compareLists(old: Parameter, next: Parameter): Generator<Difference> {
  const [before, after] = [acceptedValues(old), acceptedValues(next)];
  const computed = [old, next].some(({ valuesSource }) => valuesSource === 'computed');
  // An empty list of computed values only means that the generator failed.
  if (computed && (before.length === 0 || after.length === 0)) {
    if (old.valuesSource !== 'computed') {
      yield notice('validation-changed', phrase`The values of ${next} are now computed when the command runs.`, next);
    }
    return;
  }
  const [acceptsNow, acceptedBefore] = [acceptsValue(next), acceptsValue(old)];
  const removed = before.filter((value) => !acceptsNow(value));
  const added = after.filter((value) => !acceptedBefore(value));
  if (removed.length > 0) {
    const difference = breaking('value-removed', phrase`${next} no longer accepts ${listed(removed, 'or')}.`, next);
    yield withDoubt(difference, computed && COMPUTED_DOUBT);
  }
  if (added.length > 0) yield compatible('value-added', phrase`${next} now accepts ${listed(added)}.`, next);
  if (old.valuesCaseSensitive && !next.valuesCaseSensitive) {
    yield compatible('validation-loosened', phrase`The values of ${next} are no longer case-sensitive.`, next);
  } else if (next.valuesCaseSensitive && !old.valuesCaseSensitive && typeFacts(next).kind === 'string') {
    const hasLetters = after.some((value) => value.toLowerCase() !== value.toUpperCase());
    if (hasLetters) yield breaking('validation-tightened', phrase`The values of ${next} are now case-sensitive.`, next);
  }
  if (old.valuesCombine && !next.valuesCombine) {
    yield notice('validation-tightened', phrase`The values of ${next} may no longer combine.`, next);
  }
}

/** The lists of accepted values, from ValidateSet or an enum. */
export function* compareValues(old: Parameter, next: Parameter): Generator<Difference> {
  if (isRestricted(old) && isRestricted(next)) yield* compareLists(old, next);
  else if (isRestricted(old)) {
    yield compatible('validation-loosened', phrase`${next} is no longer limited to a list of values.`, next);
  } else if (next.valuesSource === 'computed') {
    yield notice('validation-tightened', phrase`${next} now accepts only values that are computed when it runs.`, next);
  } else if (isRestricted(next)) {
    const sentence = phrase`${next} now accepts only ${listed(acceptedValues(next), 'or')}.`;
    const { kind } = typeFacts(old);
    const limited = old.rules.some((rule) => isOpaque(rule) || rule.kind === 'range');
    const fewValues = kind === 'bool' || kind === 'switch' || (next.valuesSource === 'enum' && kind !== 'string');
    const doubt = limited ? EARLIER_RULES_DOUBT : fewValues && 'the earlier values may all convert to these';
    yield withDoubt(breaking('validation-tightened', sentence, next), doubt);
  }
}
