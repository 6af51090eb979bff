import { childrenOf, type Outline, type Syntax } from './outlines.ts';
import { anyOf } from './path-commands.ts';
import { isKnown, textsOf, type Value } from './values.ts';

export interface Definition {
  name: string;
  node: Syntax;
  outline: Outline;
}

export interface Alias {
  name: string;
  definition: string;
}

/** By folded name. */
export interface Members {
  functions: Map<string, Definition>;
  aliases: Map<string, Alias>;
}

/** What one .psm1 and the files that it loads define. */
export interface Scope extends Members {
  /** The arguments of Export-ModuleMember, if it is called. */
  exports?: { functions: Value; aliases: Value; literal: boolean };
}

export const emptyScope = (): Scope => ({ functions: new Map(), aliases: new Map() });

/** The names in a function's own [Alias()]. */
export const aliasesOf = ({ name, node }: Definition): Alias[] =>
  childrenOf(node, 'Attribute')
    .flatMap((attribute) => childrenOf(attribute, 'StringConstant'))
    .map(({ value }) => ({ name: value, definition: name }));

export function filtered<Member extends { name: string }>(
  members: Map<string, Member>,
  patterns: Value | undefined,
): Map<string, Member> {
  if (!patterns || !isKnown(patterns)) return members;
  const matches = anyOf(textsOf(patterns));
  return new Map([...members].filter(([, { name }]) => matches(name)));
}
