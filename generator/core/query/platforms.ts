import type { Machine, Presence } from '../model/availability.ts';
import { restriction } from '../model/presence.ts';
import { wildcardMatcher } from '../model/wildcard.ts';

/** Where a command or parameter is, if not on every machine: their labels, and its mark. */
export type Whereabouts = [on: string[], mark: string];

export const whereabouts = (presence: Presence | undefined): Whereabouts | undefined =>
  presence && presence.absent.length + presence.unread.length > 0 ? [presence.on, restriction(presence)] : undefined;

/** The test of `platform:`. It takes a machine's label, its platform, or a mark such as "Windows only". */
export function platformMatcher(machines: Machine[], typed: string): (where: Whereabouts | undefined) => boolean {
  const matches = wildcardMatcher(typed);
  const meant = machines.filter(({ label, platform }) => matches(label) || matches(platform)).map(({ label }) => label);
  return (where) =>
    where
      ? where[0].some((label) => meant.includes(label)) || (where[1] !== '' && matches(where[1]))
      : meant.length > 0;
}

const TERM = /(?<!\S)platform:("[^"]*"|\S+)/gi;

/** A query in words without its `platform:` terms, and their test. */
export function takePlatforms(
  query: string,
  machines: Machine[],
): [string, (where: Whereabouts | undefined) => boolean] {
  const tests = Array.from(query.matchAll(TERM), ([, typed = '']) =>
    platformMatcher(machines, typed.replaceAll('"', '')),
  );
  return [query.replace(TERM, ''), (where) => tests.every((test) => test(where))];
}
