import { distance } from 'fastest-levenshtein';
import { compareNames, fold } from './names.ts';

/** The candidates that `typed` may be a slip for, nearest first. */
export function nearestNames(typed: string, candidates: Iterable<string>, limit = 3): string[] {
  const allowed = Math.max(2, Math.floor(typed.length / 3));
  return [...new Set(candidates)]
    .filter((name) => Math.abs(name.length - typed.length) <= allowed)
    .map((name) => ({ name, edits: distance(fold(typed), fold(name)) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits || compareNames(a.name, b.name))
    .slice(0, limit)
    .map(({ name }) => name);
}
