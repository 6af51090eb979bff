import type { Availability, Machine, Part, Presence } from './availability.ts';
import { sameName } from './names.ts';
import { series } from './wording.ts';

// Apart from their schemas, since the browser uses these and must not load Zod.

/** Where one part of an entry is, unless it is wherever the entry is. */
export function presenceOf(
  whole: Availability | undefined,
  kind: Part['kind'],
  name: string,
  parameter = '',
): Presence | undefined {
  const part = whole?.parts.find(
    (one) => one.kind === kind && sameName(one.name, name) && sameName(one.parameter, parameter),
  );
  return part && whole && { on: part.on, absent: whole.on.filter((on) => !part.on.includes(on)), unread: whole.unread };
}

/** "Windows only". While a machine is unread, only the absence is known: "not on Linux". */
export function restriction(presence: Presence | undefined): string {
  if (!presence || presence.absent.length === 0) return '';
  const { on, absent, unread } = presence;
  return unread.length > 0 ? `not on ${series(absent, 'or')}` : `${series(on, 'and')} only`;
}

/** The machines whose snapshots a content folder holds. */
export const machinesOf = (snapshot: {
  machines?: Machine[];
  platform: string;
  powerShell: { version: string };
}): Machine[] =>
  snapshot.machines ?? [
    { label: snapshot.platform, platform: snapshot.platform, powerShell: snapshot.powerShell.version },
  ];

export const aliasRestriction = (whole: Availability | undefined, alias: string): string | undefined =>
  restriction(presenceOf(whole, 'alias', alias) ?? whole) || undefined;

/** What lists of commands need: where each one is, and where its aliases are. */
export const briefly = (whole: Availability | undefined): Availability | undefined =>
  whole && {
    ...whole,
    parts: whole.parts.filter(({ kind, parameter }) => kind === 'alias' && !parameter),
    variants: [],
    sets: [],
  };
