import type { Outline, SyntaxNode } from './syntax.ts';
import type { Item, ScriptBlock, Table, Value } from './values.ts';

// What the parts of the evaluator and its host know of each other. evaluator.ts has the implementation.

/** A call of a command, with its arguments evaluated. */
export interface Call {
  /** The command's name in lower case, without its module. Empty when a script block or a file is called. */
  name: string;
  /** The value in the command's position: a name, a path or a script block. */
  target: Value;
  isDotSourced: boolean;
  /** The arguments by the parameter's name as it was typed, in lower case. */
  named: Table;
  positional: Value[];
  /** The input from the pipeline. Absent for the first command of a pipeline. */
  input?: Value;
  /** True if no argument is computed from a variable or an expression. */
  hasLiteralArguments: boolean;
}

/** Everything outside the language itself. The evaluator can do nothing but what its host does for it. */
export interface Host {
  runCommand(call: Call, evaluator: Evaluator): Value;
  /** Both names are in lower case, and `type` is empty unless the method is static. Undefined for an unknown method. */
  callMethod(type: string, method: string, args: Value[], evaluator: Evaluator): Value | undefined;
  defineFunction(name: string, definition: SyntaxNode, outline: Outline): void;
  /** The value of a variable that the code has not set. */
  readVariable(name: string): Value;
}

/** The work done so far. All the evaluators of one module share this count. */
export interface Budget {
  steps: number;
  depth: number;
}

export interface Evaluator {
  readonly host: Host;
  readonly budget: Budget;
  /** The outline that holds the nodes being evaluated. */
  outline: Outline;
  variables: Table;
  /** How many of the enclosing branches may or may not run. */
  uncertainDepth: number;
  /** Statements are skipped while this is set. The enclosing loop, switch or script block clears it. */
  pendingJump: 'Return' | 'Continue' | 'Break' | undefined;
  /** The output of a statement or an expression. A missing node has no output. */
  evaluate(node: SyntaxNode | undefined): Value;
  /** Evaluates a file or a script block. The given variables and the parameters are restored afterwards. */
  run(scriptBlock: ScriptBlock, variables?: Record<string, Value>, call?: Call): Value;
  /** Evaluates the script block for each item, with the item in `$_`. */
  forEach(items: Value, block: Item | undefined): Value;
  /** Keeps each item unless the script block is known to be false for that item. */
  where(items: Value, block: Item | undefined): Value;
}
