/** What members.ps1, shipped-types.ps1 and classes.ps1 report. */

type Span = [start: number, end: number];

/** As PowerShell prints a type, and as .NET does. */
export type TypeSpelling = [display: string, full: string];

export interface ReflectedMember {
  kind: 'Property' | 'Field' | 'Method' | 'Constructor';
  name: string;
  /** The type that declares the member. */
  owner: string;
  type: TypeSpelling;
  parameters?: [name: string | null, type: TypeSpelling][];
  value?: string;
  static: boolean;
  readOnly?: boolean;
  obsolete?: boolean;
  hidden?: boolean;
}

export interface ReflectedType {
  name: string;
  form: 'class' | 'structure' | 'interface' | 'enum';
  flags: boolean;
  bases: string[];
  interfaces: string[];
  members: ReflectedMember[];
  /** The names of the methods, for a type whose methods are not among `members`. */
  methods: string[];
  /** The type's assembly or script; empty for a type that was compiled in memory. */
  file?: string;
}

/** What type data adds to a type. `kind` is the element of a types file, such as AliasProperty. */
export interface AddedMembers {
  name: string;
  members: { kind: string; name: string; type: string; aliasOf: string; script: string; hidden: boolean }[];
  shown: string[];
}

/** A view of format data. */
export interface FormatView {
  names: string[];
  columns: { label: string; property?: string; script?: string }[];
}

export interface TypeData {
  added: AddedMembers[];
  views: FormatView[];
}

export interface RawModuleTypes {
  reflected: ReflectedType[];
  /** Files that may declare classes. */
  scripts: string[];
  /** The types files and format files that were loaded. */
  dataFiles: string[];
  /** The members that were added by Update-TypeData. */
  added: AddedMembers[];
}

/** Strings are without their quotes; all else is source text. The names of named arguments are in lower case. */
export interface WrittenAttribute {
  name: string;
  values: string[];
  named: Record<string, string>;
}

export interface WrittenMember {
  kind: 'property' | 'method' | 'constructor';
  name: string;
  type: string;
  span: Span;
  static: boolean;
  hidden: boolean;
  attributes: WrittenAttribute[];
  value?: string;
  /** The offset of a method's opening brace. */
  body?: number;
  parameters?: [name: string, type: string][];
}

export interface WrittenClass {
  name: string;
  isEnum: boolean;
  line: number;
  /** The offset at which the preceding statement ends. */
  after: number;
  span: Span;
  bases: string[];
  attributes: WrittenAttribute[];
  members: WrittenMember[];
}

/** A hash table with a PSTypeName. */
export interface WrittenObject {
  name: string;
  line: number;
  start: number;
  properties: { name: string; type: string; span: Span }[];
}

export interface Declared {
  classes: WrittenClass[];
  literals: WrittenObject[];
}
