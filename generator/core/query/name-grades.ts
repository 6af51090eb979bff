import { fold, verbAndNoun } from '../model/names.ts';
import { typosBetween } from '../model/spelling.ts';
import { hasWildcards, wildcardMatcher } from '../model/wildcard.ts';
import type { IndexedPage } from './search-index.ts';
import { wordsOfName } from './words.ts';

/** How a name can match what was typed, best first. */
export const GRADE = {
  /** A parameter of the command that was typed before it: `gci -rec`. */
  ownParameter: 0,
  name: 1,
  alias: 2,
  module: 3,
  /** An operator or a variable that a topic explains: `&&`, `$?`. */
  symbol: 4,
  /** The whole name, apart from separators. */
  letters: 5,
  noun: 6,
  commonParameter: 7,
  parameter: 8,
  /** `-match` may be a parameter as well as an operator. */
  dashedSymbol: 9,
  prefix: 10,
  nounPrefix: 11,
  /** The name with some words of its noun left out: `Get-DbaJob` for Get-DbaAgentJob. */
  halfRemembered: 12,
  wordStarts: 13,
  aliasPrefix: 14,
  parameterPrefix: 15,
  inside: 16,
  insideParameter: 17,
  typo: 18,
} as const;

const SEPARATORS = /[\s_.-]+/g;
// The lengths of a query from which typos are tolerated. In a shorter query a typo would match too many names.
const SHORTEST_WITH_ONE_TYPO = 4;
const SHORTEST_WITH_TWO_TYPOS = 9;
const SHORTEST_MISTYPED_PREFIX = 6;

/** A page with the forms of its name that are compared on every keystroke. */
export interface Candidate {
  page: IndexedPage;
  folded: string;
  /** Without separators: `getchilditem`. */
  letters: string;
  /** The letters after the verb, after `about_`, or after a module's last dot. */
  noun: string;
  /** The words of a command's noun. They are split on first use. */
  nounWords?: string[];
}

export function candidateOf(page: IndexedPage): Candidate {
  const folded = fold(page.name);
  const start = page.kind === 'module' || page.kind === 'type' ? folded.lastIndexOf('.') : folded.search(/[-_]/);
  const noun = folded.slice(start + 1).replace(SEPARATORS, '');
  return { page, folded, letters: folded.replace(SEPARATORS, ''), noun };
}

/** Whether `word` starts one of the words of a name such as Get-PSDrive. */
function startsWord({ page: { name }, folded }: Candidate, word: string): boolean {
  for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + 1)) {
    if (at === 0 || name[at] !== folded[at] || '-_. '.includes(folded[at - 1] as string)) return true;
  }
  return false;
}

function hasLettersInOrder(text: string, letters: string): boolean {
  let from = 0;
  for (const letter of letters) {
    from = text.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}

/** Whether `noun` is spelled by at least half of the words of a candidate's noun, in their order. */
function isHalfRemembered(candidate: Candidate, noun: string): boolean {
  // This quick test rules out most names. It skips the last letter, which may be that of a plural.
  if (!hasLettersInOrder(candidate.noun, noun.slice(0, -1))) return false;
  candidate.nounWords ??= wordsOfName(verbAndNoun(candidate.page.name).noun).map(fold);
  const { nounWords } = candidate;
  // For each length of `noun` that the words so far can spell, the most words that spell it.
  const wordsUsed = new Map([[0, 0]]);
  for (const word of nounWords) {
    for (const [spelled, used] of [...wordsUsed]) {
      const rest = noun.slice(spelled);
      // The last word may be unfinished, or in the plural.
      const isLast = rest === `${word}s` || (used > 0 && rest !== '' && word.startsWith(rest));
      if (!isLast && !rest.startsWith(word)) continue;
      const end = isLast ? noun.length : spelled + word.length;
      wordsUsed.set(end, Math.max(wordsUsed.get(end) ?? 0, used + 1));
    }
  }
  return 2 * (wordsUsed.get(noun.length) ?? 0) >= nounWords.length;
}

/** Grades pages for `typed`, which is in lower case; 0 is no match. */
export function nameGrader(typed: string): (candidate: Candidate) => number {
  const words = [...new Set(typed.split(SEPARATORS))].filter(Boolean);
  const wanted = typed.replace(SEPARATORS, '');
  const matches = hasWildcards(typed) && wildcardMatcher(typed);
  const { verb, noun: typedNoun } = verbAndNoun(typed);
  const verbStart = `${verb}-`;
  return (candidate) => {
    const { page, folded, letters, noun } = candidate;
    if (folded === typed) return page.kind === 'module' ? GRADE.module : GRADE.name;
    if (page.aliases.some((alias) => fold(alias) === typed)) return GRADE.alias;
    if (matches) return matches(folded) ? GRADE.prefix : 0;
    if (!wanted) return 0;
    if (letters === wanted) return GRADE.letters;
    if (noun === wanted) return GRADE.noun;
    if (letters.startsWith(wanted) && startsWord(candidate, words[0] as string)) return GRADE.prefix;
    if (noun.startsWith(wanted)) return GRADE.nounPrefix;
    if (verb && folded.startsWith(verbStart) && isHalfRemembered(candidate, typedNoun)) return GRADE.halfRemembered;
    const inside = words.every((word) => letters.includes(word));
    if (inside && words.every((word) => startsWord(candidate, word))) return GRADE.wordStarts;
    if (page.aliases.some((alias) => fold(alias).startsWith(typed))) return GRADE.aliasPrefix;
    return inside ? GRADE.inside : 0;
  };
}

function typosAllowed(length: number): number {
  if (length >= SHORTEST_WITH_TWO_TYPOS) return 2;
  return length >= SHORTEST_WITH_ONE_TYPO ? 1 : 0;
}

/** Grades a name by the number of typos between `typed` and the name, its noun or its start; 0 is no match. */
export function typoGrader(typed: string): (letters: string, noun: string) => number {
  const wanted = typed.replace(SEPARATORS, '');
  const { length } = wanted;
  const allowed = typosAllowed(length);
  function typosIn(text: string): number {
    if (Math.abs(text.length - length) > allowed) return Infinity;
    const typos = typosBetween(wanted, text);
    return typos > allowed ? Infinity : typos;
  }
  // Names arrive sorted and most start like the previous name, so the last result is cached.
  let lastPrefix = '';
  let lastTypos = Infinity;
  function typosInPrefix(letters: string): number {
    if (lastPrefix.length < length || !letters.startsWith(lastPrefix)) {
      lastPrefix = letters.slice(0, length);
      lastTypos = typosIn(lastPrefix);
    }
    return lastTypos;
  }
  return (letters, noun) => {
    const inWhole = Math.min(typosIn(letters), typosIn(noun));
    const best = inWhole < Infinity || length < SHORTEST_MISTYPED_PREFIX ? inWhole : typosInPrefix(letters) + allowed;
    return best < Infinity ? GRADE.typo + best : 0;
  };
}
