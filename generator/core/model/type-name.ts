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
