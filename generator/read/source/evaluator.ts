import { fold } from '../../core/model/names.ts';
import { childrenOf, type Outline, type Syntax, statementsOf, textOf } from './outlines.ts';
import {
  type Block,
  bounded,
  callOnText,
  entriesOf,
  fromTruth,
  type Item,
  isBlock,
  isCode,
  isKnown,
  joinedTexts,
  mapTexts,
  memberOf,
  not,
  operate,
  type Table,
  tableOf,
  textsOf,
  truthOf,
  UNKNOWN,
  type Value,
} from './values.ts';

const MOST_STEPS = 3_000_000;
// Each level takes up to a dozen frames of the stack.
const DEEPEST = 150;

export interface Call {
  /** Folded, without its module. Empty when a block or a file is called. */
  name: string;
  target: Value;
  dotted: boolean;
  named: Table;
  positional: Value[];
  /** Absent at the start of a pipeline. */
  input?: Value;
  /** Its arguments are written out. */
  literal: boolean;
}

/** What the statements do beyond giving values. */
export interface Effects {
  command(call: Call, evaluator: Evaluator): Value;
  /** `method` and `type` are folded; `type` is empty for the method of an object. */
  method(type: string, method: string, args: Value[], evaluator: Evaluator): Value | undefined;
  define(name: string, definition: Syntax, outline: Outline): void;
  /** For a variable that the code has not set. */
  variable(name: string): Value;
}

/** The loader is longer or deeper than any that people write. */
export class TooLong extends Error {}

const SWITCHES =
  /^(recurse|r|file|directory|force|raw|parent|leaf|leafbase|resolve|passthru|global|unique|descending|disablenamechecking|verbose|name$|[ic]?(not)?(eq|ne|like|match|in|contains))$/;
const variableName = (path: string): string => fold(path).replace(/^(script|global|local|private):/, '');

/** Works out what statements would give, as far as that follows from their text. It takes every branch that may run. */
export class Evaluator {
  variables: Table = new Map();
  outline: Outline;
  /** Above 0 inside a branch that may not run. */
  doubt = 0;
  readonly #effects: Effects;
  readonly #budget: { steps: number; depth: number };
  /** A `return`, `continue` or `break` that is on its way out. */
  #leaving: string | undefined;

  constructor(outline: Outline, effects: Effects, budget = { steps: 0, depth: 0 }) {
    this.outline = outline;
    this.#effects = effects;
    this.#budget = budget;
  }

  /** Runs a file or a script block with these variables set, and then puts them back. */
  run({ block, outline }: Block, given: Record<string, Value> = {}, call?: Call): Value {
    const locals = new Map([...Object.entries(given), ...this.#bind(block, call)]);
    const outer = [...locals.keys()].map((name) => [name, this.variables.get(name)] as const);
    const before = this.outline;
    for (const [name, value] of locals) this.variables.set(name, value);
    this.outline = outline;
    const process = childrenOf(block, 'NamedBlock').some(({ value }) => value === 'Process');
    const result =
      process && call?.input
        ? call.input.flatMap((item) => this.run({ block, outline }, { _: [item] }))
        : this.#all(statementsOf(block));
    if (this.#leaving === 'Return') this.#leaving = undefined;
    this.outline = before;
    for (const [name, value] of outer) {
      if (value) this.variables.set(name, value);
      else this.variables.delete(name);
    }
    return bounded(result);
  }

  each(items: Value, block: Item | undefined): Value {
    return isBlock(block) ? bounded(items.flatMap((item) => this.run(block, { _: [item] }))) : [UNKNOWN];
  }

  /** An item stays unless it is known to fail the test. */
  where(items: Value, block: Item | undefined): Value {
    return items.filter((item) => !isBlock(block) || truthOf(this.run(block, { _: [item] })) !== false);
  }

  value(node: Syntax | undefined): Value {
    if (!node) return [];
    const budget = this.#budget;
    if (++budget.steps > MOST_STEPS || ++budget.depth > DEEPEST) throw new TooLong();
    const value = this.#valueOf(node);
    budget.steps += value.length >> 4;
    budget.depth--;
    return value;
  }

  #valueOf(node: Syntax): Value {
    const { kind, value, children } = node;
    const [first, second] = children;
    switch (kind) {
      case 'StringConstant':
        return [value];
      case 'Constant':
        return [Number(value)];
      case 'Variable':
        return this.#variable(variableName(value));
      case 'ExpandableString':
        return this.#expand(node);
      case 'ScriptBlock':
        return [{ block: first ?? node, outline: this.outline }];
      case 'Hashtable':
        return [this.#table(children)];
      case 'ArrayLiteral':
      case 'Array':
      case 'SubExpression':
      case 'Paren':
      case 'StatementBlock':
      case 'PipelineChain':
        return this.#all(children);
      case 'CommandExpression':
        return this.value(first);
      case 'Convert':
      case 'Attributed':
        return fold(first?.value ?? '') === 'void' ? this.value(second).slice(0, 0) : this.value(second);
      case 'Unary':
        return /^(Not|Exclaim)$/.test(value) ? fromTruth(not(truthOf(this.value(first)))) : [UNKNOWN];
      case 'Binary':
        return value === 'Plus' ? this.#sum(first, second) : operate(value, this.value(first), this.value(second));
      case 'Member':
        return memberOf(this.value(first), textsOf(this.value(second))[0] ?? '');
      case 'Index':
        return this.#index(node);
      case 'InvokeMember':
        return this.#invoke(node);
      case 'Pipeline':
        return children.reduce<Value | undefined>((input, one) => this.#stage(one, input), undefined) ?? [];
      case 'Assignment':
        return this.#assign(node);
      case 'If':
      case 'Ternary':
        return this.#choose(children, (test) => truthOf(this.value(test)));
      case 'Switch':
        return this.#switch(node);
      case 'ForEach':
        return this.#loop(node);
      case 'For':
      case 'While':
      case 'DoWhile':
      case 'DoUntil':
        return this.#uncountedLoop(node);
      case 'Try':
        return this.#all(childrenOf(node, 'StatementBlock'));
      case 'FunctionDefinition':
        this.#effects.define(value, node, this.outline);
        return [];
      case 'Return':
      case 'Continue':
      case 'Break': {
        const result = kind === 'Return' ? this.value(first) : [];
        this.#leaving = kind;
        return result;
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

  #all(nodes: Syntax[]): Value {
    return bounded(nodes.flatMap((node) => (this.#leaving ? [] : this.value(node))));
  }

  #variable(name: string): Value {
    if (name === 'null') return [];
    if (name === 'true' || name === 'false') return [name === 'true'];
    return this.variables.get(name === 'psitem' ? '_' : name) ?? this.#effects.variable(name);
  }

  #expand(node: Syntax): Value {
    const { text } = this.outline;
    const quote = /^@?["“”]/.exec(text.slice(node.start, node.start + 2))?.[0].length ?? 0;
    const plain = (start: number, end: number): Value => [text.slice(start, end).replace(/`(.)/g, '$1')];
    let at = node.start + quote;
    const parts = node.children.flatMap((child) => {
      const before = plain(at, child.start);
      at = child.end;
      return [before, this.value(child)];
    });
    return joinedTexts([...parts, plain(at, node.end - quote)]);
  }

  #table(pairs: Syntax[]): Table {
    return tableOf(
      pairs.flatMap((key, at): [string, Value][] =>
        at % 2 ? [] : [[textsOf(this.value(key))[0] ?? '', this.value(pairs[at + 1])]],
      ),
    );
  }

  /** A list of one looks like a text here, so what is added tells them apart: the rest of a path, or another item. */
  #sum(leftNode: Syntax | undefined, rightNode: Syntax | undefined): Value {
    const [left, right] = [this.value(leftNode), this.value(rightNode)];
    const [a, b] = [left[0], right[0]];
    const continuesText =
      left.length === 1 &&
      right.length === 1 &&
      typeof a === 'string' &&
      typeof b === 'string' &&
      !leftNode?.kind.startsWith('Array') &&
      !/\.psm?1$/i.test(a) &&
      /[\\/]$/.test(a) !== /^[\\/.]/.test(b);
    return continuesText ? joinedTexts([left, right]) : bounded([...left, ...right]);
  }

  #index({ children: [target, index] }: Syntax): Value {
    const items = this.value(target);
    const [key] = this.value(index);
    if (typeof key === 'number' && isKnown(items)) return items.slice(key, key + 1);
    return typeof key === 'string' && items[0] instanceof Map ? memberOf(items, key) : [UNKNOWN];
  }

  #invoke({ children: [target, member, ...rest] }: Syntax): Value {
    const method = fold(member?.value ?? '');
    const type = target?.kind === 'Type' ? fold(target.value).replace(/^system\./, '') : '';
    const items = type ? [] : this.value(target);
    const args = rest.map((node) => this.value(node));
    const [first = []] = args;
    const effect = this.#effects.method(type, method, args, this);
    if (effect || type) return effect ?? [UNKNOWN];
    if (method === 'foreach')
      return typeof first[0] === 'string' ? memberOf(items, first[0]) : this.each(items, first[0]);
    if (method === 'getenumerator') return items[0] instanceof Map ? entriesOf(items[0]) : items;
    if (method === 'where') return this.where(items, first[0]);
    if (method === 'toarray' || items.some(isCode)) return items;
    if (/^add(range)?$/.test(method) && target?.kind === 'Variable' && args.length === 1) {
      this.variables.set(variableName(target.value), bounded([...items, ...first]));
      return [];
    }
    return args.every(isKnown) ? mapTexts(items, (text) => callOnText(text, method, textsOf(args.flat()))) : [UNKNOWN];
  }

  #assign({ value: operator, children: [left, right] }: Syntax): Value {
    let target = left;
    while (target?.kind === 'Convert' || target?.kind === 'Attributed') target = target.children[1];
    const value = operator === 'PlusEquals' ? this.#sum(target, right) : this.value(right);
    if (target?.kind === 'Variable') {
      const [block] = value;
      const name = /^function:(.+)/i.exec(target.value)?.[1];
      if (name && isBlock(block)) this.#effects.define(name, block.block, block.outline);
      else this.variables.set(variableName(target.value), /^(Plus)?Equals$/.test(operator) ? value : [UNKNOWN]);
    } else if (target?.kind === 'Member' || target?.kind === 'Index') {
      const [[table], [key]] = [this.value(target.children[0]), textsOf(this.value(target.children[1]))];
      if (table instanceof Map && key) table.set(fold(key), this.doubt > 0 ? [...value, UNKNOWN] : value);
    }
    return [];
  }

  /** `clauses` are pairs of a test and a body, and then perhaps the body for when none holds. */
  #choose(clauses: Syntax[], holds: (test: Syntax) => boolean | undefined): Value {
    const bodies: (Syntax | undefined)[] = [];
    let decided = false;
    for (let at = 0; at + 1 < clauses.length && !decided; at += 2) {
      const test = clauses[at] as Syntax;
      // An assignment gives no output, but has a value as a test.
      const truth = test.kind === 'Assignment' ? void this.value(test) : holds(test);
      if (truth !== false) bodies.push(clauses[at + 1]);
      decided = truth === true;
    }
    if (!decided) bodies.push(clauses.length % 2 ? clauses.at(-1) : undefined);
    return bodies.length === 1 ? this.value(bodies[0]) : this.#eitherOf(bodies);
  }

  #eitherOf(bodies: (Syntax | undefined)[]): Value {
    const before = this.variables;
    this.doubt++;
    // The last first, so that of two definitions of a function, that of the first branch stays.
    const ends = bodies
      .toReversed()
      .map((body) => {
        this.variables = new Map(before);
        this.#budget.steps += before.size >> 3;
        const output = this.value(body);
        this.#leaving = undefined;
        return { output, variables: this.variables };
      })
      .reverse();
    this.doubt--;
    this.variables = before;
    const union = (values: Value[]): Value => bounded([...new Set<Item>([...values.flat(), UNKNOWN])]);
    for (const name of new Set(ends.flatMap(({ variables }) => [...variables.keys()]))) {
      const values = ends.map(({ variables }) => variables.get(name) ?? []);
      if (values.some((value) => value !== values[0])) before.set(name, union(values));
    }
    const outputs = ends.map(({ output }) => output);
    return outputs.some(({ length }) => length > 0) ? union(outputs) : [];
  }

  #switch(node: Syntax): Value {
    const [subject, ...clauses] = node.children;
    const items = this.value(subject);
    const isPlain = items.length === 1 && /^switch\s*\(/i.test(textOf(node, this.outline));
    const result = this.#choose(clauses, (test) => {
      const label = this.value(test);
      if (!isPlain) return undefined;
      return truthOf(isBlock(label[0]) ? this.run(label[0], { _: items }) : operate('Ieq', items, label));
    });
    if (this.#leaving !== 'Return') this.#leaving = undefined;
    return result;
  }

  #loop({ children: [variable, list, body] }: Syntax): Value {
    const output: Value[] = [];
    for (const item of this.value(list)) {
      this.variables.set(variableName(variable?.value ?? ''), [item]);
      output.push(this.value(body));
      const leaving = this.#leaving;
      if (leaving !== 'Return') this.#leaving = undefined;
      if (leaving && leaving !== 'Continue') break;
    }
    return bounded(output.flat());
  }

  /** Once, with nothing known of its counter. */
  #uncountedLoop(node: Syntax): Value {
    const [counter] = childrenOf(node, 'Assignment').flatMap((one) => childrenOf(one, 'Variable'));
    if (counter) this.variables.set(variableName(counter.value), [UNKNOWN]);
    return this.#eitherOf([childrenOf(node, 'StatementBlock')[0], undefined]);
  }

  #stage(node: Syntax, input: Value | undefined): Value {
    if (node.kind !== 'Command') return this.value(node);
    const [head, ...rest] = node.children.filter(({ kind }) => !kind.endsWith('Redirection'));
    // Some modules keep the commands that they call in a table, where tests cannot replace them.
    const kept = /^(Index|Member)$/.test(head?.kind ?? '') ? head?.children[1]?.value : undefined;
    const target = kept && /^\w+-\w+$/.test(kept) ? [kept] : this.value(head);
    const [written = ''] = textsOf(target);
    const call: Call = {
      name: /\.psm?1$/i.test(written) ? '' : fold(written.replace(/^[\w.]+\\/, '')),
      target,
      dotted: node.value === 'Dot',
      named: new Map(),
      positional: [],
      input,
      literal: rest.every((one) => !/[$(]|^@\w/.test(textOf(one, this.outline).replace(/^@\(|#.*/g, ''))),
    };
    for (let at = 0; at < rest.length; at++) {
      const element = rest[at] as Syntax;
      if (element.kind === 'CommandParameter') {
        const name = fold(element.value);
        const isSwitch = SWITCHES.test(name) && (name !== 'name' || /^(get-childitem|gci|dir|ls)$/.test(call.name));
        const takesNext =
          !element.children[0] && !isSwitch && rest[at + 1] && rest[at + 1]?.kind !== 'CommandParameter';
        const argument = takesNext ? rest[++at] : element.children[0];
        call.named.set(name, argument ? this.value(argument) : [true]);
      } else if (element.kind === 'Variable' && this.outline.text[element.start] === '@') {
        const splat = this.value(element);
        if (splat[0] instanceof Map) for (const [name, value] of splat[0]) call.named.set(name, value);
        else call.positional.push(splat);
      } else call.positional.push(this.value(element));
    }
    return this.#effects.command(call, this);
  }

  #bind(block: Syntax, call: Call | undefined): [string, Value][] {
    const positional = [...(call?.positional ?? [])];
    return childrenOf(block, 'ParamBlock')
      .flatMap((parameters) => childrenOf(parameters, 'Parameter'))
      .map((parameter) => {
        const name = variableName(childrenOf(parameter, 'Variable')[0]?.value ?? '');
        const hasDefault =
          parameter.children.filter(({ kind }) => !/^(Attribute|TypeConstraint)$/.test(kind)).length > 1;
        return [name, call?.named.get(name) ?? positional.shift() ?? call?.input ?? (hasDefault ? [UNKNOWN] : [])];
      });
  }
}
