import { parseTypeName } from './type-name.ts';

const API_REFERENCE = 'https://learn.microsoft.com/dotnet/api/';

// Only these namespaces are in the reference. Modules add their own types below Microsoft.PowerShell, so that
// namespace is matched narrowly: `Microsoft.PowerShell.Commands.MatchInfo`, but nothing nested deeper.
const DOCUMENTED =
  /^(System\.|Microsoft\.(Win32\.|Management\.Infrastructure\.|WSMan\.Management\.|PowerShell\.(Commands\.[^.]+$|ExecutionPolicy)))/;

/** The page of the .NET reference for a full type name, or for its element type. A module's own type has none. */
export function typeDocsUrl(fullType: string): string | undefined {
  const { name, typeArguments } = parseTypeName(fullType);
  if (!/^[\w.+]+$/.test(name) || !DOCUMENTED.test(name)) return undefined;
  const arity = typeArguments.length === 0 ? '' : `-${typeArguments.length}`;
  return API_REFERENCE + name.replaceAll('+', '.').toLowerCase() + arity;
}
