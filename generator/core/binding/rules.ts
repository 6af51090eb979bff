import { fold } from '../model/names.ts';
import type { Parameter, Rule } from '../model/parameter.ts';
import { code, codeSeries, count, type Sentence } from '../model/wording.ts';

const LARGEST_INT = 2 ** 31 - 1;

const SIGN_WORDS = {
  Positive: 'greater than 0',
  NonNegative: '0 or greater',
  Negative: 'less than 0',
  NonPositive: '0 or less',
} as const;

const FIXED_SENTENCES = {
  notNull: ['Must not be ', code('$null'), '.'],
  notNullOrEmpty: ['Must not be ', code('$null'), ' or empty.'],
  notNullOrWhiteSpace: ['Must not be ', code('$null'), ', empty or only white space.'],
  allowNull: ['May be ', code('$null'), '.'],
  allowEmptyString: ['May be an empty string.'],
  allowEmptyCollection: ['May be an empty collection.'],
  trustedData: ['Must not come from code that runs in constrained language mode.'],
};

function rangeWords(min: number, max: number, noun: string): string {
  if (min === max) return `exactly ${count(max, noun)}`;
  if (max >= LARGEST_INT) return `at least ${count(min, noun)}`;
  return min === 0 ? `at most ${count(max, noun)}` : `${min.toLocaleString('en-US')} to ${count(max, noun)}`;
}

const errorWords = (message: string | undefined): Sentence => (message ? [` Otherwise the error is “${message}”`] : []);

function patternWords({ pattern, options, message }: Extract<Rule, { kind: 'pattern' }>): Sentence {
  const others = options.filter((option) => option !== 'IgnoreCase');
  return [
    'Must match the regular expression ',
    code(pattern),
    others.length < options.length ? ', ignoring case' : ', with case as written',
    ...(others.length > 0 ? [', with ', ...codeSeries(others, 'and')] : []),
    '.',
    ...errorWords(message),
  ];
}

/** One validation rule as a sentence. A script's code may have several lines. */
export function ruleWords(rule: Rule): Sentence {
  switch (rule.kind) {
    case 'range':
      return ['Must be from ', code(rule.min), ' to ', code(rule.max), '.'];
    case 'sign':
      return [`Must be ${SIGN_WORDS[rule.sign]}.`];
    case 'length':
      return [`Must be ${rangeWords(rule.min, rule.max, 'character')} long.`];
    case 'count':
      return [`Takes ${rangeWords(rule.min, rule.max, 'value')}.`];
    case 'pattern':
      return patternWords(rule);
    case 'script':
      return ['Must pass the script ', code(`{ ${rule.script} }`), '.', ...errorWords(rule.message)];
    case 'set':
      return ['Must also be ', ...codeSeries(rule.values, 'or'), '.'];
    case 'drive':
      return ['Must be a path on the drive ', ...codeSeries(rule.drives, 'or'), '.'];
    case 'custom':
      return ['Must pass the check ', code(rule.attribute), '.'];
    default:
      return FIXED_SENTENCES[rule.kind];
  }
}

/** What a reader must know about a parameter's `values` and `suggestions`, a sentence for each point. */
export function valueNotes(parameter: Parameter): Sentence[] {
  const { values, valuesSource, valuesCaseSensitive, valuesCombine, suggestions, completer } = parameter;
  const notes: Sentence[] = [];
  if (valuesSource === 'computed') {
    notes.push([
      values.length > 0
        ? 'These values were computed for this snapshot, and may differ where you run the command.'
        : 'The accepted values are computed when the command runs; this snapshot holds none.',
    ]);
  }
  if (valuesCaseSensitive) notes.push(['The values are case-sensitive.']);
  if (valuesCombine) {
    const pair = values.filter((value) => value !== 'None').slice(0, 2);
    notes.push(['The values can be combined', ...(pair.length === 2 ? [', as in ', code(pair.join(', '))] : []), '.']);
  }
  if (suggestions.length > 0 && values.length === 0) notes.push(['These values are suggested, not enforced.']);
  if (completer && values.length + suggestions.length === 0)
    notes.push(['It has tab completion, which suggests values.']);
  return notes;
}

/** The rules to show. A second ValidateSet is left out, because `acceptedValues` already applies it. */
export const rulesToShow = ({ rules, values }: Parameter): Rule[] =>
  rules.filter(({ kind }) => kind !== 'set' || values.length === 0);

/** The values to list for a parameter, under `label`: the accepted ones, or else the suggested. */
export const listedValues = (parameter: Parameter): { label: string; values: string[] } =>
  parameter.values.length === 0 && parameter.suggestions.length > 0
    ? { label: 'Suggested values', values: parameter.suggestions }
    : { label: 'Accepted values', values: acceptedValues(parameter) };

/** The values of a parameter's ValidateSet or enum that its other rules let through. */
export function acceptedValues({ name, values, refusedValues, rules, fullType }: Parameter): string[] {
  const refused = new Set(refusedValues);
  const others = rules.flatMap((rule) => (rule.kind === 'set' ? new Set(rule.values.map(fold)) : []));
  // PowerShell refuses Suspend outside workflows, and has had none since version 6.
  const isPreference =
    fullType.endsWith('.ActionPreference') && /^(Error|Warning|Information|Progress)Action$/.test(name);
  return values.filter(
    (value) =>
      !refused.has(value) && others.every((set) => set.has(fold(value))) && !(isPreference && value === 'Suspend'),
  );
}

/** Makes a test of whether the parameter accepts a value. An enum also accepts a prefix that fits only one name. */
export function acceptsValue(parameter: Parameter): (value: string) => boolean {
  const normalise = parameter.valuesCaseSensitive ? (value: string): string => value : fold;
  const names = acceptedValues(parameter).map(normalise);
  const exact = new Set(names);
  const isPrefix = (value: string): boolean => names.filter((name) => name.startsWith(value)).length === 1;
  return (value) => exact.has(normalise(value)) || (parameter.valuesSource === 'enum' && isPrefix(normalise(value)));
}
