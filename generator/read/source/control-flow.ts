import { variableName } from './automatic-variables.ts';
import type { Evaluator } from './evaluator-interface.ts';
import { applyOperator } from './operators.ts';
import { childrenOf, type SyntaxNode, sourceTextOf } from './syntax.ts';
import { type Item, isScriptBlock, limitSize, type Table, type Truth, truthOf, UNKNOWN, type Value } from './values.ts';

// How the evaluator follows branches and loops.

/** Each branch copies the variables, so this many variables count as one step of the budget. */
const VARIABLES_PER_STEP = 8;

/** The body of a branch. Undefined stands for the case in which no body runs. */
type Branch = SyntaxNode | undefined;

/** The items of all the alternatives. UNKNOWN is added to show that not all of them need be there. */
const mergeAlternatives = (values: Value[]): Value => limitSize([...new Set<Item>([...values.flat(), UNKNOWN])]);

/** Evaluates branches of which only one will run, and merges their outputs and their variables. */
function evaluateAlternatives(branches: Branch[], evaluator: Evaluator): Value {
  const outerVariables = evaluator.variables;
  const results: { output: Value; variables: Table }[] = [];
  evaluator.uncertainDepth++;
  // The first branch is evaluated last, so that its definition of a function replaces those of the other branches.
  for (const branch of branches.toReversed()) {
    evaluator.variables = new Map(outerVariables);
    evaluator.budget.steps += Math.floor(outerVariables.size / VARIABLES_PER_STEP);
    const output = evaluator.evaluate(branch);
    evaluator.pendingJump = undefined;
    results.push({ output, variables: evaluator.variables });
  }
  results.reverse();
  evaluator.uncertainDepth--;
  evaluator.variables = outerVariables;

  for (const name of new Set(results.flatMap(({ variables }) => [...variables.keys()]))) {
    const values = results.map(({ variables }) => variables.get(name) ?? []);
    if (values.some((value) => value !== values[0])) outerVariables.set(name, mergeAlternatives(values));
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

const evaluateBranches = (branches: Branch[], evaluator: Evaluator): Value =>
  branches.length === 1 ? evaluator.evaluate(branches[0]) : evaluateAlternatives(branches, evaluator);

/** `break` and `continue` end at the enclosing loop or switch, while `return` goes further. */
function clearLoopJump(evaluator: Evaluator): void {
  if (evaluator.pendingJump !== 'Return') evaluator.pendingJump = undefined;
}

export function evaluateIf(node: SyntaxNode, evaluator: Evaluator): Value {
  const branches = possibleBranches(node.children, (condition) => {
    const value = evaluator.evaluate(condition);
    // An assignment has no output, which must not be mistaken for false in `if ($file = Find-File)`.
    return condition.kind === 'Assignment' ? undefined : truthOf(value);
  });
  return evaluateBranches(branches, evaluator);
}

export function evaluateSwitch(node: SyntaxNode, evaluator: Evaluator): Value {
  const [subjectNode, ...clauses] = node.children;
  const subject = evaluator.evaluate(subjectNode);
  // With several items, or with an option such as -Regex, any clause may run.
  const isDecidable = subject.length === 1 && /^switch\s*\(/i.test(sourceTextOf(node, evaluator.outline));
  const branches = possibleBranches(clauses, (condition) => {
    const label = evaluator.evaluate(condition);
    if (!isDecidable) return undefined;
    if (isScriptBlock(label[0])) return truthOf(evaluator.run(label[0], { _: subject }));
    return truthOf(applyOperator('Ieq', subject, label));
  });
  const output = evaluateBranches(branches, evaluator);
  clearLoopJump(evaluator);
  return output;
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
  return evaluateAlternatives([body, undefined], evaluator);
}
