import { fold } from '../model/names.ts';
import { slipsBetween } from '../model/spelling.ts';
import { NOUNS, SHELL_NAMES, VERBS } from './vocabulary.ts';
import { isFiller, splitWords, stemOf } from './words.ts';

/** One thing that a typed word may stand for: terms that a page must all have, and how sure that reading is. */
export interface Reading {
  terms: string[];
  weight: number;
}

/** A word or phrase of a query. One that is `optional` only hints, as "to" does at ConvertTo. */
export interface TypedWord {
  readings: Reading[];
  optional: boolean;
}

/** How sure each kind of reading is, where the word itself is 1. */
export const SURE = {
  shellName: 1.2,
  unfinished: 0.8,
  noun: 0.7,
  verb: 0.65,
  slip: 0.6,
  /** A factor for the verbs that a filler hints at. */
  hint: 0.6,
  partOfPhrase: 0.4,
  startOfLonger: 0.3,
} as const;

const PHRASE_LENGTHS = [3, 2];
// Left out before phrases are looked for: "change the name".
const ARTICLE = /^(an?|the|my)$/;
const MOST_WORDS = 12;
const MOST_COMPLETIONS = 12;

const stemsOf = (phrase: string): string[] => splitWords(phrase).map(stemOf);

function readVocabulary(): Map<string, Reading[]> {
  const meanings = new Map<string, Reading[]>();
  for (const [table, weight] of [
    [VERBS, SURE.verb],
    [NOUNS, SURE.noun],
    [SHELL_NAMES, SURE.shellName],
  ] as const) {
    for (const [target, phrases] of Object.entries(table)) {
      for (const key of phrases.split(',').map((phrase) => stemsOf(phrase).join(' '))) {
        meanings.set(key, [...(meanings.get(key) ?? []), { terms: stemsOf(target), weight }]);
      }
    }
  }
  return meanings;
}

const shellNames = new Set(Object.values(SHELL_NAMES).flatMap((names) => names.split(', ')));

export const isShellName = (typed: string): boolean => shellNames.has(typed);

/** The first position in `sorted` whose text is not before `text`. */
export function placeOf(sorted: string[], text: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as string) < text) low = middle + 1;
    else high = middle;
  }
  return low;
}

const startingWith = (sorted: string[], start: string): string[] =>
  sorted.slice(placeOf(sorted, start), placeOf(sorted, `${start}\uffff`));

const weighed = (readings: Reading[], factor: number): Reading[] =>
  readings.map(({ terms, weight }) => ({ terms, weight: weight * factor }));

/** Turns a query into what its words may mean, among the `terms` of an index. */
export function createQueryReader(
  terms: string[],
  isInNames: (term: string) => boolean,
): (query: string) => TypedWord[] {
  const meanings = readVocabulary();
  const known = new Set([...terms, ...meanings.keys()].filter((term) => !term.includes(' ')));
  const sorted = [...known].sort();

  const plainly = (stem: string): Reading[] => [{ terms: [stem], weight: 1 }, ...(meanings.get(stem) ?? [])];

  /** "timezone" is two words of a name. */
  function halves(word: string): Reading[] {
    const cuts = Array.from({ length: Math.max(0, word.length - 3) }, (_, at) => at + 2);
    const pairs = cuts.map((at) => [word.slice(0, at), word.slice(at)].map(stemOf));
    return pairs.filter((pair) => pair.every(isInNames)).map((pair) => ({ terms: pair, weight: 1 }));
  }

  /** A word may be unfinished, also past the end of its stem, or hold a slip. */
  function guesses(word: string, stem: string, isKnown: boolean): Reading[] {
    const longer = word.length < (isKnown ? 4 : 2) ? [] : startingWith(sorted, word).filter((term) => term !== stem);
    const best = longer.sort((a, b) => +isInNames(b) - +isInNames(a) || a.length - b.length).slice(0, MOST_COMPLETIONS);
    if (isKnown) return best.map((term) => ({ terms: [term], weight: SURE.startOfLonger }));
    if (best.length > 0) return weighed(best.flatMap(plainly), SURE.unfinished);
    if (word.length < 5) return [];
    const isNear = (term: string): boolean => Math.abs(term.length - stem.length) < 2 && slipsBetween(term, stem) < 2;
    const near = startingWith(sorted, word.charAt(0)).filter(isNear).slice(0, MOST_COMPLETIONS);
    // "multithreaded" ends in a word that is known, and "executio" starts with one.
    const pieces = [1, 2, 3, 4, 5].flatMap((cut) => [word.slice(0, -cut), stem.slice(cut)]);
    const piece = pieces.find((one) => one.length > 4 && known.has(one));
    return weighed([...near, ...(piece ? [piece] : [])].flatMap(plainly), SURE.slip);
  }

  function readWord(word: string, isAlone: boolean): TypedWord {
    const stem = stemOf(word);
    if (isFiller(word) && !isAlone) {
      const verbs = (meanings.get(stem) ?? []).filter((reading) => reading.terms.length === 1);
      return { readings: weighed(verbs, SURE.hint), optional: true };
    }
    const parts = halves(word);
    const others = guesses(word, stem, known.has(stem) || parts.length > 0);
    return { readings: [...plainly(stem), ...parts, ...others], optional: false };
  }

  /** "turn off" has a meaning of its own, and "fail over" is one word of a name. */
  function readPhrase(words: string[]): TypedWord | undefined {
    const joined = stemOf(words.join(''));
    const own = [
      ...(meanings.get(words.map(stemOf).join(' ')) ?? []),
      ...(isInNames(joined) && !isFiller(words[0] as string) ? [{ terms: [joined], weight: 1 }] : []),
    ];
    if (own.length === 0) return undefined;
    const literal = words.filter((word) => !isFiller(word)).map(stemOf);
    const parts = literal.map((term) => ({ terms: [term], weight: SURE.partOfPhrase }));
    return {
      readings: [...own, ...parts, ...(literal.length > 1 ? [{ terms: literal, weight: 1 }] : [])],
      optional: false,
    };
  }

  return (query) => {
    const words = splitWords(query)
      .map(fold)
      .filter((word, at) => at === 0 || !ARTICLE.test(word));
    const typed: TypedWord[] = [];
    for (let at = 0; at < words.length && typed.length < MOST_WORDS; ) {
      const phrases = PHRASE_LENGTHS.map((length) => words.slice(at, at + length));
      const phrase = phrases.find((one) => one.length > 1 && readPhrase(one));
      const next = (phrase && readPhrase(phrase)) ?? readWord(words[at] as string, words.length === 1);
      if (next.readings.length > 0) typed.push(next);
      at += phrase?.length ?? 1;
    }
    return typed;
  };
}
