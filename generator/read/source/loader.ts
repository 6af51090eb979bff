import { basename, dirname, join } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { type Machine, machineVariable, unsetVariable, variablesOf } from './automatic-variables.ts';
import { type Call, type Effects, Evaluator, TooLong } from './evaluator.ts';
import { withoutBareTokens } from './manifest-text.ts';
import { type Outline, type Outlines, type Syntax, textOf } from './outlines.ts';
import { argumentOf, type Files, runPathCommand, runPathMethod } from './path-commands.ts';
import { aliasesOf, emptyScope, filtered, type Scope } from './scope.ts';
import type { SourceTree } from './source-tree.ts';
import { isBlock, isCode, isKnown, slashed, type Table, textsOf, UNKNOWN, type Value } from './values.ts';

// Following every function that a loader calls would take long, and tell nothing.
const MAY_LOAD =
  /(^|[\s;{(|])\.\s+[$("']|invoke-expression|\biex\b|invokescript|export-modulemember|(set|new)-alias|get-childitem|function:|register-argumentcompleter/i;
const LONGEST_LOADING_FUNCTION = 30_000;
const MOST_LOADS_OF_A_FILE = 3;

/** Follows what a module would do at import on one kind of machine, without running any of it. */
export class Loader {
  /** The files that it came through, in that order. */
  readonly files = new Map<string, Outline>();
  /** What is defined for the whole session, and so needs no export. */
  readonly global = emptyScope();
  /** Assemblies and CDXML files, whose commands have no PowerShell source. */
  readonly compiled = new Set<string>();
  /** What Register-ArgumentCompleter is given, folded: `command:parameter`, or `:parameter` for any command. */
  readonly completers = new Set<string>();
  /** Something was loaded from a place that only running the code would tell. */
  lostTrack = false;
  /** The code asked what machine this is, or spelled a path in another letter case. */
  dependsOnMachine = false;
  readonly #tree: SourceTree;
  readonly #outlines: Outlines;
  readonly #machine: Machine;
  readonly #alone: boolean;
  readonly #budget = { steps: 0, depth: 0 };
  readonly #loads = new Map<string, number>();
  readonly #calling = new Set<Syntax>();
  #scope = emptyScope();
  /** Above 0 in a block or script that has a scope of its own. */
  #local = 0;

  /** With `alone`, it keeps to the one file that it is given. */
  constructor(tree: SourceTree, outlines: Outlines, machine: Machine, alone = false) {
    this.#alone = alone;
    this.#tree = tree;
    this.#outlines = outlines;
    this.#machine = machine;
  }

  /** The table of a .psd1, which may hold `if`, variables and the tokens of a build. Its keys are folded. */
  readTable(file: string): Table | undefined {
    const outline = this.#outlines.ofFile(file, withoutBareTokens);
    if (!outline) return undefined;
    let value: Value = [];
    this.#guarded(() => {
      value = this.#evaluatorOf(outline).run({ block: outline.root, outline }, variablesOf(file));
    });
    return value.find((item) => item instanceof Map);
  }

  /** Loads a manifest's nested modules and root module, or one lone file, into a scope of their own. */
  loadModule(file: string, manifest?: Table): Scope {
    const outer = [this.#scope, this.#local] as const;
    const scope = emptyScope();
    [this.#scope, this.#local] = [scope, 0];
    const named = (...keys: string[]): string[] =>
      keys
        .flatMap((key) => manifest?.get(key) ?? [])
        .flatMap((item) => textsOf(item instanceof Map ? item.get('modulename') : [item]))
        .filter(Boolean)
        .map((path) => (this.#isAbsolute(path) ? path : join(dirname(file), slashed(path))));
    const evaluator = this.#evaluatorOf({ file } as Outline);
    this.#guarded(() => {
      this.#local++;
      for (const path of named('scriptstoprocess')) this.#dotSource([path], evaluator);
      this.#local--;
      for (const path of named('nestedmodules')) this.#importModule(path, evaluator);
      if (!manifest && /\.psm?1$/i.test(file)) return void this.#runFile(file, evaluator);
      for (const path of manifest ? named('rootmodule', 'moduletoprocess') : [file]) {
        const root = this.#moduleFile(path);
        if (root && /\.psm1$/i.test(root)) this.#runFile(root, evaluator);
        else this.#importModule(path, evaluator);
      }
    });
    [this.#scope, this.#local] = outer;
    return scope;
  }

  #guarded(work: () => void): void {
    const { depth } = this.#budget;
    try {
      work();
    } catch (error) {
      if (!(error instanceof TooLong)) throw error;
      this.lostTrack = true;
      this.#budget.depth = depth;
      this.#local = 0;
    }
  }

  #isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:)/i.test(path);

  readonly #files: Files = {
    find: (pattern) => {
      // A relative path counts from the caller's folder, and a drive such as Function: is no folder.
      if (this.#alone || !this.#isAbsolute(pattern) || !this.#tree.holds(pattern)) return undefined;
      const places = this.#tree.find(pattern);
      const exact = this.#tree.find(pattern, true);
      this.dependsOnMachine ||= exact.length !== places.length;
      return this.#machine.platform === 'Linux' ? exact : places;
    },
    isFolder: (path) => this.#tree.isFolder(path),
    below: (folder, recurse) => this.#tree.below(folder, () => recurse),
  };

  #evaluatorOf(outline: Outline): Evaluator {
    const effects: Effects = {
      command: (call, evaluator) => this.#command(call, evaluator),
      method: (type, method, args, evaluator) => {
        if (method !== 'invokescript') return runPathMethod(type, method, args, this.#files);
        return this.#dotSource(
          args.find((value) => typeof value[0] !== 'boolean' && value.length > 0) ?? [],
          evaluator,
        );
      },
      define: (name, node, owner) => this.#define(name, node, owner),
      variable: (name) => {
        const fact = machineVariable(name, this.#machine);
        this.dependsOnMachine ||= fact !== undefined;
        return fact ?? unsetVariable(name);
      },
    };
    return new Evaluator(outline, effects, this.#budget);
  }

  #define(written: string, node: Syntax, outline: Outline): void {
    const [, scopeName = '', name = ''] = /^(?:(global|script|local|private):)?(.*)$/is.exec(written) ?? [];
    const isGlobal = fold(scopeName) === 'global';
    // Only a whole file's outline has the offsets by which a declaration is found.
    if (this.files.get(outline.file) !== outline || (this.#local > 0 && !isGlobal && fold(scopeName) !== 'script'))
      return;
    const scope = isGlobal ? this.global : this.#scope;
    const definition = { name, node, outline };
    scope.functions.set(fold(name), definition);
    for (const alias of aliasesOf(definition)) scope.aliases.set(fold(alias.name), alias);
  }

  #command(call: Call, evaluator: Evaluator): Value {
    const { name, positional, input } = call;
    const first = (...names: string[]): Value => argumentOf(call, ...names) ?? positional.shift() ?? input ?? [];
    switch (name) {
      case '':
        return this.#invoke(call, evaluator);
      case 'invoke-expression':
      case 'iex':
        return this.#dotSource(
          first('command').filter((item) => typeof item !== 'string'),
          evaluator,
        );
      case 'new-module':
      case 'invoke-command':
        return this.#dotSource(
          [...(argumentOf(call, 'scriptblock') ?? []), ...positional.flat()].filter(
            (item) => isBlock(item) || isCode(item),
          ),
          evaluator,
        );
      case 'import-module':
      case 'ipmo':
        if (call.named.has('global') || call.named.has('prefix')) return [];
        for (const path of textsOf(first('name'))) this.#importModule(path, evaluator, argumentOf(call, 'function'));
        return [];
      case 'export-modulemember':
        return this.#export(call);
      case 'set-alias':
      case 'new-alias':
      case 'sal':
      case 'nal': {
        const [[alias], [definition]] = [textsOf(first('name')), textsOf(first('value'))];
        const scope = /^global$/i.test(textsOf(argumentOf(call, 'scope'))[0] ?? '') ? this.global : this.#scope;
        if (alias && definition) scope.aliases.set(fold(alias), { name: alias, definition });
        return [];
      }
      case 'register-argumentcompleter':
        for (const command of textsOf(argumentOf(call, 'commandname') ?? [''])) {
          for (const parameter of textsOf(argumentOf(call, 'parametername')))
            this.completers.add(fold(`${command}:${parameter}`));
        }
        return [];
      case 'set-variable':
      case 'new-variable':
        for (const variable of textsOf(first('name'))) evaluator.variables.set(fold(variable), first('value'));
        return [];
      case 'set-item':
      case 'new-item': {
        const path = textsOf([...first('path', 'literalpath'), ...(argumentOf(call, 'name') ?? [])]).join('');
        const [block] = first('value');
        const defined = /^function:[\\/:]?(.+)/i.exec(path)?.[1];
        if (defined && isBlock(block)) this.#define(defined, block.block, block.outline);
        return [];
      }
      case 'import-powershelldatafile': {
        const [file] = textsOf(first('path', 'literalpath')).flatMap((path) => this.#files.find(path) ?? []);
        return [(file && /\.psd1$/i.test(file) && this.readTable(file)) || UNKNOWN];
      }
      default:
        return (
          this.#callOwnFunction(call, evaluator) ??
          runPathCommand(call, this.#files, evaluator) ??
          this.#callOther(call, evaluator)
        );
    }
  }

  #export(call: Call): Value {
    this.#scope.exports ??= { functions: [], aliases: [], literal: true };
    const { exports } = this.#scope;
    exports.functions = exports.functions.concat(
      argumentOf(call, 'function') ?? call.positional[0] ?? call.input ?? [],
    );
    exports.aliases = exports.aliases.concat(argumentOf(call, 'alias') ?? []);
    exports.literal &&= call.literal && !call.input;
    return [];
  }

  #invoke(call: Call, evaluator: Evaluator): Value {
    if (call.dotted) return this.#dotSource(call.target, evaluator, call);
    if (!isKnown(call.target)) return [UNKNOWN];
    this.#local++;
    const output = this.#dotSource(call.target, evaluator, call);
    this.#local--;
    return output;
  }

  #callOwnFunction(call: Call, evaluator: Evaluator): Value | undefined {
    const own = this.#scope.functions.get(call.name);
    if (this.#alone || own?.node.kind !== 'FunctionDefinition' || this.#calling.has(own.node)) return undefined;
    const text = textOf(own.node, own.outline);
    if (text.length > LONGEST_LOADING_FUNCTION || !(call.dotted || MAY_LOAD.test(text))) return undefined;
    const outline = this.#outlines.ofBody(own.node, own.outline);
    if (!outline) return [UNKNOWN];
    const [body] = evaluator.run({ block: outline.root, outline });
    if (!isBlock(body)) return undefined;
    const variables = evaluator.variables;
    if (!call.dotted) evaluator.variables = new Map(variables);
    this.#calling.add(own.node);
    const output = evaluator.run(body, variablesOf(own.outline.file), call);
    this.#calling.delete(own.node);
    evaluator.variables = variables;
    return output;
  }

  /** A command that is dot-sourced and given scripts can only be there to load them. */
  #callOther(call: Call, evaluator: Evaluator): Value {
    if (!call.dotted) return [UNKNOWN];
    const scripts = textsOf([...call.named.values(), ...call.positional].flat()).filter((path) => /\.ps1$/i.test(path));
    return this.#dotSource(scripts.length > 0 ? scripts : [UNKNOWN], evaluator);
  }

  #dotSource(targets: Value, evaluator: Evaluator, call?: Call): Value {
    return targets.flatMap((target) => {
      if (isBlock(target)) return evaluator.run(target, {}, call);
      const path = isCode(target) ? target.codeOf : textsOf([target])[0];
      // Authors who write `. .\Public\Get-Thing.ps1` import from the module's folder.
      const files = path && this.#files.find(this.#isAbsolute(path) ? path : join(this.#tree.base, slashed(path)));
      this.lostTrack ||= !files;
      if (!files) return [UNKNOWN];
      return files.filter((file) => /\.psm?1$/i.test(file)).flatMap((file) => this.#runFile(file, evaluator, call));
    });
  }

  #runFile(file: string, evaluator: Evaluator, call?: Call): Value {
    const outline = this.#outlines.ofFile(file);
    const loads = this.#loads.get(file) ?? 0;
    if (!outline || loads >= MOST_LOADS_OF_A_FILE) return [];
    this.#loads.set(file, loads + 1);
    this.files.set(file, outline);
    for (const path of outline.modules) this.#importModule(join(dirname(file), slashed(path)), evaluator);
    return evaluator.run({ block: outline.root, outline }, variablesOf(file), call);
  }

  #moduleFile(path: string): string | undefined {
    const inFolder = `${path}/${basename(slashed(path))}`;
    const candidates = [path, `${path}.psm1`, `${path}.dll`, `${inFolder}.psd1`, `${inFolder}.psm1`];
    return candidates.flatMap((one) => this.#files.find(one) ?? []).find((file) => !this.#tree.isFolder(file));
  }

  #importModule(path: string, evaluator: Evaluator, only?: Value): void {
    const file = this.#moduleFile(path);
    if (/\.(dll|cdxml)$/i.test(file ?? path)) this.compiled.add(basename(slashed(file ?? path)));
    if (!file || !/\.ps[dm]?1$/i.test(file)) return;
    if (/\.ps1$/i.test(file)) return void this.#runFile(file, evaluator);
    const isManifest = /\.psd1$/i.test(file);
    if (isManifest) this.#loads.set(file, (this.#loads.get(file) ?? 0) + 1);
    const manifest = isManifest ? this.readTable(file) : undefined;
    if (isManifest && (!manifest || (this.#loads.get(file) ?? 0) > MOST_LOADS_OF_A_FILE)) return;
    const { functions, aliases, exports } = this.loadModule(file, manifest);
    const offered = filtered(filtered(functions, exports?.functions), manifest?.get('functionstoexport'));
    for (const [key, definition] of filtered(offered, only)) this.#scope.functions.set(key, definition);
    for (const [key, alias] of filtered(filtered(aliases, exports?.aliases), manifest?.get('aliasestoexport')))
      this.#scope.aliases.set(key, alias);
  }
}
