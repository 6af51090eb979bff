import { ruleWords } from '../../core/binding/rules.ts';
import type { Rule } from '../../core/model/parameter.ts';
import { sentenceText } from '../../core/model/wording.ts';
import type { Answer, Field } from './fields.ts';

export const INTEGER = /^[+-]?\d+$/;
export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
/** A number with a size suffix, such as `10MB`. */
const SIZE = /^(\d+)([kmgtp])b$/i;
const INT_BOUNDS: [string, string] = ['-2147483648', '2147483647'];
// Patterns are only tested on short ASCII text. On other text, .NET and JavaScript disagree about \w, \d and $.
const SHORT_ASCII = /^[ -~]{0,200}$/;

/** Trims a typed number and multiplies out its size suffix: ` 2KB ` gives `2048`. */
export function normaliseNumber(text: string): string {
  const [, digits, unit = ''] = SIZE.exec(text.trim()) ?? [];
  if (!digits) return text.trim();
  const power = 'kmgtp'.indexOf(unit.toLowerCase()) + 1;
  return String(BigInt(digits) * 1024n ** BigInt(power));
}

/** Splits a hashtable entry that was typed as `key = value`. */
export function splitPair(text: string): [string, string] | undefined {
  const index = text.indexOf('=');
  return index > 0 ? [text.slice(0, index).trim(), text.slice(index + 1).replace(/^ +/, '')] : undefined;
}

// Integers become bigints, because a [long] has more digits than a JavaScript number. Other text becomes NaN, which is
// outside no range.
const toNumber = (text: string): bigint | number => (INTEGER.test(text) ? BigInt(text) : Number(text));
const isOutside = (value: bigint | number, min: bigint | number, max: bigint | number): boolean =>
  value < min || value > max;

function breaksRule(rule: Rule, texts: string[]): boolean {
  const numbers = texts.map((text) => toNumber(normaliseNumber(text)));
  switch (rule.kind) {
    case 'range':
      return numbers.some((value) => isOutside(value, toNumber(rule.min), toNumber(rule.max)));
    case 'sign': {
      const hasSign = (value: bigint | number): boolean => (rule.sign.endsWith('Positive') ? value > 0 : value < 0);
      // NonPositive and NonNegative forbid the sign that they name. Positive and Negative require it.
      const forbidsSign = rule.sign.startsWith('Non');
      return forbidsSign ? numbers.some(hasSign) : !numbers.every(hasSign);
    }
    case 'length':
      return texts.some(({ length }) => isOutside(length, rule.min, rule.max));
    case 'count':
      return isOutside(texts.length, rule.min, rule.max);
    case 'pattern': {
      const pattern = new RegExp(rule.pattern, rule.options.includes('IgnoreCase') ? 'i' : '');
      return texts.some((text) => SHORT_ASCII.test(text) && !pattern.test(text));
    }
    case 'notNullOrWhiteSpace':
      return texts.some((text) => !text.trim());
    default:
      return false;
  }
}

const ruleText = (rule: Rule): string => sentenceText(ruleWords(rule));

function typeProblem({ kind, type }: Field, texts: string[]): string {
  if (kind === 'integer' && !texts.every((text) => INTEGER.test(normaliseNumber(text))))
    return 'Must be a whole number.';
  if (kind === 'number' && !texts.every((text) => NUMBER.test(normaliseNumber(text))))
    return 'Must be a number, such as 1.5.';
  if (/^char(\[\])?$/.test(type) && texts.some(({ length }) => length !== 1)) return 'Must be one character.';
  if (kind !== 'table') return '';
  const keys = texts.map((text) => splitPair(text)?.[0].toLowerCase());
  if (!keys.every(Boolean)) return 'Write each as key = value.';
  return new Set(keys).size < keys.length ? 'A key may come only once.' : '';
}

/** The reason why PowerShell would refuse the reader's input. Empty if the checks that a browser can make all pass. */
export function problemOf({ field, texts, code }: Answer, mandatory = false): string {
  const { kind, rules = [], bounds = INT_BOUNDS, values } = field;
  if (/switch|credential|secret/.test(kind)) return '';
  const refusesEmpty = field.filled || (mandatory && !rules.some((rule) => rule.kind === 'allowEmptyString'));
  if (texts.length === 0 || (code && texts.some((text) => !text.trim()))) return 'Needs a value.';
  if (code) return '';
  if (texts.includes('') && (refusesEmpty || !(kind === 'text' || kind === 'script'))) return 'Needs a value.';
  const typeRules: Rule[] = kind === 'integer' && !values ? [{ kind: 'range', min: bounds[0], max: bounds[1] }] : [];
  const broken = [...rules, ...typeRules].find((rule) => breaksRule(rule, texts));
  return typeProblem(field, texts) || (broken ? ruleText(broken) : '');
}
