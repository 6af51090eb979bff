const API_REFERENCE = 'https://learn.microsoft.com/dotnet/api/';

// Only these are in the reference. Modules put types of their own below Microsoft.PowerShell, so it is named narrowly.
const DOCUMENTED =
  /^(System\.|Microsoft\.(Win32\.|Management\.Infrastructure\.|WSMan\.Management\.|PowerShell\.(Commands\.[^.]+$|ExecutionPolicy)))/;

/** `Dictionary[A,List[B]]` has two; the commas of nested types and of an array's ranks do not count. */
function arityOf(typeArguments: string): number {
  let depth = 0;
  let arity = 1;
  for (const character of typeArguments) {
    if (character === '[') depth++;
    else if (character === ']') depth--;
    else if (character === ',' && depth === 0) arity++;
  }
  return arity;
}

/** The type of one item: `System.Int32` for `System.Nullable[System.Int32][]`. */
export function elementType(fullType: string): string {
  const element = fullType.replace(/(\[,*\]){1,8}$/, '');
  return /^System\.Nullable\[(.+)\]$/.exec(element)?.[1] ?? element;
}

/** The page of the .NET reference for a type with namespaces, or for its element; none for a module's own type. */
export function typeDocsUrl(fullType: string): string | undefined {
  const [, name, typeArguments] = /^([\w.+]+)(?:\[(.+)\])?$/.exec(elementType(fullType)) ?? [];
  if (name === undefined || !DOCUMENTED.test(name)) return undefined;
  const arity = typeArguments === undefined ? '' : `-${arityOf(typeArguments)}`;
  return API_REFERENCE + name.replaceAll('+', '.').toLowerCase() + arity;
}
