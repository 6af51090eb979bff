import { z } from 'zod';
import { flag, list, strings, text } from './fields.ts';

const message = z.string().optional();

/** A validation attribute other than the ValidateSet that gives `values`. */
const ruleSchema = z.discriminatedUnion('kind', [
  // Bounds are text, since a long does not fit a JavaScript number.
  z.object({ kind: z.literal('range'), min: z.string(), max: z.string() }),
  z.object({ kind: z.literal('sign'), sign: z.enum(['Positive', 'NonNegative', 'Negative', 'NonPositive']) }),
  z.object({ kind: z.literal('length'), min: z.number(), max: z.number() }),
  z.object({ kind: z.literal('count'), min: z.number(), max: z.number() }),
  z.object({ kind: z.literal('pattern'), pattern: text, options: strings, message }),
  z.object({ kind: z.literal('script'), script: text, message }),
  z.object({ kind: z.literal('set'), values: strings }),
  z.object({ kind: z.literal('drive'), drives: strings }),
  z.object({ kind: z.literal('custom'), attribute: z.string() }),
  z.object({
    kind: z.enum([
      'notNull',
      'notNullOrEmpty',
      'notNullOrWhiteSpace',
      'allowNull',
      'allowEmptyString',
      'allowEmptyCollection',
      'trustedData',
    ]),
  }),
]);

const membershipSchema = z.object({
  name: z.string(),
  mandatory: flag,
  /** From 0, as in the attribute. Absent when the parameter must be named. */
  position: z.number().optional(),
  byValue: flag,
  byPropertyName: flag,
  remainingArguments: flag,
});

/** What attributes announce about a command or parameter: obsolescence, coming changes or preview status. */
export const lifecycleFields = {
  obsolete: flag,
  obsoleteMessage: text,
  announcements: list(z.object({ kind: z.enum(['change', 'deprecation', 'preview']), text })),
};

export const parameterSchema = z.object({
  name: z.string(),
  /** As people write it: `Nullable[int]`, `switch`, or the PSTypeName. */
  type: z.string(),
  /** The .NET type with namespaces: `System.Nullable[System.Int32]`. */
  fullType: text,
  /** Base classes of the type, or of an array's element, nearest first and short of System.Object. */
  baseTypes: strings,
  psTypeName: z.string().optional(),
  aliases: strings,
  shortest: text,
  description: text,
  /** The attribute's HelpMessage, always plain text. It also serves as `description` when help has none. */
  helpMessage: text,
  default: z.string().optional(),
  /** Where `default` comes from: the source code, a PSDefaultValue attribute, or help. */
  defaultSource: z.enum(['code', 'attribute', 'help']).optional(),
  /** The default as source text, when `default` holds the words of a PSDefaultValue attribute. */
  defaultCode: z.string().optional(),
  /** The default looks like a secret, and was left out. */
  defaultWithheld: z.boolean().optional(),
  values: strings,
  /** The members of `values` that the type, or a range, length or pattern rule, rejects. */
  refusedValues: strings,
  /** `computed` values came from a generator when the snapshot was taken; the list is empty if it failed. */
  valuesSource: z.enum(['set', 'computed', 'enum']).optional(),
  valuesCaseSensitive: flag,
  /** A flags enum: several values may be given at once. */
  valuesCombine: flag,
  /** From ArgumentCompletions: offered, not enforced. */
  suggestions: strings,
  /** An ArgumentCompleter, declared or registered, offers values while the user types. */
  completer: flag,
  /** An attribute converts arguments, so values of other types may bind. */
  transformed: flag,
  rules: list(ruleSchema),
  /** Absent when no attribute, help or convention says whether wildcards are accepted. */
  wildcards: z.boolean().optional(),
  wildcardsSource: z.enum(['attribute', 'help', 'convention']).optional(),
  hidden: flag,
  ...lifecycleFields,
  /** The editions or products that help limits it to. */
  appliesTo: text,
  dynamic: flag,
  /** Set when only these providers add the parameter. */
  providers: strings,
  sets: list(membershipSchema),
});

export type Rule = z.output<typeof ruleSchema>;
export type Membership = z.output<typeof membershipSchema>;
export type Parameter = z.output<typeof parameterSchema>;
export type Lifecycle = Pick<Parameter, keyof typeof lifecycleFields>;
