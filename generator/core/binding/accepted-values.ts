import { fold } from '../model/names.ts';
import type { Parameter } from '../model/parameter.ts';

/** The values that pass every ValidateSet of a parameter, or else its enum's. */
export function acceptedValues({ values, rules }: Parameter): string[] {
  const others = rules.flatMap((rule) => (rule.kind === 'set' ? new Set(rule.values.map(fold)) : []));
  return values.filter((value) => others.every((set) => set.has(fold(value))));
}

/** A test of whether a name is among them. An enum also takes a prefix of one name alone. */
export function acceptsValue(parameter: Parameter): (value: string) => boolean {
  const spell = parameter.valuesCaseSensitive ? (value: string): string => value : fold;
  const names = acceptedValues(parameter).map(spell);
  const exact = new Set(names);
  const isPrefix = (value: string): boolean => names.filter((name) => name.startsWith(value)).length === 1;
  return (value) => exact.has(spell(value)) || (parameter.valuesSource === 'enum' && isPrefix(spell(value)));
}
