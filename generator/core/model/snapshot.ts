import { z } from 'zod';
import { attemptSchema, availabilitySchema, machineSchema } from './availability.ts';
import { list, strings, text } from './fields.ts';
import { parameterSchema } from './parameter.ts';
import { MOST_SHARDS } from './shards.ts';
import { sharedShapeSchema } from './type-entry.ts';

/** The newest format that this version reads. */
export const CONTENT_FORMAT = 2;

// A module, a command or a topic lies directly in its module's folder. Newer kinds, such as guides, lie elsewhere.
const FIRST_KINDS_FILE = /^modules\/[^/]+\/[^/]+\.md$/;

/** The oldest format that can hold these files, so that a folder is refused only by a version that would misread it. */
export const formatFor = (files: string[]): number =>
  files.some((file) => file.endsWith('.md') && !FIRST_KINDS_FILE.test(file)) ? 2 : 1;

const outcomeSchema = z.object({
  name: z.string(),
  version: text,
  /** A `stale` module failed this time, and its entries are from an earlier snapshot. */
  status: z.enum(['ok', 'failed', 'stale']),
  /** Of a `failed` module: it was not tried, as it is for another PowerShell. */
  skipped: z.boolean().optional(),
  /** Of an `ok` module: an error that did not stop its import, so that commands may be missing. */
  cause: z.string().optional(),
  /** `--read`, unless it was `import`. */
  read: z.string().optional(),
  commands: z.number().default(0),
  /** The entries written for it, so that a later snapshot deletes nothing else. */
  files: strings,
  /** From `--merge`, where the machines differ in the module's outcome or version. */
  attempts: z.array(attemptSchema).optional(),
});

export const snapshotSchema = z.object({
  format: z.number(),
  powerShell: z.object({ version: text, edition: text }),
  /** Linux, macOS or Windows. */
  platform: text,
  /** From `--shard`. */
  shard: z.object({ number: z.int().min(1), of: z.int().min(1).max(MOST_SHARDS) }).optional(),
  /** From `--merge` of several machines; `powerShell` and `platform` are then the first one's. */
  machines: z.array(machineSchema).optional(),
  commonAvailability: availabilitySchema.optional(),
  commonParameters: list(parameterSchema),
  modules: list(outcomeSchema),
  /** The types that commands give or are piped, but for the modules' own, which are entries. */
  types: z.array(sharedShapeSchema).optional(),
  /** Files of `--help-path` that are about no command here. `file` counts from that folder. */
  unmatchedHelp: z.array(z.object({ file: z.string(), module: text, command: text })).optional(),
  /** The entries and pictures that were written for guides. */
  guideFiles: z.array(z.string()).optional(),
});

export type ModuleOutcome = z.output<typeof outcomeSchema>;
export type Snapshot = z.output<typeof snapshotSchema>;
