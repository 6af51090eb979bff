import { fold } from '../model/names.ts';
import { withoutArray, withoutLiteralBrackets, withoutNullable } from '../model/type-name.ts';
import { hasWildcards, wildcardMatcher } from '../model/wildcard.ts';
import { platformMatcher } from './platforms.ts';
import type { Column, SearchIndex, Spelling, Traits } from './search-index.ts';
import { type Filter, type Term, withPlainDashes } from './terms.ts';

/** How well a value matches: 1 is best, and 0 is not at all. */
type Grade = number;

export const nameOf = (typed: string): string => fold(withPlainDashes(typed)).replace(/^-/, '');

const bestOf = (a: Grade, b: Grade): Grade => (a && b ? Math.min(a, b) : a || b);

/** Exact, then prefix, then substring; at each step a name before an alias. */
export function spellingGrader(typed: string): (spelling: Spelling) => Grade {
  const wanted = nameOf(typed);
  const matches = hasWildcards(wanted) && wildcardMatcher(wanted);
  function grade(text: string): Grade {
    if (matches) return +matches(text);
    const at = fold(text).indexOf(wanted);
    return at < 0 ? 0 : at > 0 ? 5 : text.length > wanted.length ? 3 : 1;
  }
  return (spelling) =>
    spelling.reduce((best, text, position) => {
      const found = grade(text);
      return bestOf(best, found && position ? found + 1 : found);
    }, 0);
}

const elementOf = (type: string): string => (type.endsWith('[]') ? withoutArray(type) : withoutNullable(type));

/** `int`, `System.Int32` and `Int32`. */
const typeNames = (type: string, fullType: string): string[] => [type, fullType, fullType.replace(/^[^[]*\./, '')];

function holds(traits: Traits, filter: Filter, word: string): boolean {
  const { byValue, byPropertyName, position, wildcards } = traits;
  if (word === 'no') return !holds(traits, filter, 'yes');
  if (filter === 'pipeline') return Boolean((word !== 'name' && byValue) || (word !== 'value' && byPropertyName));
  if (filter === 'position') return word === 'yes' ? position !== '' : position.split(', ').includes(`${+word}`);
  if (filter === 'wildcards') return wildcards === 'yes' || wildcards === 'likely';
  return (filter === 'mandatory' ? traits.mandatory : traits.dynamic) !== '';
}

function gradeColumn<Value>(column: Column<Value>, grade: (value: Value) => Grade | boolean): Column<Grade> {
  return { distinct: column.distinct.map((value) => +grade(value)), ofRow: column.ofRow };
}

/** The grade of every row for one term, which must have no mistake. */
export function gradeTerm(
  { pages, spellings, traits, choices, machines, gradePiped }: SearchIndex,
  { filter, value }: Term,
): Column<Grade> {
  const matches = wildcardMatcher(filter === 'type' ? withoutLiteralBrackets(value) : value);
  const firstOf = (best: string[], next: string[]): Grade => (best.some(matches) ? 1 : next.some(matches) ? 2 : 0);
  switch (filter) {
    case undefined:
      return gradeColumn(spellings, spellingGrader(value));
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
      const isThere = platformMatcher(machines, value);
      return gradeColumn(traits, ({ where }) => isThere(where));
    }
    default:
      return gradeColumn(traits, (one) => holds(one, filter as Filter, fold(value)));
  }
}

/** The rows for which `keys` is not 0, by rising key; rows with equal keys stay in order. A counting sort. */
function rowsByKey(keys: Uint32Array): Uint32Array {
  let highest = 0;
  for (let row = 0; row < keys.length; row++) highest = Math.max(highest, keys[row] as number);
  const starts = new Uint32Array(highest + 2);
  for (let row = 0; row < keys.length; row++) if (keys[row]) (starts[(keys[row] as number) + 1] as number)++;
  for (let key = 1; key < starts.length; key++) (starts[key] as number) += starts[key - 1] as number;
  const rows = new Uint32Array(starts[highest + 1] as number);
  for (let row = 0; row < keys.length; row++) if (keys[row]) rows[(starts[keys[row] as number] as number)++] = row;
  return rows;
}

/** The rows that match every term, best first or else in the order of `sortKeys`, which are 1 or more. */
export function findRows(index: SearchIndex, terms: Term[], sortKeys?: Column<number>): Uint32Array {
  const keys = new Uint32Array(index.pages.ofRow.length).fill(1);
  function combine({ distinct, ofRow }: Column<number>, weight: number, kept: number): void {
    for (let row = 0; row < keys.length; row++) {
      const grade = distinct[ofRow[row] as number] as number;
      keys[row] = grade && keys[row] ? (keys[row] as number) * kept + grade * weight : 0;
    }
  }
  // A name's grade outweighs those of the filters.
  for (const term of terms) combine(gradeTerm(index, term), term.filter ? 1 : terms.length, 1);
  if (sortKeys) combine(sortKeys, 1, 0);
  return rowsByKey(keys);
}
