import type { SetName } from '../../../generator/core/binding/set-choice.ts';
import type { Rule } from '../../../generator/core/model/parameter.ts';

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
  /** Common, hidden or obsolete: kept out of the way. */
  rare?: true;
}

/** One letter for each set: absent, optional, mandatory, or mandatory unless it is piped. */
export const MARKS = { absent: '-', optional: 'o', mandatory: 'm', pipeable: 'p' } as const;

/** Parameters that follow each other and differ only in name share one of these. No marks: optional in every set. */
export type PackedFields = [names: string[], type: string, marks?: string, traits?: Traits];

/** What a page holds for its builder. It is terse, since a site may have 30,000 of them. */
export interface BuilderData {
  /** The code that calls the command, already quoted. */
  call: string;
  sets: string[];
  default?: string;
  /** The provider that holds until the reader picks another. */
  provider?: string;
  fields: PackedFields[];
}

export interface Field extends Traits {
  name: string;
  type: string;
  kind: Kind;
  sets: { name: string; mandatory: boolean; pipeable: boolean }[];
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

export function unpack(data: BuilderData): Form {
  const setsOf = (marks: string): Field['sets'] =>
    data.sets.flatMap((name, at) => {
      const mark = marks[at] ?? MARKS.optional;
      if (mark === MARKS.absent) return [];
      return { name, mandatory: mark !== MARKS.optional, pipeable: mark === MARKS.pipeable };
    });
  return {
    call: data.call,
    parameterSets: data.sets.map((name) => ({ name, default: name === data.default })),
    parameters: data.fields.flatMap(([names, type, marks = '', traits]) =>
      names.map((name) => ({ name, type, sets: setsOf(marks), ...traits, kind: traits?.kind ?? 'text' })),
    ),
  };
}

/** Whether the reader types a field's values, rather than picks them or is prompted later. */
export const isTyped = ({ kind, values }: Field): boolean => !values && !/switch|bool|credential|secret/.test(kind);
