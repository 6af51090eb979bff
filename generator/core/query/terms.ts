import { fold } from '../model/names.ts';
import { nearestNames } from '../model/spelling.ts';
import { series } from '../model/wording.ts';

export const LONGEST_QUERY = 500;
const MOST_TERMS = 20;

const YES_NO = ['yes', 'no'];

/** Each filter with the words that it accepts. A filter with an empty list accepts a name or a pattern. */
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
  /** The common parameter that the query names. */
  commonParameter?: string;
}

// An optional filter, then a quoted or bare value: `Path`, `type:int`, `value:"two words"`. A quote opens only at the
// start of a value, an unclosed quote runs to the end, and a doubled quote stands for itself.
const TERM = /(-?[a-z]+:)?(?:["“”„]((?:""|[^"“”])*)["“”]?|['‘’]((?:''|[^'‘’])*)['‘’]?|(\S*))/gi;
const FILTER = /^(-?[a-z]+):(.*)/is;
// PowerShell takes these for a hyphen, and text pasted from the web often has them.
export const withPlainDashes = (text: string): string => text.replace(/[–—―]/g, '-');

// `"two words"`, also in the quotes of a word processor.
const QUOTED = /["“„]([^"“”„]*[^\s"“”„][^"“”„]*)["“”]/;

/** The first phrase in quotes of a search by words. */
export const quotedPhraseIn = (query: string): string | undefined => QUOTED.exec(query.slice(0, LONGEST_QUERY))?.[1];

export const withoutQuotes = (query: string): string => query.replace(/["“”„]/g, '');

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

/** Whether the term needs the pipeline binder, which is loaded only on demand. */
export const isPiping = ({ filter }: Term): boolean => filter === 'accepts' || filter === 'from';

/** The fix that puts `others` in the place of `term`. */
export function replacementFix(terms: Term[], term: Term, ...others: Term[]): Advice['fixes'][number] {
  return {
    label: others.length > 0 ? `Try ${formatTerms(others)}` : `Drop ${formatTerm(term)}`,
    query: formatTerms(terms.flatMap((kept) => (kept === term ? others : kept))),
  };
}

const SYNONYMS = new Map(
  Object.entries({ required: 'mandatory', cmdlet: 'command', true: 'yes', false: 'no', named: 'no' }),
);

function likelyWords(typed: string, words: string[]): string[] {
  const related = (word: string): boolean =>
    word.startsWith(typed) || (word.length > 3 && typed.includes(word)) || word === SYNONYMS.get(typed);
  return words.some(related) ? words.filter(related) : nearestNames(typed, words, 1);
}

/** Advice on the first term that the query language does not allow, if any. */
export function findMistake(terms: Term[]): Advice | undefined {
  if (terms.length > MOST_TERMS || formatTerms(terms).length > LONGEST_QUERY) {
    return { message: `A query may have ${MOST_TERMS} terms and ${LONGEST_QUERY} characters. Shorten it.`, fixes: [] };
  }
  for (const term of terms) {
    const { filter, value } = term;
    if (filter === undefined) continue;
    if (!isFilter(filter)) {
      const names = Object.keys(FILTERS);
      const fixes = likelyWords(filter, names).map((name) => replacementFix(terms, term, { filter: name, value }));
      const known = fixes.length > 0 ? '' : ` The filters are ${series(names, 'and')}.`;
      return { message: `There is no filter "${filter}:".${known}`, fixes };
    }
    const words: string[] = FILTERS[filter];
    const isNumber = filter === 'position' && /^\d+$/.test(value);
    const isValid = words.length > 0 ? words.includes(fold(value)) || isNumber : value !== '';
    if (!isValid) {
      const takes = series(words, 'or').replace('0', 'a number from 0') || 'a name or a pattern';
      const fixes = likelyWords(fold(value), words).map((word) => replacementFix(terms, term, { filter, value: word }));
      return { message: `"${filter}:" takes ${takes}.`, fixes };
    }
  }
}
