import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';

/** How all the prose of one entry is to be read. */
export const helpFormatSchema = z.enum(['text', 'markdown']).default('text');

const examplePartSchema = z.object({
  kind: z.enum(['code', 'output', 'prose']),
  /** Code is without its prompts. */
  text,
  /** Absent for PowerShell. */
  language: z.string().optional(),
  /** The prompt at which the code was typed, if it names a folder or a computer. */
  prompt: z.string().optional(),
});

/** `title` is plain text, without "Example 1:". */
const exampleSchema = z.object({ title: text, parts: list(examplePartSchema) });

/** `type` is empty when help describes the objects without naming their type. */
const typeNoteSchema = z.object({ type: text, description: text });

/** `target` is a URL, or the name of a command or topic. */
const linkSchema = z.object({ target: text, label: text });

/** What a help file claims about a parameter, kept so that `check` can hold it against the code. */
const claimSchema = z.object({
  name: z.string(),
  type: z.string().optional(),
  // Help gives one value for all sets or one for each; these lists hold every value given, and none if it is silent.
  mandatory: list(z.boolean()),
  position: list(z.union([z.number(), z.literal('named')])),
  pipeline: list(z.enum(['none', 'any', 'value', 'propertyName', 'both'])),
});

/** The fields of a command entry that help fills. */
export const helpFields = {
  synopsis: text,
  /** What help puts around the synopsis, such as the rights that the command needs. */
  preamble: text,
  /** Absent when the command has no help. */
  helpSource: z.enum(['comment', 'maml', 'markdown']).optional(),
  helpFormat: helpFormatSchema,
  /** The command whose help this one borrows. */
  helpFrom: z.string().optional(),
  /** Where its comment stands, if Get-Help does not look there. */
  misplacedHelp: z.enum(['above', 'inside']).optional(),
  /** The name that its help may use, if the module adds a prefix to it. */
  unprefixedName: z.string().optional(),
  /** Of a command with dynamic parameters: those that help describes and the snapshot did not meet. */
  helpOnly: list(z.object({ name: z.string(), type: text, description: text })),
  examples: list(exampleSchema),
  inputs: list(typeNoteSchema),
  outputs: list(typeNoteSchema),
  notes: text,
  links: list(linkSchema),
  /** The words of .COMPONENT, .ROLE and .FUNCTIONALITY. */
  keywords: strings,
  /** Two of them on their own, by which commands may be grouped. */
  component: z.string().optional(),
  functionality: z.string().optional(),
  /** Every parameter that help documents, also those that the command lacks. */
  documented: list(claimSchema),
};

export type HelpFormat = z.output<typeof helpFormatSchema>;
export type Example = z.output<typeof exampleSchema>;
export type ExamplePart = Example['parts'][number];
export type TypeNote = z.output<typeof typeNoteSchema>;
export type HelpLink = z.output<typeof linkSchema>;
export type ParameterClaim = z.output<typeof claimSchema>;

/** A call of the documented command in one of its examples, as PowerShell's parser read it. */
export const exampleCallSchema = z.object({
  /** From 1, as the page numbers it. */
  example: z.number(),
  splatted: flag,
  /** The parameters that it names, as they were typed. */
  parameters: strings,
  /** The constants that it gives to parameters with accepted values. */
  values: list(z.object({ parameter: z.string(), value: z.string() })),
  /** The true names of those that it binds by position. If it is `constant`: of all, each followed by its values. */
  bound: list(z.array(z.string())),
  /** It is all of its statement, and has no argument that must be computed. */
  constant: flag,
});

export type ExampleCall = z.output<typeof exampleCallSchema>;

/** A call that may not bind, in an example of another command of the module: the `caller`. */
export const doubtfulCallSchema = exampleCallSchema.extend({
  caller: z.string(),
  source: z.object({ file: z.string(), line: z.number() }).optional(),
});
