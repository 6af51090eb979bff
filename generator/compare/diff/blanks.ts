import type { Parameter, Rule } from '../../core/model/parameter.ts';
import { code, type Segment, type Sentence } from '../../core/model/wording.ts';
import { breaking, compatible, type Difference, doubted, says } from './difference.ts';
import { EARLIER_RULES, isOpaque, type TypeFacts, typeFacts } from './type-facts.ts';

/** An argument that holds nothing, which both attributes and being mandatory can refuse. */
interface Blank {
  words: Segment;
  /** Whether it reaches validation as it is: `$null` becomes '' for a string, and 0 for a number. */
  reaches(type: TypeFacts): boolean;
  refusedBy: Rule['kind'][];
  /** The attribute without which a mandatory parameter of this type refuses it. */
  allowedBy(type: TypeFacts): Rule['kind'] | undefined;
}

const takesText = ({ kind }: TypeFacts): boolean => kind === 'string' || kind === 'any';

const EMPTY_STRING: Blank = {
  words: 'an empty string',
  reaches: takesText,
  refusedBy: ['notNullOrEmpty', 'notNullOrWhiteSpace'],
  allowedBy: ({ kind }) => (kind === 'string' ? 'allowEmptyString' : undefined),
};

const BLANKS: Blank[] = [
  {
    words: code('$null'),
    reaches: ({ kind, array, nullable }) => array || nullable || ['any', 'sealed', 'other'].includes(kind),
    // Each of these refuses null before it looks at the value.
    refusedBy: ['notNull', 'notNullOrEmpty', 'notNullOrWhiteSpace', 'range', 'sign', 'length', 'pattern', 'script'],
    allowedBy: () => 'allowNull',
  },
  EMPTY_STRING,
  { words: 'white space', reaches: takesText, refusedBy: ['notNullOrWhiteSpace'], allowedBy: () => undefined },
  {
    words: 'an empty collection',
    reaches: ({ kind, array, item }) => array || kind === 'any' || item === 'System.Collections.Hashtable',
    refusedBy: ['notNullOrEmpty', 'notNullOrWhiteSpace'],
    allowedBy: ({ array }) => (array ? 'allowEmptyCollection' : undefined),
  },
];

const isMandatory = ({ sets }: Parameter): boolean => sets.some(({ mandatory }) => mandatory);

function refuses(parameter: Parameter, blank: Blank, mandatory: boolean): boolean {
  const has = (wanted: Rule['kind']): boolean => parameter.rules.some(({ kind }) => kind === wanted);
  const allowing = mandatory ? blank.allowedBy(typeFacts(parameter)) : undefined;
  return blank.refusedBy.some(has) || (allowing !== undefined && !has(allowing));
}

export const refusesEmptyString = (parameter: Parameter): boolean =>
  refuses(parameter, EMPTY_STRING, isMandatory(parameter));

const wordsOf = (blanks: Blank[]): Sentence =>
  blanks.flatMap(({ words }, at) => (at === 0 ? [words] : [at === blanks.length - 1 ? ' or ' : ', ', words]));

export function* compareBlanks(old: Parameter, next: Parameter): Generator<Difference> {
  const attributesOf = ({ rules }: Parameter): string =>
    String(
      rules
        .map(({ kind }) => kind)
        .filter((kind) => /^(not|allow)/.test(kind))
        .sort(),
    );
  if (attributesOf(old) === attributesOf(next)) return;
  // Becoming mandatory is told on its own.
  const mandatory = isMandatory(next) && isMandatory(old);
  const blanks = BLANKS.filter(({ reaches }) => reaches(typeFacts(old)) && reaches(typeFacts(next)));
  const lost = blanks.filter((one) => !refuses(old, one, isMandatory(old)) && refuses(next, one, mandatory));
  const gained = blanks.filter((one) => refuses(old, one, mandatory) && !refuses(next, one, isMandatory(next)));
  if (lost.length > 0) {
    const limited =
      old.valuesSource !== undefined || old.rules.some((rule) => isOpaque(rule) || ('min' in rule && rule.min !== 0));
    const { kind, array } = typeFacts(old);
    const doubt = limited ? EARLIER_RULES : kind === 'other' && !array && 'its type may never have taken it';
    yield doubted(breaking('validation-tightened', says`${next} no longer accepts ${wordsOf(lost)}.`, next), doubt);
  }
  if (gained.length > 0) yield compatible('validation-loosened', says`${next} may now be ${wordsOf(gained)}.`, next);
}
