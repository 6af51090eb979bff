import { z } from 'zod';
import { availabilitySchema } from './availability.ts';
import { flag, list, strings, text } from './fields.ts';
import type { GuideEntry } from './guide.ts';
import { guideEntrySchema } from './guide.ts';
import { doubtfulCallSchema, exampleCallSchema, helpFields, helpFormatSchema } from './help.ts';
import { COMMAND_KINDS } from './names.ts';
import { lifeFields, parameterSchema } from './parameter.ts';
import { scriptSchema } from './script.ts';
import { type TypeEntry, typeEntrySchema } from './type-entry.ts';

const parameterSetSchema = z.object({ name: z.string(), default: flag, syntax: z.string() });

const outputTypeSchema = z.object({
  type: z.string(),
  /** Absent when the name is not that of a loaded .NET type. */
  fullType: z.string().optional(),
  /** Base classes and interfaces of the type, or of an array's element. */
  assignableTo: strings,
  /** Empty when every set gives it. */
  sets: strings,
  /** A file's object that the command makes itself, so that it has no PSPath. */
  withoutProvider: z.boolean().optional(),
});

export const commandEntrySchema = z.object({
  kind: z.enum(COMMAND_KINDS),
  name: z.string(),
  module: z.string(),
  aliases: strings,
  /** Takes the common parameters, which `parameters` leaves out. */
  advanced: flag,
  shouldProcess: flag,
  confirmImpact: z.enum(['None', 'Low', 'Medium', 'High']).optional(),
  paging: flag,
  ...lifeFields,
  script: scriptSchema.optional(),
  helpUri: text,
  /** Other arguments may bring other parameters. */
  dynamicParameters: flag,
  /** What an alias of the same name, which hides this command, runs. */
  hiddenByAlias: z.string().optional(),
  /** Why its facts come from its declaration, and not from the imported command. */
  readFromSource: z.string().optional(),
  /** Relative to the module's folder, with forward slashes. */
  source: z.object({ file: z.string(), line: z.number() }).optional(),
  parameterSets: list(parameterSetSchema),
  /** Every provider that was asked, FileSystem first; empty unless the answers differ. */
  providers: list(z.object({ name: z.string(), parameterSets: list(parameterSetSchema) })),
  parameters: list(parameterSchema),
  outputTypes: list(outputTypeSchema),
  /** The parameters that name each set, which the binder tells from those that name none. */
  listedInEverySet: z.array(z.string()).optional(),
  ...helpFields,
  exampleCalls: list(exampleCallSchema),
  doubtfulCalls: list(doubtfulCallSchema),
  /** From `--merge`: how the machines differ. */
  availability: availabilitySchema.optional(),
  /** The commands that its examples pipe into it, and those that they pipe it into. */
  examplePipes: list(z.object({ example: z.number(), from: z.string().optional(), to: z.string().optional() })),
  /** The long description: the file's body, not its front matter. */
  body: text,
});

export const moduleEntrySchema = z.object({
  kind: z.literal('module'),
  name: z.string(),
  version: text,
  otherVersions: strings,
  /** Plain text, from the manifest. */
  description: text,
  author: text,
  company: text,
  copyright: text,
  projectUri: text,
  licenseUri: text,
  tags: strings,
  editions: strings,
  powerShellVersion: text,
  requiredModules: list(z.object({ name: z.string(), version: text })),
  /** Why the whole module was read from its source, and not imported. */
  readFromSource: z.string().optional(),
  /** Aliases that the module exports for commands that are not its own. */
  otherAliases: list(z.object({ name: z.string(), target: z.string() })),
  /** The headings of its PlatyPS module page, each with the commands under it. */
  groups: z.array(z.object({ name: z.string(), commands: strings })).optional(),
  availability: availabilitySchema.optional(),
  helpFormat: helpFormatSchema,
  body: text,
});

const topicEntrySchema = z.object({
  kind: z.literal('topic'),
  name: z.string(),
  module: z.string(),
  synopsis: text,
  helpFormat: helpFormatSchema,
  body: text,
});

export const entrySchema = z.discriminatedUnion('kind', [
  commandEntrySchema,
  moduleEntrySchema,
  topicEntrySchema,
  typeEntrySchema,
  guideEntrySchema,
]);

export type ParameterSet = z.output<typeof parameterSetSchema>;
export type OutputType = z.output<typeof outputTypeSchema>;
export type CommandEntry = z.output<typeof commandEntrySchema>;
export type ModuleEntry = z.output<typeof moduleEntrySchema>;
export type TopicEntry = z.output<typeof topicEntrySchema>;
export type PageEntry = CommandEntry | TopicEntry | TypeEntry;
export type Entry = PageEntry | ModuleEntry | GuideEntry;
