import { stemmer } from 'stemmer';
import { fold } from '../model/names.ts';
import { indexable } from './excerpt.ts';

const STOP_WORDS = new Set(
  `a about all an and another any are as at be been but by can could did do does for from has have how i if in into is it
  its just me my of on onto only or other our s should so some someone something such t than that the their them then
  there these they this those to too two up us via want was we were what when where whether which who why will with
  without would you your`.split(/\s+/),
);

const WORD = /[\p{L}\p{N}]+#?/gu;
// Between "PS" and "Drive", or "Child" and "Item", but not inside "URLs".
const WORD_BOUNDARY = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!\p{Lu}s$)/u;
const MOST_CACHED_WORDS = 50_000;

const termsOfWord = new Map<string, string[]>();

/** The form in which a word is indexed and looked up. The stemmer alone gives "alias" and "aliases" different stems. */
export const stemOf = (word: string): string => stemmer(fold(word).replace(/(alias|status)es$/, '$1'));

/** `PSDrive` gives PS and Drive. */
export const wordsOfName = (name: string): string[] => name.split(WORD_BOUNDARY);

/** Accents are dropped, since people do not always type them. */
export const splitWords = (text: string): string[] =>
  (/[^ -~]/.test(text) ? indexable(text).normalize('NFKD').replace(/\p{M}/gu, '') : text).match(WORD) ?? [];

export const isStopWord = (word: string): boolean => STOP_WORDS.has(fold(word));

const stemsWithoutStopWords = (words: string[]): string[] => words.filter((word) => !isStopWord(word)).map(stemOf);

/** Get-PSDrive gives get, ps and drive. A verb stays one term, even ConvertTo, and is never dropped as a stop word. */
export function nameTerms(name: string): string[] {
  const words = splitWords(name.replace(/^about_|\.ps1$/gi, ''));
  const verbs = /^\p{L}+-/u.test(name) ? words.splice(0, 1) : [];
  return [...verbs.map(stemOf), ...stemsWithoutStopWords(words.flatMap(wordsOfName))];
}

/** A word such as ComputerName counts both whole and in parts. */
function termsOf(word: string): string[] {
  let terms = termsOfWord.get(word);
  if (!terms) {
    if (termsOfWord.size > MOST_CACHED_WORDS) termsOfWord.clear();
    const parts = wordsOfName(word);
    terms = stemsWithoutStopWords(parts.length > 1 ? [word, ...parts] : parts);
    termsOfWord.set(word, terms);
  }
  return terms;
}

export function textTerms(text: string): string[] {
  const terms: string[] = [];
  for (const word of splitWords(text)) for (const term of termsOf(word)) terms.push(term);
  return terms;
}
