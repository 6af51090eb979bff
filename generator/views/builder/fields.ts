import type { SetName } from '../../core/binding/set-choice.ts';
import type { Membership, Rule } from '../../core/model/parameter.ts';

/** How a parameter is asked for and written. `credential` and `secret` become a prompt in the command. */
export type Kind = 'switch' | 'bool' | 'text' | 'integer' | 'number' | 'script' | 'table' | 'credential' | 'secret';

export interface Traits {
  /** Absent for `text`. */
  kind?: Kind;
  /** Takes several values. */
  list?: true;
  /** The only values that it takes. */
  values?: string[];
  /** A flags enum, whose values are joined into one. */
  flags?: true;
  suggestions?: string[];
  rules?: Rule[];
  /** The smallest and the largest value of an integer type, if that is not `int`. */
  bounds?: [string, string];
  /** An empty string does not bind. */
  filled?: true;
  /** Only an object will do, so what is typed starts out as code. */
  object?: true;
  default?: string;
  providers?: string[];
  /** Hidden or obsolete. */
  retired?: true;
  aliases?: string[];
  /** The length of its shortest prefix. */
  prefix?: number;
  wildcards?: string;
  dynamic?: true;
}

/** How a parameter binds in one set, as the bits of a number. Above these is its position, from 1. */
export const BITS = { mandatory: 1, byValue: 2, byPropertyName: 4, position: 8 } as const;

/** One number stands for every set; else it has one for each set that it is in, by that set's index. */
export type PackedField = [name: string, type: string, sets: number | Record<number, number>, traits?: Traits];

/** What a page holds for its builder and its table. It is terse, since a site may have 30,000 of them. */
export interface PackedForm {
  /** The code that calls the command, already quoted. */
  call: string;
  sets: string[];
  default?: string;
  /** Each with the indexes of its sets. The first holds until the reader picks another. */
  providers?: [name: string, sets: number[]][];
  fields: PackedField[];
  /** The `prefix` of each common parameter. Absent when the command takes none. */
  common?: number[];
  /** By their numbers, those that can be loaded: each parameter's name, and then its values. */
  examples?: Record<number, string[][]>;
}

/** What all pages share of a common parameter. */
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

/** What the reader gave for a parameter. With `code`, the texts are PowerShell of the reader's own. */
export interface Answer {
  field: Field;
  texts: string[];
  code?: boolean;
}

export function unpack(data: PackedForm, common: CommonField[] = []): Form {
  const fieldOf = ([name, type, marks, traits]: PackedField): Field => ({
    name,
    type,
    ...traits,
    kind: traits?.kind ?? 'text',
    sets: data.sets.flatMap((set, at) => {
      const bits = typeof marks === 'number' ? marks : marks[at];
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
  const inherited = (data.common ? common : []).map(
    ([field, description], at): Field => ({ ...fieldOf(field), common: true, description, prefix: data.common?.[at] }),
  );
  return {
    call: data.call,
    parameterSets: data.sets.map((name) => ({ name, default: name === data.default })),
    parameters: [...data.fields.map(fieldOf), ...inherited],
  };
}

/** Whether the reader types a field's values, rather than picks them or is prompted later. */
export const isTyped = ({ kind, values }: Field): boolean => !values && !/switch|bool|credential|secret/.test(kind);
