import { sameName } from '../model/names.ts';
import { nearestNames } from '../model/spelling.ts';
import { hasWildcards } from '../model/wildcard.ts';
import { count } from '../model/wording.ts';
import { findRows, gradeTerm, parameterNameOf } from './parameter-search.ts';
import type { SearchIndex } from './search-index.ts';
import { type Advice, formatTerms, replacementFix, type Term } from './terms.ts';

function knownValues(
  { pages, spellings, traits, choices, machines }: SearchIndex,
  filter: string | undefined,
): string[] {
  if (filter === undefined) return spellings.distinct.map(([name]) => name);
  if (filter === 'command' || filter === 'from') return pages.distinct.map(({ name }) => name);
  if (filter === 'module') return pages.distinct.map(({ module }) => module);
  if (filter === 'platform') return machines.map(({ label }) => label);
  if (filter === 'type' || filter === 'accepts') return traits.distinct.map(({ type }) => type);
  return filter === 'value' ? choices.distinct.flat(2) : [];
}

/** A term that matches nothing may be part of a name, a command name without `command:`, or a typo. */
function alternativeTo(index: SearchIndex, { filter, value }: Term): Term | undefined {
  const wider = { filter: filter ?? 'command', value: filter ? `*${value}*` : value };
  if (!hasWildcards(value) && matchesAlone(index, wider)) return wider;
  const [nearest] = nearestNames(filter ? value : parameterNameOf(value), knownValues(index, filter), 1);
  return nearest === undefined || sameName(nearest, value) ? undefined : { filter, value: nearest };
}

const matchesAlone = (index: SearchIndex, term: Term): boolean => gradeTerm(index, term).distinct.some(Boolean);

/** Says which term to drop or change. */
export function explainNoMatch(index: SearchIndex, terms: Term[]): Advice {
  const unmatched = terms.filter((term) => !matchesAlone(index, term));
  // Each option is a term to remove, and perhaps a term to put in its place.
  const options: [Term, ...Term[]][] = (unmatched.length > 0 ? unmatched : terms).map((term) => [term]);
  const [first] = unmatched;
  const other = first && unmatched.length === 1 && alternativeTo(index, first);
  if (first && other) options.unshift([first, other]);
  const counted = options.map(([term, ...others]) => {
    const { label, query } = replacementFix(terms, term, ...others);
    const found = findRows(
      index,
      terms.flatMap((kept) => (kept === term ? others : kept)),
    ).length;
    return { label: found ? `${label} (${count(found, 'parameter')})` : label, query, found };
  });
  const withResults = counted.filter(({ found }) => found);
  const isTyped = (name: string): boolean =>
    terms.some(({ filter, value }) => !filter && parameterNameOf(value) === parameterNameOf(name));
  const commonName = index.common.find(({ names }) => names.some(isTyped))?.names[0];
  const undeclared = first?.filter === 'from' ? ' from: knows only the output that a command declares.' : '';
  const note = commonName ? ` -${commonName} is a common parameter, and those are not listed.` : undeclared;
  const allTerms = terms.length > 0 ? 'all these terms' : 'anything';
  const subject = first ? formatTerms(unmatched) : allTerms;
  return {
    message: `No parameter matches ${subject}.${note}`,
    fixes: withResults.length > 0 ? withResults : counted,
    commonParameter: commonName,
  };
}
