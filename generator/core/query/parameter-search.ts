import { fold } from '../model/names.ts';
import { withoutArray, withoutLiteralBrackets, withoutNullable } from '../model/type-name.ts';
import { hasWildcards, wildcardMatcher } from '../model/wildcard.ts';
import { platformMatcher } from './platforms.ts';
import type { Column, ParameterNames, ParameterTraits, SearchIndex } from './search-index.ts';
import { type Filter, type Term, withPlainDashes } from './terms.ts';

/** How well a value matches: 1 is best, and 0 is not at all. */
type Grade = number;

export const parameterNameOf = (typed: string): string => fold(withPlainDashes(typed)).replace(/^-/, '');

const bestOf = (a: Grade, b: Grade): Grade => (a && b ? Math.min(a, b) : a || b);

// A match on an alias has the grade after that of the same match on the name.
const NAME_GRADE = { exact: 1, prefix: 3, substring: 5 };

/** Decodes a parameter name's grade: 1 for an exact match, 2 for a prefix and 3 for a substring. */
export const matchKindOf = (grade: Grade): number => Math.ceil(grade / 2);
export const isAliasMatch = (grade: Grade): boolean => grade % 2 === 0;

/** Grades a parameter's name and aliases: exact, then prefix, then substring. */
export function parameterNameGrader(typed: string): (spelling: ParameterNames) => Grade {
  const wanted = parameterNameOf(typed);
  const matches = hasWildcards(wanted) && wildcardMatcher(wanted);
  function grade(text: string): Grade {
    if (matches) return matches(text) ? NAME_GRADE.exact : 0;
    const at = fold(text).indexOf(wanted);
    if (at < 0) return 0;
    if (at > 0) return NAME_GRADE.substring;
    return text.length > wanted.length ? NAME_GRADE.prefix : NAME_GRADE.exact;
  }
  return (spelling) =>
    spelling.reduce((best, text, position) => {
      const found = grade(text);
      const isAlias = position > 0;
      return bestOf(best, found && isAlias ? found + 1 : found);
    }, 0);
}

const elementOf = (type: string): string => (type.endsWith('[]') ? withoutArray(type) : withoutNullable(type));

/** The names by which a type is found: `int`, `System.Int32` and `Int32`. */
const typeNames = (type: string, fullType: string): string[] => [type, fullType, fullType.replace(/^[^[]*\./, '')];

function hasTrait(traits: ParameterTraits, filter: Filter, word: string): boolean {
  const { byValue, byPropertyName, position, wildcards } = traits;
  if (word === 'no') return !hasTrait(traits, filter, 'yes');
  if (filter === 'pipeline') return Boolean((word !== 'name' && byValue) || (word !== 'value' && byPropertyName));
  if (filter === 'position') return word === 'yes' ? position !== '' : position.split(', ').includes(`${+word}`);
  if (filter === 'wildcards') return wildcards === 'yes' || wildcards === 'likely';
  return (filter === 'mandatory' ? traits.mandatory : traits.dynamic) !== '';
}

function gradeColumn<Value>(column: Column<Value>, grade: (value: Value) => Grade | boolean): Column<Grade> {
  return { distinct: column.distinct.map((value) => +grade(value)), ofRow: column.ofRow };
}

/** The grade of every row for one term. The term must have passed `findMistake`. */
export function gradeTerm(
  { pages, spellings, traits, choices, machines, gradePiped }: SearchIndex,
  { filter, value }: Term,
): Column<Grade> {
  const matches = wildcardMatcher(filter === 'type' ? withoutLiteralBrackets(value) : value);
  function firstOf(best: string[], next: string[]): Grade {
    if (best.some(matches)) return 1;
    return next.some(matches) ? 2 : 0;
  }
  switch (filter) {
    case undefined:
      return gradeColumn(spellings, parameterNameGrader(value));
    case 'command':
      return gradeColumn(pages, ({ name, aliases }) => matches(name) || aliases.some(matches));
    case 'module':
      return gradeColumn(pages, ({ module }) => matches(module));
    case 'type':
      return gradeColumn(traits, ({ type, fullType }) =>
        firstOf(typeNames(type, fullType), typeNames(elementOf(type), elementOf(fullType))),
      );
    case 'accepts':
    case 'from':
      return gradePiped?.(filter, value) ?? gradeColumn(pages, () => 0);
    case 'value':
      return gradeColumn(choices, ([accepted, suggested]) => firstOf(accepted, suggested));
    case 'platform': {
      const isAvailable = platformMatcher(machines, value);
      return gradeColumn(traits, ({ where }) => isAvailable(where));
    }
    default:
      return gradeColumn(traits, (own) => hasTrait(own, filter as Filter, fold(value)));
  }
}

/** The rows for which `keys` is not 0, by rising key; rows with equal keys stay in order. A counting sort. */
function rowsByKey(keys: Uint32Array): Uint32Array {
  let highest = 0;
  for (let row = 0; row < keys.length; row++) highest = Math.max(highest, keys[row] as number);
  const starts = new Uint32Array(highest + 2);
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row] as number;
    if (key) (starts[key + 1] as number)++;
  }
  for (let key = 1; key < starts.length; key++) (starts[key] as number) += starts[key - 1] as number;
  const rows = new Uint32Array(starts[highest + 1] as number);
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row] as number;
    if (!key) continue;
    rows[starts[key] as number] = row;
    (starts[key] as number)++;
  }
  return rows;
}

/** The rows that match every term, best first or else in the order of `sortKeys`, which are 1 or more. */
export function findRows(index: SearchIndex, terms: Term[], sortKeys?: Column<number>): Uint32Array {
  const keys = new Uint32Array(index.pages.ofRow.length).fill(1);
  // A row's key is the weighted sum of its grades, or 0 once any term fails to match.
  for (const term of terms) {
    const { distinct, ofRow } = gradeTerm(index, term);
    // A name's grade outweighs the grades of the filters.
    const weight = term.filter ? 1 : terms.length;
    for (let row = 0; row < keys.length; row++) {
      const grade = distinct[ofRow[row] as number] as number;
      keys[row] = grade && keys[row] ? (keys[row] as number) + grade * weight : 0;
    }
  }
  if (sortKeys) {
    const { distinct, ofRow } = sortKeys;
    for (let row = 0; row < keys.length; row++) if (keys[row]) keys[row] = distinct[ofRow[row] as number] as number;
  }
  return rowsByKey(keys);
}
