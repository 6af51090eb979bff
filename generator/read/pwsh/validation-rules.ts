import type { Rule } from '../../core/model/parameter.ts';
import type { RawAttribute } from './raw-facts.ts';

const RULES_WITHOUT_ARGUMENTS = new Map<string, Rule>(
  (
    [
      ['ValidateNotNull', 'notNull'],
      ['ValidateNotNullOrEmpty', 'notNullOrEmpty'],
      ['ValidateNotNullOrWhiteSpace', 'notNullOrWhiteSpace'],
      ['ValidateTrustedData', 'trustedData'],
      ['AllowNull', 'allowNull'],
      ['AllowEmptyString', 'allowEmptyString'],
      ['AllowEmptyCollection', 'allowEmptyCollection'],
    ] as const
  ).map(([attribute, kind]) => [`System.Management.Automation.${attribute}Attribute`, { kind }]),
);
const SIGNS = ['Positive', 'NonNegative', 'Negative', 'NonPositive'] as const;

/** Normalises line ends and trims, so that code saved with CRLF gives the same entry as with LF. */
export const withUnixLineEnds = (code: string): string => code.replace(/\r\n?/g, '\n').trim();

export function ruleOf({
  kind,
  type = '',
  text,
  message,
  options,
  min = '',
  max = '',
  values = [],
}: RawAttribute): Rule | undefined {
  switch (kind) {
    case 'ValidateRange': {
      const sign = SIGNS.find((name) => name === text);
      return sign ? { kind: 'sign', sign } : { kind: 'range', min, max };
    }
    case 'ValidateLength':
      return { kind: 'length', min: Number(min), max: Number(max) };
    case 'ValidateCount':
      return { kind: 'count', min: Number(min), max: Number(max) };
    case 'ValidatePattern': {
      const optionNames = (options ?? '').split(', ').filter((option) => option && option !== 'None');
      return { kind: 'pattern', pattern: text ?? '', options: optionNames, message: message || undefined };
    }
    case 'ValidateScript':
      return { kind: 'script', script: withUnixLineEnds(text ?? ''), message: message || undefined };
    case 'ValidateDrive':
      return { kind: 'drive', drives: values };
    case 'ValidateSet':
      return { kind: 'set', values };
    case 'Validation':
      return (
        RULES_WITHOUT_ARGUMENTS.get(type) ?? { kind: 'custom', attribute: type.replace(/^.*[.+]|Attribute$/g, '') }
      );
    default:
      return RULES_WITHOUT_ARGUMENTS.get(type);
  }
}
