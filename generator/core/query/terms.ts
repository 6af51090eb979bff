import { fold } from '../model/names.ts';
import { nearestNames } from '../model/spelling.ts';
import { series } from '../model/wording.ts';

export const LONGEST_QUERY = 500;
const MOST_TERMS = 20;

const YES_NO = ['yes', 'no'];

/** Each filter, with the words that it takes; one without any takes a name or a pattern. */
export const FILTERS = {
  command: [],
  module: [],
  type: [],
  value: [],
  platform: [],
  accepts: [],
  from: [],
  mandatory: YES_NO,
  wildcards: YES_NO,
  dynamic: YES_NO,
  pipeline: ['value', 'name', ...YES_NO],
  position: ['0', ...YES_NO],
} satisfies Record<string, string[]>;

export type Filter = keyof typeof FILTERS;

export interface Term {
  /** Absent for a parameter's name. */
  filter?: string;
  value: string;
}

/** What is wrong with a query, and the queries that may have been meant. */
export interface Advice {
  message: string;
  fixes: { label: string; query: string }[];
}

// A quote counts only where a term or its value starts, and an open one runs to the end. Doubled, it is itself.
const TERM = /(-?[a-z]+:)?(?:["“”„]((?:""|[^"“”])*)["“”]?|['‘’]((?:''|[^'‘’])*)['‘’]?|(\S*))/gi;
const FILTER = /^(-?[a-z]+):(.*)/is;
// PowerShell takes these for a hyphen, and text pasted from the web often has them.
export const withPlainDashes = (text: string): string => text.replace(/[–—―]/g, '-');

export function parseTerms(query: string): Term[] {
  return [...query.matchAll(TERM)].flatMap(([, start = '', double, single, bare]) => {
    const text = start + (double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? bare);
    const [, filter, value = text] = FILTER.exec(text) ?? [];
    return text ? { filter: filter && fold(filter), value } : [];
  });
}

const formatTerm = ({ filter, value }: Term): string =>
  (filter ? `${filter}:` : '') + (/\s|^["“”„'‘’]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);

export const formatTerms = (terms: Term[]): string => terms.map(formatTerm).join(' ');

export const isFilter = (word: string | undefined): word is Filter => Object.hasOwn(FILTERS, word ?? '');

/** Its rows are found by the binder, which is loaded only for it. */
export const isPiping = ({ filter }: Term): boolean => filter === 'accepts' || filter === 'from';

/** The fix that puts `others` in the place of `term`. */
export function replacing(terms: Term[], term: Term, ...others: Term[]): Advice['fixes'][number] {
  return {
    label: others.length > 0 ? `Try ${formatTerms(others)}` : `Drop ${formatTerm(term)}`,
    query: formatTerms(terms.flatMap((one) => (one === term ? others : one))),
  };
}

const SYNONYMS = new Map(
  Object.entries({ required: 'mandatory', cmdlet: 'command', true: 'yes', false: 'no', named: 'no' }),
);

function meant(typed: string, words: string[]): string[] {
  const related = (word: string): boolean =>
    word.startsWith(typed) || (word.length > 3 && typed.includes(word)) || word === SYNONYMS.get(typed);
  return words.some(related) ? words.filter(related) : nearestNames(typed, words, 1);
}

/** The first term that the language does not have, if any. */
export function findMistake(terms: Term[]): Advice | undefined {
  if (terms.length > MOST_TERMS || formatTerms(terms).length > LONGEST_QUERY) {
    return { message: `A query may have ${MOST_TERMS} terms and ${LONGEST_QUERY} characters. Shorten it.`, fixes: [] };
  }
  for (const term of terms) {
    const { filter, value } = term;
    if (filter === undefined) continue;
    if (!isFilter(filter)) {
      const names = Object.keys(FILTERS);
      const fixes = meant(filter, names).map((name) => replacing(terms, term, { filter: name, value }));
      const known = fixes.length > 0 ? '' : ` The filters are ${series(names, 'and')}.`;
      return { message: `There is no filter "${filter}:".${known}`, fixes };
    }
    const words: string[] = FILTERS[filter];
    const isNumber = filter === 'position' && /^\d+$/.test(value);
    if (words.length > 0 ? !words.includes(fold(value)) && !isNumber : !value) {
      const takes = series(words, 'or').replace('0', 'a number from 0') || 'a name or a pattern';
      const fixes = meant(fold(value), words).map((word) => replacing(terms, term, { filter, value: word }));
      return { message: `"${filter}:" takes ${takes}.`, fixes };
    }
  }
}
