import { ruleWords } from '../../core/binding/rules.ts';
import type { Rule } from '../../core/model/parameter.ts';
import { sentenceText } from '../../core/model/wording.ts';
import type { Answer, Field } from './fields.ts';

export const INTEGER = /^[+-]?\d+$/;
export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;
/** `10MB`, as PowerShell reads it. */
const SIZE = /^(\d+)([kmgtp])b$/i;
const INT_BOUNDS: [string, string] = ['-2147483648', '2147483647'];
// On other text, .NET and JavaScript disagree about \w, \d and $.
const COMPARABLE = /^[ -~]{0,200}$/;

/** A number as it is checked and written: without blanks around it, and with a size multiplied out. */
export function numeral(text: string): string {
  const [, digits, unit = ''] = SIZE.exec(text.trim()) ?? [];
  return digits ? String(BigInt(digits) * 1024n ** BigInt('kmgtp'.indexOf(unit.toLowerCase()) + 1)) : text.trim();
}

/** The key and the value of a table's `key = value`. */
export function splitPair(text: string): [string, string] | undefined {
  const at = text.indexOf('=');
  return at > 0 ? [text.slice(0, at).trim(), text.slice(at + 1).replace(/^ +/, '')] : undefined;
}

// A long has more digits than a JavaScript number. What is no number compares as neither less nor greater.
const magnitude = (text: string): bigint | number => (INTEGER.test(text) ? BigInt(text) : Number(text));
const outside = (value: bigint | number, min: bigint | number, max: bigint | number): boolean =>
  value < min || value > max;

function breaks(rule: Rule, texts: string[]): boolean {
  const numbers = texts.map((text) => magnitude(numeral(text)));
  switch (rule.kind) {
    case 'range':
      return numbers.some((value) => outside(value, magnitude(rule.min), magnitude(rule.max)));
    case 'sign': {
      const fits = (value: bigint | number): boolean => (rule.sign.endsWith('Positive') ? value > 0 : value < 0);
      return numbers.some((value) => fits(value) === rule.sign.startsWith('Non'));
    }
    case 'length':
      return texts.some(({ length }) => outside(length, rule.min, rule.max));
    case 'count':
      return outside(texts.length, rule.min, rule.max);
    case 'pattern': {
      const pattern = new RegExp(rule.pattern, rule.options.includes('IgnoreCase') ? 'i' : '');
      return texts.some((text) => COMPARABLE.test(text) && !pattern.test(text));
    }
    case 'notNullOrWhiteSpace':
      return texts.some((text) => !text.trim());
    default:
      return false;
  }
}

const ruleText = (rule: Rule): string => sentenceText(ruleWords(rule));

function typeProblem({ kind, type }: Field, texts: string[]): string {
  if (kind === 'integer' && !texts.every((text) => INTEGER.test(numeral(text)))) return 'Must be a whole number.';
  if (kind === 'number' && !texts.every((text) => NUMBER.test(numeral(text)))) return 'Must be a number, such as 1.5.';
  if (/^char(\[\])?$/.test(type) && texts.some(({ length }) => length !== 1)) return 'Must be one character.';
  if (kind !== 'table') return '';
  const keys = texts.map((text) => splitPair(text)?.[0].toLowerCase());
  if (!keys.every(Boolean)) return 'Write each as key = value.';
  return new Set(keys).size < keys.length ? 'A key may come only once.' : '';
}

/** Why PowerShell would refuse an answer; empty if nothing that a browser can check says so. */
export function problemOf({ field, texts, code }: Answer, mandatory = false): string {
  const { kind, rules = [], bounds = INT_BOUNDS, values } = field;
  if (/switch|credential|secret/.test(kind)) return '';
  const refusesEmpty = field.filled || (mandatory && !rules.some((rule) => rule.kind === 'allowEmptyString'));
  if (texts.length === 0 || (code && texts.some((text) => !text.trim()))) return 'Needs a value.';
  if (code) return '';
  if (texts.includes('') && (refusesEmpty || !(kind === 'text' || kind === 'script'))) return 'Needs a value.';
  const ofType: Rule[] = kind === 'integer' && !values ? [{ kind: 'range', min: bounds[0], max: bounds[1] }] : [];
  const broken = [...rules, ...ofType].find((rule) => breaks(rule, texts));
  return typeProblem(field, texts) || (broken ? ruleText(broken) : '');
}
