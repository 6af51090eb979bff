import type { DoubtKind } from './doubts.ts';
import type { Outline, Place, SyntaxNode } from './syntax.ts';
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
  place: Place;
}

/** A condition that cannot be decided, and the ways in which the code may go on. */
export interface Fork {
  place: Place;
  branches: (() => void)[];
  /** The functions that the branches define count as certain, as after a guard clause or in a loop. */
  onlyExports?: boolean;
}

/** Everything outside the language itself. The evaluator can do nothing but what its host does for it. */
export interface Host {
  runCommand(call: Call, evaluator: Evaluator): Value;
  /** Both names are in lower case, and `type` is empty unless the method is static. Undefined for an unknown method. */
  callMethod(
    call: { type: string; method: string; args: Value[]; place: Place },
    evaluator: Evaluator,
  ): Value | undefined;
  defineFunction(name: string, definition: Place): void;
  /** An assignment to `${function:Name}`. */
  setFunction(name: string, body: Item | undefined, assignment: Place): void;
  /** Runs each of the branches. */
  followBranches(fork: Fork): void;
  doubt(kind: DoubtKind, place: Place): void;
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
  /** The undecided condition under which the last statement jumped, so that the rest of its block may not run. */
  possibleJump: Place | undefined;
  /** The output of a statement or an expression. A missing node has no output. */
  evaluate(node: SyntaxNode | undefined): Value;
  /** Evaluates a file or a script block. The given variables and the parameters are restored afterwards. */
  run(scriptBlock: ScriptBlock, variables?: Record<string, Value>, call?: Call): Value;
  /** Evaluates the script block for each item, with the item in `$_`. */
  forEach(items: Value, block: Item | undefined): Value;
  /** Filters the items by the script block, as `filterItems` does. */
  where(items: Value, block: Item | undefined): Value;
}
