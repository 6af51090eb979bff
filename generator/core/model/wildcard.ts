import { fold } from './names.ts';

export const hasWildcards = (pattern: string): boolean => /[*?]/.test(pattern);

/** Matches whole texts against `*` and `?`, ignoring case. No regular expression, so no pattern can hang it. */
export function wildcardMatcher(pattern: string): (text: string) => boolean {
  const wanted = fold(pattern).replace(/\*+/g, '*');
  return (candidate) => {
    const text = fold(candidate);
    let textAt = 0;
    let patternAt = 0;
    // On a mismatch, the last `*` takes one more character and matching resumes after it.
    let lastStar = -1;
    let starEnd = 0;
    while (textAt < text.length) {
      if (wanted[patternAt] === '*') {
        lastStar = patternAt;
        starEnd = textAt;
        patternAt++;
      } else if (wanted[patternAt] === '?' || wanted[patternAt] === text[textAt]) {
        patternAt++;
        textAt++;
      } else if (lastStar >= 0) {
        starEnd++;
        textAt = starEnd;
        patternAt = lastStar + 1;
      } else {
        return false;
      }
    }
    return patternAt === wanted.length || (patternAt === wanted.length - 1 && wanted[patternAt] === '*');
  };
}

/** Plain text matches anywhere; with `*` or `?` it must match the whole, as in PowerShell. */
export const textFilter = (pattern: string): ((text: string) => boolean) =>
  wildcardMatcher(hasWildcards(pattern) ? pattern : `*${pattern}*`);
