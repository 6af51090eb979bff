import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';
import { sameName } from './names.ts';
import { parameterSchema } from './parameter.ts';
import { series } from './wording.ts';

// What merging adds to entries and to snapshot.json. Every list of machines holds their labels.

export const machineSchema = z.object({ label: z.string(), platform: text, powerShell: text });

/** Something of a command that only the machines `on` have. */
const partSchema = z.object({
  kind: z.enum(['parameter', 'value', 'alias', 'set', 'provider']),
  /** Whose value or alias it is; empty for an alias of the command. */
  parameter: text,
  name: z.string(),
  on: strings,
});

/** The facts of a parameter that are compared between machines, beside its values and aliases. */
export const variantSchema = parameterSchema
  .pick({ name: true, type: true, default: true, rules: true, hidden: true, obsolete: true, sets: true })
  .extend({ anyValue: flag, on: strings });

/** An entry that is the same on every machine has none. */
export const availabilitySchema = z.object({
  on: strings,
  absent: strings,
  /** They could not read the module, so nobody knows. */
  unread: strings,
  parts: list(partSchema),
  /** Of each parameter that differs: every form that it has. */
  variants: list(variantSchema),
  /** Of each set that differs: every form that it has. */
  sets: list(z.object({ name: z.string(), default: flag, syntax: z.string(), on: strings })),
});

/** What became of a module on one machine. */
export const attemptSchema = z.object({
  machine: z.string(),
  version: text,
  /** `absent` where it was not among the modules. */
  status: z.enum(['ok', 'unread', 'absent']),
  cause: z.string().optional(),
  /** Versions in other folders of the same machine, which were left out. */
  leftOut: strings,
});

export type Machine = z.output<typeof machineSchema>;
export type Availability = z.output<typeof availabilitySchema>;
export type Presence = Pick<Availability, 'on' | 'absent' | 'unread'>;
export type Part = z.output<typeof partSchema>;
export type Variant = z.output<typeof variantSchema>;
export type Attempt = z.output<typeof attemptSchema>;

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
