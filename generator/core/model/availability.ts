import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';
import { parameterSchema } from './parameter.ts';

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
