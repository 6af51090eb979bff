// PowerShell's syntax tree, as outline.ps1 sends it.

export interface SyntaxNode {
  /** The name of the node's .NET class, without `ExpressionAst`, `StatementAst` or `Ast`: `Binary`, `If`, `Command`. */
  kind: string;
  /** Offsets into the text of the outline. */
  start: number;
  end: number;
  /** The node's name, operator or constant. Empty if the node has none. */
  value: string;
  children: SyntaxNode[];
}

/** The syntax tree of a file, without the bodies of its functions. */
export interface Outline {
  file: string;
  text: string;
  root: SyntaxNode;
  /** The paths in the file's `using module` statements. */
  modules: string[];
  /** The names in the file's `using namespace` statements. */
  namespaces: string[];
  /** Why the file could not be read, or not all of it. */
  problem?: string;
  /** For the body of a function: the outline of its file, and what to add to an offset to reach that file's. */
  within?: { outline: Outline; shift: number };
}

/** A piece of code. */
export interface Place {
  node: SyntaxNode;
  outline: Outline;
}

/** The same code by its offsets in its file, where it was given by those in the body of a function. */
export function placeInFile({ node, outline }: Place): Place {
  if (!outline.within) return { node, outline };
  const { shift } = outline.within;
  return { node: { ...node, start: node.start + shift, end: node.end + shift }, outline: outline.within.outline };
}

/** The first place in a file that spells this text, outside comments if possible. */
export function placeOfText(text: string, outline: Outline): Place {
  const constant = descendantsOf(outline.root).find(({ kind, value }) => kind === 'StringConstant' && value === text);
  const start = Math.max(outline.text.indexOf(text), 0);
  return {
    outline,
    node: constant ?? { kind: 'StringConstant', start, end: start + text.length, value: text, children: [] },
  };
}

export const emptyOutline = (file: string): Outline => ({
  file,
  text: '',
  root: { kind: 'ScriptBlock', start: 0, end: 0, value: '', children: [] },
  modules: [],
  namespaces: [],
});

export const childrenOf = (node: SyntaxNode, kind: string): SyntaxNode[] =>
  node.children.filter((child) => child.kind === kind);

export const sourceTextOf = ({ start, end }: SyntaxNode, { text }: Outline): string => text.slice(start, end);

/** The statements of a file or script block, in the order in which they run. */
export const statementsOf = (block: SyntaxNode): SyntaxNode[] =>
  childrenOf(block, 'NamedBlock').flatMap(({ children }) => children);

export const parametersOf = (block: SyntaxNode): SyntaxNode[] =>
  childrenOf(block, 'ParamBlock').flatMap((paramBlock) => childrenOf(paramBlock, 'Parameter'));

/** A node and all the nodes below it, in the order of the text. */
export function descendantsOf(node: SyntaxNode): SyntaxNode[] {
  const nodes = [node];
  // The loop also visits the nodes that it appends, so a deep tree needs no recursion.
  for (const { children } of nodes) {
    for (const child of children) nodes.push(child);
  }
  return nodes.sort((a, b) => a.start - b.start);
}
