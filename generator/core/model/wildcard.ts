import { fold } from './names.ts';

export const hasWildcards = (pattern: string): boolean => /[*?]/.test(pattern);

/** Matches whole texts against `*` and `?`, ignoring case. No regular expression, so no pattern can hang it. */
export function wildcardMatcher(pattern: string): (text: string) => boolean {
  const wanted = fold(pattern).replace(/\*+/g, '*');
  return (candidate) => {
    const text = fold(candidate);
    let at = 0;
    let next = 0;
    let star = -1;
    let resume = 0;
    while (at < text.length) {
      if (wanted[next] === '*') {
        star = next++;
        resume = at;
      } else if (wanted[next] === '?' || wanted[next] === text[at]) {
        next++;
        at++;
      } else if (star >= 0) {
        next = star + 1;
        at = ++resume;
      } else {
        return false;
      }
    }
    return next === wanted.length || (next === wanted.length - 1 && wanted[next] === '*');
  };
}

/** Plain text matches anywhere; with `*` or `?` it must match the whole, as in PowerShell. */
export const textFilter = (pattern: string): ((text: string) => boolean) =>
  wildcardMatcher(hasWildcards(pattern) ? pattern : `*${pattern}*`);
