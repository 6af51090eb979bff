import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';
import { parameterSchema } from './parameter.ts';

// The data that `--merge` adds to entries and to snapshot.json. Machines are listed by their labels.

export const machineSchema = z.object({ label: z.string(), platform: text, powerShell: text });

/** A part of a command that only the machines in `on` have. */
const partSchema = z.object({
  kind: z.enum(['parameter', 'value', 'alias', 'set', 'provider']),
  /** The parameter that the value or alias belongs to; empty for an alias of the command. */
  parameter: text,
  name: z.string(),
  on: strings,
});

/** The facts of a parameter that are compared between machines, beside its values and aliases. */
export const variantSchema = parameterSchema
  .pick({ name: true, type: true, default: true, rules: true, hidden: true, obsolete: true, sets: true })
  .extend({ anyValue: flag, on: strings });

/** Which machines have an entry and its parts. An entry that is the same on every machine has no availability. */
export const availabilitySchema = z.object({
  on: strings,
  absent: strings,
  /** The machines that could not read the module, so that it is unknown whether they have the entry. */
  unread: strings,
  parts: list(partSchema),
  /** Every variant of each parameter that differs between machines. */
  variants: list(variantSchema),
  /** Every variant of each parameter set that differs between machines. */
  sets: list(z.object({ name: z.string(), default: flag, syntax: z.string(), on: strings })),
});

/** The outcome of reading a module on one machine. */
export const attemptSchema = z.object({
  machine: z.string(),
  version: text,
  /** `absent` means that the machine does not have the module. */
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
