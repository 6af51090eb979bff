import { matchesAnyOf } from './path-commands.ts';
import { childrenOf, type Outline, type SyntaxNode } from './syntax.ts';
import { isKnown, stringsOf, type Value } from './values.ts';

export interface FunctionDefinition {
  name: string;
  node: SyntaxNode;
  outline: Outline;
}

export interface Alias {
  name: string;
  /** The command that the alias stands for. */
  definition: string;
}

/** The arguments of all of a module's calls of Export-ModuleMember. */
export interface ExportedMembers {
  functions: Value;
  aliases: Value;
  /** True if every name or pattern is written out, and none is computed. */
  isLiteral: boolean;
}

/** What a .psm1 and the files that it loads define. The keys of the maps are the names in lower case. */
export interface Scope {
  functions: Map<string, FunctionDefinition>;
  aliases: Map<string, Alias>;
  /** Absent if the module never calls Export-ModuleMember. */
  exports?: ExportedMembers;
}

export const emptyScope = (): Scope => ({ functions: new Map(), aliases: new Map() });

/** The aliases that a function declares with [Alias()]. An outline holds no other attribute of a function. */
export const declaredAliases = ({ name, node }: FunctionDefinition): Alias[] =>
  childrenOf(node, 'Attribute')
    .flatMap((attribute) => childrenOf(attribute, 'StringConstant'))
    .map(({ value }) => ({ name: value, definition: name }));

/** The members whose names match a list of exports. A list that is absent, or not fully known, keeps every member. */
export function filterByName<Member extends { name: string }>(
  members: Map<string, Member>,
  patterns: Value | undefined,
): Map<string, Member> {
  if (!patterns || !isKnown(patterns)) return members;
  const matches = matchesAnyOf(stringsOf(patterns));
  return new Map([...members].filter(([, { name }]) => matches(name)));
}
