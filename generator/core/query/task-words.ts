import { fold } from '../model/names.ts';
import { typosBetween } from '../model/spelling.ts';
import { NOUNS, SHELL_NAMES, VERBS } from './vocabulary.ts';
import { isStopWord, splitWords, stemOf } from './words.ts';

/** One possible meaning of a typed word: terms that a page must all have, and the confidence in that meaning. */
export interface Interpretation {
  terms: string[];
  weight: number;
}

/** A word or phrase of a query. An `optional` word need not match: "to" only hints at ConvertTo. */
export interface QueryWord {
  interpretations: Interpretation[];
  optional: boolean;
  /** Neither the index nor the vocabulary has the word, so it may be mistyped. */
  unknown?: boolean;
}

/** The confidence in each kind of interpretation. The typed word itself has 1. */
export const CONFIDENCE = {
  shellName: 1.2,
  unfinished: 0.8,
  noun: 0.7,
  verb: 0.65,
  typo: 0.6,
  /** A factor for the verbs that a stop word hints at. */
  hint: 0.6,
  partOfPhrase: 0.4,
  startOfLonger: 0.3,
} as const;

const PHRASE_LENGTHS = [3, 2];
// Left out before phrases are looked for: "change the name".
const ARTICLE = /^(an?|the|my)$/;
const MOST_WORDS = 12;
const MOST_COMPLETIONS = 12;
// Shorter words have too many completions and near misses for a guess to help.
const SHORTEST_UNKNOWN_TO_COMPLETE = 2;
const SHORTEST_KNOWN_TO_COMPLETE = 4;
const SHORTEST_TO_CORRECT = 5;

const stemsOf = (phrase: string): string[] => splitWords(phrase).map(stemOf);

function readVocabulary(): Map<string, Interpretation[]> {
  const synonyms = new Map<string, Interpretation[]>();
  for (const [table, weight] of [
    [VERBS, CONFIDENCE.verb],
    [NOUNS, CONFIDENCE.noun],
    [SHELL_NAMES, CONFIDENCE.shellName],
  ] as const) {
    for (const [target, phrases] of Object.entries(table)) {
      for (const key of phrases.split(',').map((phrase) => stemsOf(phrase).join(' '))) {
        synonyms.set(key, [...(synonyms.get(key) ?? []), { terms: stemsOf(target), weight }]);
      }
    }
  }
  return synonyms;
}

const shellNames = new Set(Object.values(SHELL_NAMES).flatMap((names) => names.split(', ')));

export const isShellName = (typed: string): boolean => shellNames.has(typed);

/** The first position in `sorted` whose text is not before `text`. */
export function lowerBound(sorted: string[], text: string): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as string) < text) low = middle + 1;
    else high = middle;
  }
  return low;
}

const startingWith = (sorted: string[], start: string): string[] =>
  sorted.slice(lowerBound(sorted, start), lowerBound(sorted, `${start}\uffff`));

const scaled = (interpretations: Interpretation[], factor: number): Interpretation[] =>
  interpretations.map(({ terms, weight }) => ({ terms, weight: weight * factor }));

/** Turns a query into what its words may mean, among the `terms` of an index. */
export function createQueryReader(
  terms: string[],
  isInNames: (term: string) => boolean,
): (query: string) => QueryWord[] {
  const synonyms = readVocabulary();
  const known = new Set([...terms, ...synonyms.keys()].filter((term) => !term.includes(' ')));
  const sorted = [...known].sort();

  const withSynonyms = (stem: string): Interpretation[] => [
    { terms: [stem], weight: 1 },
    ...(synonyms.get(stem) ?? []),
  ];

  /** Reads "timezone" as two words of a name, each of at least two letters. */
  function splitInTwo(word: string): Interpretation[] {
    const cuts = Array.from({ length: Math.max(0, word.length - 3) }, (_, at) => at + 2);
    const pairs = cuts.map((at) => [word.slice(0, at), word.slice(at)].map(stemOf));
    return pairs.filter((pair) => pair.every(isInNames)).map((pair) => ({ terms: pair, weight: 1 }));
  }

  /** Completes a word that may be unfinished, or corrects a typo in it. */
  function guesses(word: string, stem: string, isKnown: boolean): Interpretation[] {
    const shortest = isKnown ? SHORTEST_KNOWN_TO_COMPLETE : SHORTEST_UNKNOWN_TO_COMPLETE;
    const longer = word.length < shortest ? [] : startingWith(sorted, word).filter((term) => term !== stem);
    const best = longer
      .sort((a, b) => Number(isInNames(b)) - Number(isInNames(a)) || a.length - b.length)
      .slice(0, MOST_COMPLETIONS);
    if (isKnown) return best.map((term) => ({ terms: [term], weight: CONFIDENCE.startOfLonger }));
    if (best.length > 0) return scaled(best.flatMap(withSynonyms), CONFIDENCE.unfinished);
    if (word.length < SHORTEST_TO_CORRECT) return [];
    const isNear = (term: string): boolean => Math.abs(term.length - stem.length) < 2 && typosBetween(term, stem) < 2;
    const near = startingWith(sorted, word.charAt(0)).filter(isNear).slice(0, MOST_COMPLETIONS);
    // "multithreaded" ends in a word that is known, and "executio" starts with one.
    const pieces = [1, 2, 3, 4, 5].flatMap((cut) => [word.slice(0, -cut), stem.slice(cut)]);
    const piece = pieces.find((candidate) => candidate.length > 4 && known.has(candidate));
    return scaled([...near, ...(piece ? [piece] : [])].flatMap(withSynonyms), CONFIDENCE.typo);
  }

  function readWord(word: string, isAlone: boolean): QueryWord {
    const stem = stemOf(word);
    if (isStopWord(word) && !isAlone) {
      const verbs = (synonyms.get(stem) ?? []).filter((interpretation) => interpretation.terms.length === 1);
      return { interpretations: scaled(verbs, CONFIDENCE.hint), optional: true };
    }
    const parts = splitInTwo(word);
    const isKnown = known.has(stem) || parts.length > 0;
    const others = guesses(word, stem, isKnown);
    return { interpretations: [...withSynonyms(stem), ...parts, ...others], optional: false, unknown: !isKnown };
  }

  /** "turn off" has a meaning of its own, and "fail over" is one word of a name. */
  function readPhrase(words: string[]): QueryWord | undefined {
    const joined = stemOf(words.join(''));
    const own = [
      ...(synonyms.get(words.map(stemOf).join(' ')) ?? []),
      ...(isInNames(joined) && !isStopWord(words[0] as string) ? [{ terms: [joined], weight: 1 }] : []),
    ];
    if (own.length === 0) return undefined;
    const literal = words.filter((word) => !isStopWord(word)).map(stemOf);
    const parts = literal.map((term) => ({ terms: [term], weight: CONFIDENCE.partOfPhrase }));
    return {
      interpretations: [...own, ...parts, ...(literal.length > 1 ? [{ terms: literal, weight: 1 }] : [])],
      optional: false,
    };
  }

  return (query) => {
    const words = splitWords(query)
      .map(fold)
      .filter((word, at) => at === 0 || !ARTICLE.test(word));
    const typed: QueryWord[] = [];
    for (let at = 0; at < words.length && typed.length < MOST_WORDS; ) {
      const phrases = PHRASE_LENGTHS.map((length) => words.slice(at, at + length));
      const phrase = phrases.find((candidate) => candidate.length > 1 && readPhrase(candidate));
      const next = (phrase && readPhrase(phrase)) ?? readWord(words[at] as string, words.length === 1);
      if (next.interpretations.length > 0) typed.push(next);
      at += phrase?.length ?? 1;
    }
    return typed;
  };
}
