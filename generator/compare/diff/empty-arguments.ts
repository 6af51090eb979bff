import type { Parameter, Rule } from '../../core/model/parameter.ts';
import { code, type Segment, type Sentence } from '../../core/model/wording.ts';
import { breaking, compatible, type Difference, phrase, withDoubt } from './difference.ts';
import { EARLIER_RULES_DOUBT, isOpaque, type TypeFacts, typeFacts } from './type-facts.ts';

/** An argument such as `$null` or `''`. Validation attributes can refuse it, and so can a mandatory parameter. */
interface EmptyArgument {
  words: Segment;
  /** Whether the argument reaches validation unchanged: `$null` becomes '' for a string, and 0 for a number. */
  reachesValidation(type: TypeFacts): boolean;
  refusedBy: Rule['kind'][];
  /** The attribute without which a mandatory parameter of this type refuses it. */
  allowedBy(type: TypeFacts): Rule['kind'] | undefined;
}

const takesText = ({ kind }: TypeFacts): boolean => kind === 'string' || kind === 'any';

const EMPTY_STRING: EmptyArgument = {
  words: 'an empty string',
  reachesValidation: takesText,
  refusedBy: ['notNullOrEmpty', 'notNullOrWhiteSpace'],
  allowedBy: ({ kind }) => (kind === 'string' ? 'allowEmptyString' : undefined),
};

const EMPTY_ARGUMENTS: EmptyArgument[] = [
  {
    words: code('$null'),
    reachesValidation: ({ kind, array, nullable }) => array || nullable || ['any', 'sealed', 'other'].includes(kind),
    // Each of these refuses null before it looks at the value.
    refusedBy: ['notNull', 'notNullOrEmpty', 'notNullOrWhiteSpace', 'range', 'sign', 'length', 'pattern', 'script'],
    allowedBy: () => 'allowNull',
  },
  EMPTY_STRING,
  {
    words: 'white space',
    reachesValidation: takesText,
    refusedBy: ['notNullOrWhiteSpace'],
    allowedBy: () => undefined,
  },
  {
    words: 'an empty collection',
    reachesValidation: ({ kind, array, item }) => array || kind === 'any' || item === 'System.Collections.Hashtable',
    refusedBy: ['notNullOrEmpty', 'notNullOrWhiteSpace'],
    allowedBy: ({ array }) => (array ? 'allowEmptyCollection' : undefined),
  },
];

const isMandatory = ({ sets }: Parameter): boolean => sets.some(({ mandatory }) => mandatory);

function refuses(parameter: Parameter, argument: EmptyArgument, mandatory: boolean): boolean {
  const has = (wanted: Rule['kind']): boolean => parameter.rules.some(({ kind }) => kind === wanted);
  const allowing = mandatory ? argument.allowedBy(typeFacts(parameter)) : undefined;
  return argument.refusedBy.some(has) || (allowing !== undefined && !has(allowing));
}

export const refusesEmptyString = (parameter: Parameter): boolean =>
  refuses(parameter, EMPTY_STRING, isMandatory(parameter));

const wordsOf = (emptyArguments: EmptyArgument[]): Sentence =>
  emptyArguments.flatMap(({ words }, at) => {
    if (at === 0) return [words];
    return [at === emptyArguments.length - 1 ? ' or ' : ', ', words];
  });

export function* compareEmptyArguments(old: Parameter, next: Parameter): Generator<Difference> {
  const attributesOf = ({ rules }: Parameter): string =>
    String(
      rules
        .map(({ kind }) => kind)
        .filter((kind) => /^(not|allow)/.test(kind))
        .sort(),
    );
  if (attributesOf(old) === attributesOf(next)) return;
  // A parameter that became mandatory is reported as a change of its own.
  const mandatory = isMandatory(next) && isMandatory(old);
  const emptyArguments = EMPTY_ARGUMENTS.filter(
    ({ reachesValidation }) => reachesValidation(typeFacts(old)) && reachesValidation(typeFacts(next)),
  );
  const lost = emptyArguments.filter(
    (argument) => !refuses(old, argument, isMandatory(old)) && refuses(next, argument, mandatory),
  );
  const gained = emptyArguments.filter(
    (argument) => refuses(old, argument, mandatory) && !refuses(next, argument, isMandatory(next)),
  );
  if (lost.length > 0) {
    const limited =
      old.valuesSource !== undefined || old.rules.some((rule) => isOpaque(rule) || ('min' in rule && rule.min !== 0));
    const { kind, array } = typeFacts(old);
    const doubt = limited ? EARLIER_RULES_DOUBT : kind === 'other' && !array && 'its type may never have taken it';
    yield withDoubt(breaking('validation-tightened', phrase`${next} no longer accepts ${wordsOf(lost)}.`, next), doubt);
  }
  if (gained.length > 0) yield compatible('validation-loosened', phrase`${next} may now be ${wordsOf(gained)}.`, next);
}
