import { staticProperty, variableName } from './automatic-variables.ts';
import { bindParameters, readCall } from './calls.ts';
import { evaluateForEach, evaluateIf, evaluateLoopOnce, evaluateSwitch } from './control-flow.ts';
import type { Budget, Call, Evaluator, Host } from './evaluator-interface.ts';
import { add, assign, callMethod, cast, evaluateHashtable, evaluateIndex, expandString } from './expressions.ts';
import { applyOperator } from './operators.ts';
import { childrenOf, type Outline, type Place, type SyntaxNode, statementsOf } from './syntax.ts';
import {
  asString,
  filterItems,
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

/** Code that nests too deeply costs this many steps, so that a recursion without end soon exceeds the budget. */
const STEPS_PER_SKIPPED_NODE = 10_000;
/** Each guard clause in a block deepens the stack, so later ones are taken not to jump. */
const MAX_GUARDS = 8;

/** The code runs longer than any real module does at import. */
export class BudgetExceeded extends Error {
  readonly place: Place;

  constructor(place: Place) {
    super();
    this.place = place;
  }
}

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
  possibleJump: Place | undefined;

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
    this.possibleJump = undefined;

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
    return filterItems(items, (item) => (isScriptBlock(block) ? truthOf(this.run(block, { _: [item] })) : undefined));
  }

  evaluate(node: SyntaxNode | undefined): Value {
    if (!node) return [];
    const { budget } = this;
    budget.steps++;
    if (budget.steps > MAX_STEPS) throw new BudgetExceeded({ node, outline: this.outline });
    if (budget.depth >= MAX_DEPTH) return this.#skip(node);
    budget.depth++;
    const value = this.#evaluateByKind(node);
    budget.steps += Math.floor(value.length / ITEMS_PER_STEP);
    budget.depth--;
    return value;
  }

  /** Gives up on code that nests too deeply. The statements after it are still followed. */
  #skip(node: SyntaxNode): Value {
    this.budget.steps += STEPS_PER_SKIPPED_NODE;
    this.host.doubt('too-complex', { node, outline: this.outline });
    return [UNKNOWN];
  }

  #evaluateByKind(node: SyntaxNode): Value {
    const { kind, value, children } = node;
    const [first, second] = children;
    switch (kind) {
      case 'StringConstant':
        return asString([value]);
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
        return cast('array', this.#evaluateAll(children));
      case 'SubExpression':
      case 'Paren':
      case 'StatementBlock':
      case 'PipelineChain':
        return this.#evaluateAll(children);
      case 'CommandExpression':
        return this.evaluate(first);
      case 'Convert':
      case 'Attributed':
        return cast(first?.value ?? '', this.evaluate(second));
      case 'Unary':
        if (value !== 'Not' && value !== 'Exclaim') return [UNKNOWN];
        return fromTruth(negate(truthOf(this.evaluate(first))));
      case 'Binary':
        return this.#evaluateOperators(node);
      case 'Member':
        if (first?.kind === 'Type') return staticProperty(first.value, second?.value ?? '', this.host.readVariable);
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
        this.host.defineFunction(value, { node, outline: this.outline });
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

  /** `a + b + c` nests to the left. A loop follows it, so that a chain of any length has the depth of one operator. */
  #evaluateOperators(last: SyntaxNode): Value {
    const chain: SyntaxNode[] = [];
    let first: SyntaxNode | undefined = last;
    for (; first?.kind === 'Binary'; first = first.children[0]) chain.push(first);
    let result = this.evaluate(first);
    for (const { value: operator, children } of chain.reverse()) {
      const right = this.evaluate(children[1]);
      if (operator === 'Plus') result = add(result, right, first?.kind.startsWith('Array'));
      else result = applyOperator(operator, result, right);
      this.budget.steps += Math.floor(result.length / ITEMS_PER_STEP);
    }
    return result;
  }

  #evaluateAll(nodes: SyntaxNode[], guards = 0): Value {
    const outputs: Value[] = [];
    for (const [index, node] of nodes.entries()) {
      if (this.pendingJump) break;
      outputs.push(this.evaluate(node));
      const place = this.possibleJump;
      if (!place || guards === MAX_GUARDS || index === nodes.length - 1) continue;
      this.possibleJump = undefined;
      const rest = (): void => void outputs.push(this.#evaluateAll(nodes.slice(index + 1), guards + 1));
      this.host.followBranches({ place, branches: [rest, () => {}], onlyExports: true });
      break;
    }
    return outputs.length === 1 ? (outputs[0] as Value) : limitSize(outputs.flat());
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
