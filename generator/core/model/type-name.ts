import { fold } from './names.ts';

/** The parts of a .NET type name as PowerShell writes it. The examples are for `Nullable[Pair[int,string]][]`. */
export interface TypeName {
  /** The type inside any arrays and `Nullable`: `Pair[int,string]`. */
  item: string;
  /** The item's name without its type arguments: `Pair`. */
  name: string;
  /** The item's type arguments: `int` and `string`. */
  typeArguments: string[];
  isNullable: boolean;
  /** The brackets of every array level, such as `[]` or `[,][]`. Empty if the type is not an array. */
  arraySuffix: string;
}

/** PowerShell's short names for types, each with its full name below `System`, in lower case. */
const ACCELERATORS = new Map(
  Object.entries({
    int: 'int32',
    long: 'int64',
    bool: 'boolean',
    float: 'single',
    short: 'int16',
    ushort: 'uint16',
    uint: 'uint32',
    ulong: 'uint64',
    switch: 'management.automation.switchparameter',
    semver: 'management.automation.semanticversion',
    bigint: 'numerics.biginteger',
    regex: 'text.regularexpressions.regex',
    ipaddress: 'net.ipaddress',
    cultureinfo: 'globalization.cultureinfo',
    psmoduleinfo: 'management.automation.psmoduleinfo',
    psvariable: 'management.automation.psvariable',
    runspace: 'management.automation.runspaces.runspace',
    ciminstance: 'microsoft.management.infrastructure.ciminstance',
    cimsession: 'microsoft.management.infrastructure.cimsession',
    hashtable: 'collections.hashtable',
    ordered: 'collections.specialized.ordereddictionary',
    xml: 'xml.xmldocument',
    psobject: 'management.automation.psobject',
    pscustomobject: 'management.automation.pscustomobject',
    pscredential: 'management.automation.pscredential',
    scriptblock: 'management.automation.scriptblock',
    securestring: 'security.securestring',
  }),
);

/** The type that an accelerator stands for, in lower case and without `System.`: `int32` for `int`. */
export const expandAccelerator = (name: string): string | undefined => ACCELERATORS.get(fold(name));

// `[]` or `[,][]` at the end of a name. The bound keeps the search linear on a long run of brackets.
const ARRAY_SUFFIX = /(\[,*\]){1,8}$/;
// `Nullable[int]` or `System.Nullable[System.Int32]`
const NULLABLE = /^(?:System\.)?Nullable\[(.+)\]$/;
// `Dictionary[string,int]`
const GENERIC = /^([^[\]]+)\[(.+)\]$/;
// `List[int]` or `System.Collections.Generic.IEnumerable[System.Int32]`
const COLLECTION =
  /^(?:(?:System\.)?Collections\.\w+\.)?(?:I?List|IEnumerable|I?(?:ReadOnly)?Collection|HashSet|IReadOnlyList)\[(.+)\]$/;
// `[System.String, mscorlib, Version=4.0.0.0, Culture=neutral]`
const ARGUMENT_WITH_ASSEMBLY = /\[([\w.+]+(?:\[\])?), [\w.]+, Version=[^\]]*\]/gi;

/** Splits `A,List[B],C[,]` at its outer commas. */
function splitTypeArguments(text: string): string[] {
  const typeArguments: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '[') depth++;
    else if (text[at] === ']') depth--;
    else if (text[at] === ',' && depth === 0) {
      typeArguments.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...typeArguments, text.slice(start).trim()];
}

/** Takes a type name apart, with or without namespaces. Text that is not a type name comes back whole, as `item`. */
export function parseTypeName(type: string): TypeName {
  const arraySuffix = ARRAY_SUFFIX.exec(type)?.[0] ?? '';
  const element = type.slice(0, type.length - arraySuffix.length);
  const underlying = NULLABLE.exec(element)?.[1];
  const item = underlying ?? element;
  const [, name = item, argumentList] = GENERIC.exec(item) ?? [];
  const typeArguments = argumentList === undefined ? [] : splitTypeArguments(argumentList);
  return { item, name, typeArguments, isNullable: underlying !== undefined, arraySuffix };
}

/** Removes one array level: `string` for `string[]`, and `byte[]` for `byte[][]`. */
export const withoutArray = (type: string): string => type.replace(/\[\]$/, '');

/** `int` for `Nullable[int]`. An array stays as it is, whatever its elements are. */
export function withoutNullable(type: string): string {
  const { item, arraySuffix } = parseTypeName(type);
  return arraySuffix ? type : item;
}

/** The element type of a generic collection that the pipeline unrolls: `int` for `List[int]`. */
export const collectionElement = (type: string): string | undefined =>
  type.endsWith('[]') ? undefined : COLLECTION.exec(type)?.[1];

/** Whether the type is an array or a generic collection. */
export const isListType = (type: string): boolean =>
  parseTypeName(type).arraySuffix !== '' || collectionElement(type) !== undefined;

/** Removes the assembly names that help tools write into the arguments of generic types. */
export const withoutAssemblies = (text: string): string => text.replace(ARGUMENT_WITH_ASSEMBLY, '$1');

/** `int[]` for `[int[]]`: people often write a type in brackets, as in code. */
export const withoutLiteralBrackets = (text: string): string => text.replace(/^\[(.+)\]$/, '$1');
