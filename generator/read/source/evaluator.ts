import { fold } from '../../core/model/names.ts';
import { variableName } from './automatic-variables.ts';
import { bindParameters, readCall } from './calls.ts';
import { evaluateForEach, evaluateIf, evaluateLoopOnce, evaluateSwitch } from './control-flow.ts';
import type { Budget, Call, Evaluator, Host } from './evaluator-interface.ts';
import { add, assign, callMethod, evaluateHashtable, evaluateIndex, expandString } from './expressions.ts';
import { applyOperator } from './operators.ts';
import { childrenOf, type Outline, type SyntaxNode, statementsOf } from './syntax.ts';
import {
  fromTruth,
  type Item,
  isScriptBlock,
  limitSize,
  negate,
  propertyOf,
  type ScriptBlock,
  stringsOf,
  type Table,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

const MAX_STEPS = 3_000_000;
// Each level of nesting takes up to a dozen frames of the stack.
const MAX_DEPTH = 150;
/** Long lists take time to copy, so this many items count as one more step. */
const ITEMS_PER_STEP = 16;

/** The code runs longer, or nests deeper, than any real module does at import. */
export class BudgetExceeded extends Error {}

/**
 * Works out the output of PowerShell statements from their syntax tree, without running them.
 * Where a condition cannot be decided, every branch that may run is evaluated.
 */
export class SyntaxEvaluator implements Evaluator {
  readonly host: Host;
  readonly budget: Budget;
  outline: Outline;
  variables: Table = new Map();
  uncertainDepth = 0;
  pendingJump: Evaluator['pendingJump'];

  constructor(outline: Outline, host: Host, budget: Budget = { steps: 0, depth: 0 }) {
    this.outline = outline;
    this.host = host;
    this.budget = budget;
  }

  run(scriptBlock: ScriptBlock, variables: Record<string, Value> = {}, call?: Call): Value {
    const { block, outline } = scriptBlock;
    const locals = new Map([...Object.entries(variables), ...bindParameters(block, call)]);
    const outerValues = new Map([...locals.keys()].map((name) => [name, this.variables.get(name)]));
    const outerOutline = this.outline;
    for (const [name, value] of locals) this.variables.set(name, value);
    this.outline = outline;

    const hasProcessBlock = childrenOf(block, 'NamedBlock').some(({ value }) => value === 'Process');
    const output =
      hasProcessBlock && call?.input ? this.forEach(call.input, scriptBlock) : this.#evaluateAll(statementsOf(block));
    if (this.pendingJump === 'Return') this.pendingJump = undefined;

    this.outline = outerOutline;
    for (const [name, value] of outerValues) {
      if (value) this.variables.set(name, value);
      else this.variables.delete(name);
    }
    return output;
  }

  forEach(items: Value, block: Item | undefined): Value {
    if (!isScriptBlock(block)) return [UNKNOWN];
    return limitSize(items.flatMap((item) => this.run(block, { _: [item] })));
  }

  where(items: Value, block: Item | undefined): Value {
    return items.filter((item) => !isScriptBlock(block) || truthOf(this.run(block, { _: [item] })) !== false);
  }

  evaluate(node: SyntaxNode | undefined): Value {
    if (!node) return [];
    const { budget } = this;
    budget.steps++;
    budget.depth++;
    if (budget.steps > MAX_STEPS || budget.depth > MAX_DEPTH) throw new BudgetExceeded();
    const value = this.#evaluateByKind(node);
    budget.steps += Math.floor(value.length / ITEMS_PER_STEP);
    budget.depth--;
    return value;
  }

  #evaluateByKind(node: SyntaxNode): Value {
    const { kind, value, children } = node;
    const [first, second] = children;
    switch (kind) {
      case 'StringConstant':
        return [value];
      case 'Constant':
        return [Number(value)];
      case 'Variable':
        return this.#readVariable(variableName(value));
      case 'ExpandableString':
        return expandString(node, this);
      case 'ScriptBlock':
        return [{ block: first ?? node, outline: this.outline }];
      case 'Hashtable':
        return [evaluateHashtable(node, this)];
      case 'ArrayLiteral':
      case 'Array':
      case 'SubExpression':
      case 'Paren':
      case 'StatementBlock':
      case 'PipelineChain':
        return this.#evaluateAll(children);
      case 'CommandExpression':
        return this.evaluate(first);
      case 'Convert':
      case 'Attributed': {
        // Casts are ignored, except that [void] discards the output.
        const operand = this.evaluate(second);
        return fold(first?.value ?? '') === 'void' ? [] : operand;
      }
      case 'Unary':
        if (value !== 'Not' && value !== 'Exclaim') return [UNKNOWN];
        return fromTruth(negate(truthOf(this.evaluate(first))));
      case 'Binary':
        if (value === 'Plus') return add(first, second, this);
        return applyOperator(value, this.evaluate(first), this.evaluate(second));
      case 'Member':
        return propertyOf(this.evaluate(first), stringsOf(this.evaluate(second))[0] ?? '');
      case 'Index':
        return evaluateIndex(node, this);
      case 'InvokeMember':
        return callMethod(node, this);
      case 'Pipeline':
        return this.#evaluatePipeline(children);
      case 'Assignment':
        assign(node, this);
        return [];
      case 'If':
      case 'Ternary':
        return evaluateIf(node, this);
      case 'Switch':
        return evaluateSwitch(node, this);
      case 'ForEach':
        return evaluateForEach(node, this);
      case 'For':
      case 'While':
      case 'DoWhile':
      case 'DoUntil':
        return evaluateLoopOnce(node, this);
      case 'Try':
        // Nothing throws here, so only the `try` and `finally` blocks count.
        return this.#evaluateAll(childrenOf(node, 'StatementBlock'));
      case 'FunctionDefinition':
        this.host.defineFunction(value, node, this.outline);
        return [];
      case 'Return':
      case 'Continue':
      case 'Break': {
        const output = kind === 'Return' ? this.evaluate(first) : [];
        this.pendingJump = kind;
        return output;
      }
      case 'TypeDefinition':
      case 'Throw':
      case 'Trap':
      case 'Exit':
        return [];
      default:
        return [UNKNOWN];
    }
  }

  #evaluateAll(nodes: SyntaxNode[]): Value {
    return limitSize(nodes.flatMap((node) => (this.pendingJump ? [] : this.evaluate(node))));
  }

  #evaluatePipeline(elements: SyntaxNode[]): Value {
    let output: Value | undefined;
    for (const element of elements) {
      if (element.kind === 'Command') output = this.host.runCommand(readCall(element, output, this), this);
      else output = this.evaluate(element);
    }
    return output ?? [];
  }

  #readVariable(name: string): Value {
    if (name === 'null') return [];
    if (name === 'true' || name === 'false') return [name === 'true'];
    return this.variables.get(name === 'psitem' ? '_' : name) ?? this.host.readVariable(name);
  }
}
