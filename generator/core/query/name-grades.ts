import { fold } from '../model/names.ts';
import { slipsBetween } from '../model/spelling.ts';
import { hasWildcards, wildcardMatcher } from '../model/wildcard.ts';
import type { IndexedPage } from './search-index.ts';

/** How a name can match what was typed, best first. */
export const GRADE = {
  /** `gci -rec` */
  ownParameter: 0,
  name: 1,
  alias: 2,
  module: 3,
  letters: 4,
  noun: 5,
  parameter: 6,
  prefix: 7,
  nounPrefix: 8,
  wordStarts: 9,
  aliasPrefix: 10,
  parameterPrefix: 11,
  inside: 12,
  insideParameter: 13,
  slip: 14,
} as const;

const SEPARATORS = /[\s_.-]+/g;

/** A page with the forms of its name that every keystroke needs. */
export interface Candidate {
  page: IndexedPage;
  folded: string;
  /** Without separators: `getchilditem`. */
  letters: string;
  /** The letters after the verb, after `about_`, or after a module's last dot. */
  noun: string;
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

/** Grades pages for `typed`, which is in lower case; 0 is no match. */
export function nameGrader(typed: string): (candidate: Candidate) => number {
  const words = [...new Set(typed.split(SEPARATORS))].filter(Boolean);
  const wanted = typed.replace(SEPARATORS, '');
  const matches = hasWildcards(typed) && wildcardMatcher(typed);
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
    const inside = words.every((word) => letters.includes(word));
    if (inside && words.every((word) => startsWord(candidate, word))) return GRADE.wordStarts;
    if (page.aliases.some((alias) => fold(alias).startsWith(typed))) return GRADE.aliasPrefix;
    return inside ? GRADE.inside : 0;
  };
}

/** Grades a name, its noun, or as much of it as has been typed, by the slips that would explain `typed`. */
export function slipGrader(typed: string): (letters: string, noun: string) => number {
  const wanted = typed.replace(SEPARATORS, '');
  const { length } = wanted;
  const allowed = length < 4 ? 0 : length < 9 ? 1 : 2;
  function slips(text: string): number {
    if (Math.abs(text.length - length) > allowed) return Infinity;
    const counted = slipsBetween(wanted, text);
    return counted > allowed ? Infinity : counted;
  }
  // Names come in order, so that most start as the one before them.
  let [start, startSlips] = ['', Infinity];
  function slipsOfStart(letters: string): number {
    if (start.length < length || !letters.startsWith(start)) {
      start = letters.slice(0, length);
      startSlips = slips(start);
    }
    return startSlips;
  }
  return (letters, noun) => {
    const whole = Math.min(slips(letters), slips(noun));
    const best = whole < Infinity || length < 6 ? whole : slipsOfStart(letters) + allowed;
    return best < Infinity ? GRADE.slip + best : 0;
  };
}
