import type { CommandEntry } from '../../../core/model/entry.ts';
import type { Parameter } from '../../../core/model/parameter.ts';
import type { Member } from '../../../core/model/type-entry.ts';
import { isUnmistakable } from './secret-text.ts';
import { secretsIn } from './secrets.ts';

/** One of the values that a parameter accepts is a choice, and no secret. */
function secretsOf(name: string, text: string | undefined, isCode: boolean, accepted: string[]): string[] {
  return text ? secretsIn(name, text, isCode).filter((secret) => !accepted.includes(secret)) : [];
}

export const secretsOfParameter = ({
  name,
  default: text,
  defaultSource,
  defaultCode,
  values,
}: Parameter): string[] => [
  ...secretsOf(name, text, defaultSource === 'code', values),
  ...secretsOf(name, defaultCode, true, values),
];

export const secretsOfProperty = ({ name = '', value, values = [] }: Partial<Member>): string[] =>
  secretsOf(name, value, true, values);

function secretsBelow(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap(secretsBelow);
  if (Object.getPrototypeOf(value) !== Object.prototype) return [];
  if ('parameterSets' in value && 'kind' in value)
    return (value as CommandEntry).parameters.flatMap(secretsOfParameter);
  if ('kind' in value && value.kind === 'property') return secretsOfProperty(value as Member);
  return Object.values(value).flatMap(secretsBelow);
}

/** The secret defaults of the parameters and properties in some entries, which no other text may repeat. */
export const secretDefaultsIn = (entries: unknown): string[] =>
  [...new Set(secretsBelow(entries))].filter(isUnmistakable);
