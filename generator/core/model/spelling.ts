import { distance } from 'fastest-levenshtein';
import { compareNames, fold } from './names.ts';

const sortedLetters = (text: string): string => [...text].sort().join('');

/** The edit distance between two texts, where two swapped letters count as one edit. */
export function typosBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && a.length === b.length && sortedLetters(a) === sortedLetters(b) ? 1 : edits;
}

/** The candidates that `typed` may be a typo of, nearest first. */
export function nearestNames(typed: string, candidates: Iterable<string>, limit = 3): string[] {
  const allowed = Math.max(2, Math.floor(typed.length / 3));
  return [...new Set(candidates)]
    .filter((name) => Math.abs(name.length - typed.length) <= allowed)
    .map((name) => ({ name, edits: typosBetween(fold(typed), fold(name)) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits || compareNames(a.name, b.name))
    .slice(0, limit)
    .map(({ name }) => name);
}
