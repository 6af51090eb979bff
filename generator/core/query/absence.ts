import { fold, isCommandLike, verbAndNoun } from '../model/names.ts';
import type { IndexedPage } from './search-index.ts';
import { VERBS } from './vocabulary.ts';

// `Get-Parcel`, alone or before a parameter.
const VERB_NOUN = /^\p{L}+-\p{L}[\p{L}\p{N}]*(?=$|\s+-)/u;

export const verbNounIn = (query: string): string | undefined => VERB_NOUN.exec(query)?.[0];

/** Whether a typed Verb-Noun is meant as a command's name, and is the name of none of `pages`. */
export function isAbsent(name: string, pages: IndexedPage[]): boolean {
  const typed = fold(name);
  const { verb } = verbAndNoun(typed);
  let isVerbKnown = Object.hasOwn(VERBS, verb);
  for (const page of pages) {
    for (const known of [page.name, ...page.aliases]) {
      const folded = fold(known);
      // A name that stops in the middle of a word, as `Get-Chi` does, is still being typed.
      if (folded.startsWith(typed) && !/\p{Lu}/u.test(known.charAt(typed.length))) return false;
      isVerbKnown ||= page.kind === 'command' && folded.startsWith(`${verb}-`);
    }
  }
  return isVerbKnown || isCommandLike(name);
}
