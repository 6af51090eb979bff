import { hasWildcards, wildcardMatcher } from '../../../generator/model/wildcard.ts';

/** Plain text matches anywhere; with `*` or `?` it must match the whole, as in PowerShell. */
export function textFilter(typed: string): (text: string) => boolean {
  const pattern = typed.trim();
  return wildcardMatcher(hasWildcards(pattern) ? pattern : `*${pattern}*`);
}
