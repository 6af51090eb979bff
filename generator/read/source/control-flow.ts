import { variableName } from './automatic-variables.ts';
import type { Evaluator } from './evaluator-interface.ts';
import { applyOperator } from './operators.ts';
import { childrenOf, type SyntaxNode, sourceTextOf } from './syntax.ts';
import {
  isKnown,
  isScriptBlock,
  limitSize,
  mergeAlternatives,
  type Table,
  type Truth,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

// How the evaluator follows branches and loops.

/** Each branch copies the variables, so this many variables count as one step of the budget. */
const VARIABLES_PER_STEP = 8;

/** The body of a branch. Undefined stands for the case in which no body runs. */
type Branch = SyntaxNode | undefined;

/** An import that throws exports nothing, so such a branch is no alternative to the others. */
const throws = (branch: Branch): boolean => branch !== undefined && childrenOf(branch, 'Throw').length > 0;

/** Evaluates the branches of `node`, of which only one will run, and merges their outputs and their variables. */
function evaluateAlternatives(node: SyntaxNode, branches: Branch[], evaluator: Evaluator, isLoop = false): Value {
  const outerVariables = evaluator.variables;
  const place = { node, outline: evaluator.outline };
  const results: { output: Value; variables: Table; jump: Evaluator['pendingJump']; mayJump: boolean }[] = [];
  const follow = (branch: Branch) => (): void => {
    evaluator.variables = new Map(outerVariables);
    evaluator.budget.steps += Math.floor(outerVariables.size / VARIABLES_PER_STEP);
    const output = evaluator.evaluate(branch);
    const { variables, pendingJump: jump, possibleJump } = evaluator;
    results.unshift({ output, variables, jump, mayJump: jump !== undefined || possibleJump !== undefined });
    evaluator.pendingJump = undefined;
    evaluator.possibleJump = undefined;
  };
  evaluator.uncertainDepth++;
  // The first branch is evaluated last, so that its definition of a function replaces those of the other branches.
  evaluator.host.followBranches({ place, branches: branches.toReversed().map(follow), onlyExports: isLoop });
  evaluator.uncertainDepth--;
  evaluator.variables = outerVariables;
  if (results.every(({ jump }) => jump === results[0]?.jump)) evaluator.pendingJump = results[0]?.jump;
  if (!isLoop && !evaluator.pendingJump && results.some(({ mayJump }) => mayJump)) evaluator.possibleJump = place;

  for (const name of new Set(results.flatMap(({ variables }) => [...variables.keys()]))) {
    const values = results.map(({ variables }) => variables.get(name) ?? []);
    const [first = []] = values;
    outerVariables.set(name, values.every((value) => value === first) ? first : mergeAlternatives(values));
  }
  const outputs = results.map(({ output }) => output);
  return outputs.some((output) => output.length > 0) ? mergeAlternatives(outputs) : [];
}

/** `clauses` holds a condition and its body by turns, and then perhaps the body of `else` or `default`. */
function possibleBranches(clauses: SyntaxNode[], test: (condition: SyntaxNode) => Truth): Branch[] {
  const branches: Branch[] = [];
  for (let index = 0; index + 1 < clauses.length; index += 2) {
    const truth = test(clauses[index] as SyntaxNode);
    if (truth !== false) branches.push(clauses[index + 1]);
    if (truth === true) return branches;
  }
  const hasElse = clauses.length % 2 === 1;
  return [...branches, hasElse ? clauses.at(-1) : undefined];
}

function evaluateBranches(node: SyntaxNode, possible: Branch[], evaluator: Evaluator): Value {
  const branches = possible.filter((branch) => !throws(branch));
  return branches.length > 1 ? evaluateAlternatives(node, branches, evaluator) : evaluator.evaluate(branches[0]);
}

/** `break` and `continue` end at the enclosing loop or switch, while `return` goes further. */
function clearLoopJump(evaluator: Evaluator): void {
  if (evaluator.pendingJump !== 'Return') evaluator.pendingJump = undefined;
  evaluator.possibleJump = undefined;
}

export function evaluateIf(node: SyntaxNode, evaluator: Evaluator): Value {
  const branches = possibleBranches(node.children, (condition) => {
    const value = evaluator.evaluate(condition);
    // An assignment has no output, which must not be mistaken for false in `if ($file = Find-File)`.
    return condition.kind === 'Assignment' ? undefined : truthOf(value);
  });
  return evaluateBranches(node, branches, evaluator);
}

/** `switch (` or `switch -Regex (`. It captures the first letter of the option. */
const SWITCH_HEADER = /^switch\s*(?:-([rwe])\w*\s*)?\(/i;
const SWITCH_OPERATORS: Record<string, string> = { e: 'Ieq', r: 'Imatch', w: 'Ilike' };

export function evaluateSwitch(node: SyntaxNode, evaluator: Evaluator): Value {
  const [subjectNode, ...clauses] = node.children;
  const subjects = evaluator.evaluate(subjectNode);
  // With any other option, such as -File, any clause may run.
  const header = SWITCH_HEADER.exec(sourceTextOf(node, evaluator.outline));
  const operator = header && SWITCH_OPERATORS[header[1]?.toLowerCase() ?? 'e'];
  const isDecidable = operator && isKnown(subjects) && subjects.length > 0;
  const outerItem = evaluator.variables.get('_') ?? [];
  const outputs: Value[] = [];
  for (const subject of isDecidable ? subjects.map((item): Value => [item]) : [subjects]) {
    evaluator.variables.set('_', subject);
    const branches = possibleBranches(clauses, (condition) => {
      const label = evaluator.evaluate(condition);
      if (isScriptBlock(label[0])) return truthOf(evaluator.run(label[0], { _: subject }));
      return isDecidable ? truthOf(applyOperator(operator, subject, label)) : undefined;
    });
    outputs.push(evaluateBranches(node, branches, evaluator));
    const jump = evaluator.pendingJump;
    clearLoopJump(evaluator);
    if (jump === 'Break' || jump === 'Return') break;
  }
  evaluator.variables.set('_', outerItem);
  return outputs.length === 1 ? (outputs[0] as Value) : limitSize(outputs.flat());
}

export function evaluateForEach(node: SyntaxNode, evaluator: Evaluator): Value {
  const [variable, list, body] = node.children;
  const outputs: Value[] = [];
  for (const item of evaluator.evaluate(list)) {
    evaluator.variables.set(variableName(variable?.value ?? ''), [item]);
    outputs.push(evaluator.evaluate(body));
    const jump = evaluator.pendingJump;
    clearLoopJump(evaluator);
    if (jump === 'Break' || jump === 'Return') break;
  }
  return limitSize(outputs.flat());
}

/** A `for`, `while` or `do` loop may never end, so it counts as a branch that may run, with an unknown counter. */
export function evaluateLoopOnce(node: SyntaxNode, evaluator: Evaluator): Value {
  const [counter] = childrenOf(node, 'Assignment').flatMap((assignment) => childrenOf(assignment, 'Variable'));
  if (counter) evaluator.variables.set(variableName(counter.value), [UNKNOWN]);
  const [body] = childrenOf(node, 'StatementBlock');
  return evaluateAlternatives(node, [body, undefined], evaluator, true);
}
