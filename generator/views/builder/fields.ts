import type { SetName } from '../../core/binding/set-choice.ts';
import type { Membership, Rule } from '../../core/model/parameter.ts';

/**
 * How the builder asks for a value and writes it. For `credential` and `secret`, the built command prompts when it
 * runs. `any` is a parameter of the type `object`, which gets a number, a Boolean or text as the reader wrote it.
 */
export type Kind =
  | 'switch'
  | 'bool'
  | 'text'
  | 'any'
  | 'integer'
  | 'number'
  | 'duration'
  | 'date'
  | 'script'
  | 'table'
  | 'credential'
  | 'secret';

/**
 * What the command builder knows of a parameter beyond its name, type and sets. These keys are in every page's JSON.
 */
export interface Traits {
  /** Absent for `text`. */
  kind?: Kind;
  /** The parameter takes several values. */
  list?: true;
  /** The only values that the parameter accepts. */
  values?: string[];
  /** A flags enum, whose values are joined into one. */
  flags?: true;
  suggestions?: string[];
  rules?: Rule[];
  /** The smallest and the largest value of an integer type, if that is not `int`. */
  bounds?: [string, string];
  /** The parameter refuses an empty string. */
  filled?: true;
  /** The parameter needs an object, so the reader's text is taken as code by default. */
  object?: true;
  /** PowerShell converts the value, or tests it, in a way that the builder cannot repeat. */
  unchecked?: true;
  default?: string;
  providers?: string[];
  /** The parameter is hidden or obsolete. */
  retired?: true;
  aliases?: string[];
  /** The length of the shortest unambiguous prefix of the parameter's name. */
  prefix?: number;
  wildcards?: string;
  dynamic?: true;
}

/**
 * Bit flags for how a parameter binds in one set. The bits from `position` upwards hold the position plus 1, or 0 for
 * a named parameter.
 */
export const BITS = { mandatory: 1, byValue: 2, byPropertyName: 4, position: 8 } as const;

/**
 * A parameter in the page's JSON. `sets` holds `BITS`: a single number if they are the same in every set, or else a
 * number for each of the parameter's sets, by set index.
 */
export type PackedField = [name: string, type: string, sets: number | Record<number, number>, traits?: Traits];

/**
 * The JSON that a page embeds for its builder and parameter table. It is terse, because a site may have 30,000 pages.
 */
export interface PackedForm {
  /** The code that calls the command, already quoted. */
  call: string;
  sets: string[];
  default?: string;
  /**
   * Each provider with the indexes of its parameter sets. The first provider applies until the reader picks another.
   */
  providers?: [name: string, sets: number[]][];
  fields: PackedField[];
  /** The `prefix` of each common parameter. Absent when the command takes none. */
  common?: number[];
  /**
   * The examples that can be loaded into the builder, by number. Each inner list is a parameter's name followed by what
   * a reader would type or pick.
   */
  examples?: Record<number, string[][]>;
  /** The form on each machine of `--merge`, if they differ. The fields above are then those of all machines. */
  machines?: [labels: string[], form: PackedForm][];
}

/** A common parameter, as written once in a script that all pages share. */
export type CommonField = [field: PackedField, description: string];

export interface Field extends Traits {
  name: string;
  type: string;
  kind: Kind;
  sets: Membership[];
  common?: true;
  description?: string;
}

export interface Form {
  call: string;
  parameterSets: SetName[];
  parameters: Field[];
}

/** How typed text is read: as a PowerShell user would mean it, as exact text, or as PowerShell code. */
export type ReadAs = 'auto' | 'text' | 'code';

/** The reader's input for a parameter: a text for each box that was filled or value that was picked. */
export interface Answer {
  field: Field;
  texts: string[];
  /** Absent for `text`. */
  readAs?: ReadAs;
}

/** The machines to choose from. Empty if the command is the same on all. */
export const machinesOfForm = ({ machines = [] }: PackedForm): string[] => machines.flatMap(([labels]) => labels);

/** The form that holds on a machine. */
export const formOnMachine = (data: PackedForm, machine: string): PackedForm =>
  data.machines?.find(([labels]) => labels.includes(machine))?.[1] ?? data;

export function setsInProvider(data: PackedForm, provider: string): SetName[] {
  const own = data.providers?.find(([name]) => name === provider)?.[1];
  return data.sets
    .filter((_, index) => own?.includes(index) ?? true)
    .map((name) => ({ name, default: name === data.default }));
}

export function unpackForm(data: PackedForm, common: CommonField[] = []): Form {
  const fieldOf = ([name, type, setBits, traits]: PackedField): Field => ({
    name,
    type,
    ...traits,
    kind: traits?.kind ?? 'text',
    sets: data.sets.flatMap((set, index) => {
      const bits = typeof setBits === 'number' ? setBits : setBits[index];
      if (bits === undefined) return [];
      const has = (bit: keyof typeof BITS): boolean => (bits & BITS[bit]) > 0;
      const position = bits < BITS.position ? undefined : Math.floor(bits / BITS.position) - 1;
      return {
        name: set,
        mandatory: has('mandatory'),
        byValue: has('byValue'),
        byPropertyName: has('byPropertyName'),
        position,
        remainingArguments: false,
      };
    }),
  });
  const commonParameters = (data.common ? common : []).map(
    ([field, description], index): Field => ({
      ...fieldOf(field),
      common: true,
      description,
      prefix: data.common?.[index],
    }),
  );
  return {
    call: data.call,
    parameterSets: data.sets.map((name) => ({ name, default: name === data.default })),
    parameters: [...data.fields.map(fieldOf), ...commonParameters],
  };
}

/** Whether the reader types the field's values, instead of picking them from a list or being prompted later. */
export const takesTypedText = ({ kind, values }: Field): boolean =>
  !values && !/switch|bool|credential|secret/.test(kind);
