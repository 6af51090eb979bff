import type { Machine, Presence } from '../model/availability.ts';
import { restriction } from '../model/presence.ts';
import { wildcardMatcher } from '../model/wildcard.ts';

/** For a command or parameter that some machine lacks: the machines that have it, and a mark such as "Windows only". */
export type PlatformLimit = [on: string[], mark: string];

/** "Windows only" or the like; empty for what every machine has. */
export const platformMarkOf = ([, mark]: PlatformLimit = [[], '']): string => mark;

export const platformLimitOf = (presence: Presence | undefined): PlatformLimit | undefined =>
  presence && presence.absent.length + presence.unread.length > 0 ? [presence.on, restriction(presence)] : undefined;

/** The test of `platform:`. It takes a machine's label, its platform, or a mark such as "Windows only". */
export function platformMatcher(machines: Machine[], typed: string): (where: PlatformLimit | undefined) => boolean {
  const matches = wildcardMatcher(typed);
  const meant = machines.filter(({ label, platform }) => matches(label) || matches(platform)).map(({ label }) => label);
  return (where) => {
    if (!where) return meant.length > 0;
    const [labels, mark] = where;
    return labels.some((label) => meant.includes(label)) || (mark !== '' && matches(mark));
  };
}

// `platform:Linux` or `platform:"Windows only"`
const TERM = /(?<!\S)platform:("[^"]*"|\S+)/gi;

/** Splits a query into its other words and a test for all its `platform:` terms. */
export function extractPlatformTerms(
  query: string,
  machines: Machine[],
): { words: string; isAvailable: (where: PlatformLimit | undefined) => boolean } {
  const tests = Array.from(query.matchAll(TERM), ([, typed = '']) =>
    platformMatcher(machines, typed.replaceAll('"', '')),
  );
  return { words: query.replace(TERM, ''), isAvailable: (where) => tests.every((test) => test(where)) };
}
