import { ruleWords } from '../../core/binding/rules.ts';
import type { Rule } from '../../core/model/parameter.ts';
import { sentenceText } from '../../core/model/wording.ts';
import type { Answer, Field } from './fields.ts';
import { INTEGER, NUMBER, normaliseNumber } from './numbers.ts';
import { isIsoDate, readDuration } from './times.ts';
import { type Value, valuesOf } from './values.ts';

const INT_BOUNDS: [string, string] = ['-2147483648', '2147483647'];
// Patterns are only tested on short ASCII text. On other text, .NET and JavaScript disagree about \w, \d and $.
const SHORT_ASCII = /^[ -~]{0,200}$/;

// Integers become bigints, because a [long] has more digits than a JavaScript number. Other text becomes NaN, which is
// outside no range.
const toNumber = (text: string): bigint | number => (INTEGER.test(text) ? BigInt(text) : Number(text));
const isOutside = (value: bigint | number, min: bigint | number, max: bigint | number): boolean =>
  value < min || value > max;

/** `count` is the number of values, if that is known before the command runs. */
function breaksRule(rule: Rule, texts: string[], count: number | undefined): boolean {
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
      return count !== undefined && isOutside(count, rule.min, rule.max);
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
  return '';
}

function tableProblem(values: Value[]): string {
  const keys = values.flatMap(({ key }) => key?.toLowerCase() ?? []);
  if (keys.length > 0 && keys.length < values.length) return 'Give either pairs of key = value, or whole tables.';
  return new Set(keys).size < keys.length ? 'A key may come only once.' : '';
}

const constantsOf = (values: Value[]): string[] => values.flatMap(({ constant }) => constant ?? []);
const takesNoValue = ({ kind }: Field): boolean => /switch|credential|secret/.test(kind);

/** The reason why PowerShell would refuse the reader's input. Empty if the checks that a browser can make all pass. */
export function problemOf(answer: Answer, mandatory = false): string {
  const { field } = answer;
  const { kind, rules = [], bounds = INT_BOUNDS } = field;
  if (takesNoValue(field)) return '';
  const values = valuesOf(answer);
  if (values.length === 0) return 'Needs a value.';
  const unreadable = values.find(({ problem }) => problem)?.problem;
  if (unreadable) return unreadable;
  if (kind === 'table') return tableProblem(values);
  const texts = constantsOf(values);
  const refusesEmpty =
    field.filled || (mandatory && kind === 'text' && !rules.some((rule) => rule.kind === 'allowEmptyString'));
  if (texts.includes('') && (refusesEmpty || !(kind === 'text' || kind === 'any'))) return 'Must not be empty.';
  const typeRules: Rule[] =
    kind === 'integer' && !field.values ? [{ kind: 'range', min: bounds[0], max: bounds[1] }] : [];
  const count = texts.length === values.length ? values.length : undefined;
  const broken = [...rules, ...typeRules].find((rule) => breaksRule(rule, texts, count));
  return typeProblem(field, texts) || (broken ? ruleText(broken) : '');
}

/** Whether `problemOf` has made every check that PowerShell makes when it binds the value. */
export function isFullyChecked(answer: Answer): boolean {
  const { field } = answer;
  if (takesNoValue(field)) return true;
  const values = valuesOf(answer);
  const texts = constantsOf(values);
  if (field.unchecked || texts.length < values.length) return false;
  if (field.kind === 'date' && !texts.every(isIsoDate)) return false;
  if (field.kind === 'duration' && !texts.every((text) => readDuration(text)?.text === text)) return false;
  return (field.rules ?? []).every((rule) => {
    if (rule.kind === 'pattern') return texts.every((text) => SHORT_ASCII.test(text));
    return !/range|sign/.test(rule.kind) || /integer|number/.test(field.kind);
  });
}

/** Whether PowerShell would take square brackets in a path for a wildcard, and so miss a file that has them. */
export const hasBracketsInPath = (answer: Answer): boolean =>
  /^(File)?Path$/i.test(answer.field.name) &&
  answer.field.wildcards !== 'no' &&
  valuesOf(answer).some(
    ({ code, constant, meaning }) => meaning.startsWith('text') && /(?<!`)\[/.test(constant ?? code),
  );
