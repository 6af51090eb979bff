import { basename, dirname, join } from 'node:path';
import { withoutBareTokens } from '../files/manifest.ts';
import { locationVariables, type Machine, machineVariable, unassignedVariable } from './automatic-variables.ts';
import { namedArgument, takeArgument } from './calls.ts';
import { BudgetExceeded, SyntaxEvaluator } from './evaluator.ts';
import type { Budget, Call, Evaluator, Host } from './evaluator-interface.ts';
import type { Outlines } from './outlines.ts';
import { callPathMethod, type FileSystem, runPathCommand } from './path-commands.ts';
import { runPipelineCommand } from './pipeline-commands.ts';
import { emptyScope, filterByName, type Scope } from './scope.ts';
import { SessionState } from './session-state.ts';
import type { SourceTree } from './source-tree.ts';
import { emptyOutline, type SyntaxNode, sourceTextOf } from './syntax.ts';
import {
  isFileContent,
  isKnown,
  isScriptBlock,
  normalizeSlashes,
  stringsOf,
  type Table,
  UNKNOWN,
  type Value,
} from './values.ts';

/** Such as `. $file` or `. "$root/a.ps1"`. */
const DOT_SOURCING = /(^|[\s;{(|])\.\s+[$("']/;
/** The words by which a function may load or define something, such as `Invoke-Expression` or `Set-Alias`. */
const LOADING_WORD =
  /invoke-expression|\biex\b|invokescript|export-modulemember|(set|new)-alias|get-childitem|function:|register-argumentcompleter/i;
const MAX_LOADING_FUNCTION_LENGTH = 30_000;
/** Files may load each other in a circle. */
const MAX_LOADS_PER_FILE = 3;

/** True for the absolute paths of every platform. */
const isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:)/i.test(path);
const resolveFrom = (folder: string, path: string): string =>
  isAbsolute(path) ? path : join(folder, normalizeSlashes(path));

/** Follows what a module would do at import on one kind of machine, without running any of its code. */
export class Loader {
  readonly state = new SessionState();
  /** The names of the assemblies and CDXML files that were imported. Their commands have no PowerShell source. */
  readonly compiledFiles = new Set<string>();
  /** The code loaded a file whose path is unknown, or it exceeded the budget. */
  mayHaveMissedFiles = false;
  /** The code asked which machine it runs on, or spelled a path in another letter case than the disk has. */
  dependsOnMachine = false;
  readonly #tree: SourceTree;
  readonly #outlines: Outlines;
  readonly #machine: Machine;
  readonly #singleFile: boolean;
  readonly #budget: Budget = { steps: 0, depth: 0 };
  readonly #loadCounts = new Map<string, number>();
  readonly #runningFunctions = new Set<SyntaxNode>();

  readonly #fileSystem: FileSystem = {
    find: (pattern) => this.#find(pattern),
    isFolder: (path) => this.#tree.isFolder(path),
    list: (folder, recurse) => this.#tree.below(folder, () => recurse),
  };

  readonly #host: Host = {
    runCommand: (call, evaluator) => this.#runCommand(call, evaluator),
    callMethod: (type, method, args, evaluator) => {
      if (method !== 'invokescript') return callPathMethod(type, method, args, this.#fileSystem);
      // An overload of InvokeScript takes a boolean before the script.
      const script = args.find((argument) => argument.length > 0 && typeof argument[0] !== 'boolean');
      return this.#dotSource(script ?? [], evaluator);
    },
    defineFunction: (name, node, outline) => this.state.defineFunction(name, node, outline),
    readVariable: (name) => {
      const value = machineVariable(name, this.#machine);
      if (value) this.dependsOnMachine = true;
      return value ?? unassignedVariable(name);
    },
  };

  /** With `singleFile`, the loader follows no other file and no call of a function. */
  constructor(tree: SourceTree, outlines: Outlines, machine: Machine, { singleFile = false } = {}) {
    this.#tree = tree;
    this.#outlines = outlines;
    this.#machine = machine;
    this.#singleFile = singleFile;
  }

  /** The table in a .psd1, which may hold `if` statements, variables and build tokens. */
  readDataFile(file: string): Table | undefined {
    const outline = this.#outlines.ofFile(file, withoutBareTokens);
    if (!outline) return undefined;
    const evaluator = new SyntaxEvaluator(outline, this.#host, this.#budget);
    const output = this.#withinBudget(() => evaluator.run({ block: outline.root, outline }, locationVariables(file)));
    return output?.find((item) => item instanceof Map);
  }

  /** Loads the modules that a manifest names, or without a manifest the file itself, into a new scope. */
  loadModule(file: string, manifest?: Table): Scope {
    const { state } = this;
    const outer = { moduleScope: state.moduleScope, childScopeDepth: state.childScopeDepth };
    const scope = emptyScope();
    state.moduleScope = scope;
    state.childScopeDepth = 0;
    const evaluator = new SyntaxEvaluator(emptyOutline(file), this.#host, this.#budget);
    this.#withinBudget(() => {
      if (manifest) this.#loadFromManifest(file, manifest, evaluator);
      else if (/\.psm?1$/i.test(file)) this.#runFile(file, evaluator);
      else this.#loadRootModule(file, evaluator);
    });
    Object.assign(state, outer);
    return scope;
  }

  #loadFromManifest(file: string, manifest: Table, evaluator: Evaluator): void {
    const pathsIn = (key: string): string[] =>
      (manifest.get(key) ?? [])
        .flatMap((item) => stringsOf(item instanceof Map ? item.get('modulename') : [item]))
        .filter(Boolean)
        .map((path) => resolveFrom(dirname(file), path));
    // ScriptsToProcess run in the caller's scope, so their functions are no part of the module.
    for (const path of pathsIn('scriptstoprocess')) this.#runInChildScope([path], evaluator);
    for (const path of pathsIn('nestedmodules')) this.#importModule(path, evaluator);
    for (const path of [...pathsIn('rootmodule'), ...pathsIn('moduletoprocess')]) this.#loadRootModule(path, evaluator);
  }

  #loadRootModule(path: string, evaluator: Evaluator): void {
    const file = this.#findModuleFile(path);
    if (file && /\.psm1$/i.test(file)) this.#runFile(file, evaluator);
    else this.#importModule(path, evaluator);
  }

  /** Returns undefined if the work exceeds the budget. What was defined until then is kept. */
  #withinBudget<Result>(work: () => Result): Result | undefined {
    const { depth } = this.#budget;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      this.mayHaveMissedFiles = true;
      this.#budget.depth = depth;
      this.state.childScopeDepth = 0;
      return undefined;
    }
  }

  #find(pattern: string): string[] | undefined {
    // A relative path depends on the caller's working folder, and a drive such as Function: is no folder.
    if (this.#singleFile || !isAbsolute(pattern) || !this.#tree.contains(pattern)) return undefined;
    const inAnyCase = this.#tree.find(pattern);
    const inExactCase = this.#tree.find(pattern, { matchCase: true });
    if (inExactCase.length !== inAnyCase.length) this.dependsOnMachine = true;
    return this.#machine.platform === 'Linux' ? inExactCase : inAnyCase;
  }

  #runCommand(call: Call, evaluator: Evaluator): Value {
    if (this.state.applyCommand(call, evaluator.variables)) return [];
    switch (call.name) {
      case '':
        if (call.isDotSourced) return this.#dotSource(call.target, evaluator, call);
        return isKnown(call.target) ? this.#runInChildScope(call.target, evaluator, call) : [UNKNOWN];
      case 'invoke-expression':
      case 'iex': {
        // A string is code here, and must not be taken for a path.
        const scripts = takeArgument(call, 'command').filter((item) => typeof item !== 'string');
        return this.#dotSource(scripts, evaluator);
      }
      case 'new-module':
      case 'invoke-command': {
        const items = [...(namedArgument(call, 'scriptblock') ?? []), ...call.positional.flat()];
        const scripts = items.filter((item) => isScriptBlock(item) || isFileContent(item));
        return this.#dotSource(scripts, evaluator);
      }
      case 'import-module':
      case 'ipmo':
        if (call.named.has('global') || call.named.has('prefix')) return [];
        for (const path of stringsOf(takeArgument(call, 'name'))) {
          this.#importModule(path, evaluator, namedArgument(call, 'function'));
        }
        return [];
      case 'import-powershelldatafile': {
        const [file = ''] = stringsOf(takeArgument(call, 'path', 'literalpath')).flatMap(
          (path) => this.#find(path) ?? [],
        );
        const table = /\.psd1$/i.test(file) ? this.readDataFile(file) : undefined;
        return [table ?? UNKNOWN];
      }
      default:
        return (
          this.#runModuleFunction(call, evaluator) ??
          runPathCommand(call, this.#fileSystem) ??
          runPipelineCommand(call, evaluator) ??
          this.#runUnknownCommand(call, evaluator)
        );
    }
  }

  /** Follows a call of one of the module's own functions. Undefined for a call that is not followed. */
  #runModuleFunction(call: Call, evaluator: Evaluator): Value | undefined {
    const definition = this.state.moduleScope.functions.get(call.name);
    if (this.#singleFile || definition?.node.kind !== 'FunctionDefinition') return undefined;
    const { node, outline } = definition;
    const text = sourceTextOf(node, outline);
    if (this.#runningFunctions.has(node) || text.length > MAX_LOADING_FUNCTION_LENGTH) return undefined;
    // Following every call would take long, so only a function that may load or define something is followed.
    if (!call.isDotSourced && !DOT_SOURCING.test(text) && !LOADING_WORD.test(text)) return undefined;

    const bodyOutline = this.#outlines.ofFunctionBody(node, outline);
    if (!bodyOutline) return [UNKNOWN];
    const [body] = evaluator.run({ block: bodyOutline.root, outline: bodyOutline });
    if (!isScriptBlock(body)) return undefined;
    const outerVariables = evaluator.variables;
    if (!call.isDotSourced) evaluator.variables = new Map(outerVariables);
    this.#runningFunctions.add(node);
    const output = evaluator.run(body, locationVariables(outline.file), call);
    this.#runningFunctions.delete(node);
    evaluator.variables = outerVariables;
    return output;
  }

  /** An unknown command that is dot-sourced, as in `. Import-Part $file`, is taken to load the scripts that it is given. */
  #runUnknownCommand(call: Call, evaluator: Evaluator): Value {
    if (!call.isDotSourced) return [UNKNOWN];
    const args = stringsOf([...call.named.values(), ...call.positional].flat());
    const scripts = args.filter((path) => /\.ps1$/i.test(path));
    return this.#dotSource(scripts.length > 0 ? scripts : [UNKNOWN], evaluator);
  }

  #runInChildScope(targets: Value, evaluator: Evaluator, call?: Call): Value {
    this.state.childScopeDepth++;
    const output = this.#dotSource(targets, evaluator, call);
    this.state.childScopeDepth--;
    return output;
  }

  /** Each target is a script block, a path, or the content of a file. */
  #dotSource(targets: Value, evaluator: Evaluator, call?: Call): Value {
    return targets.flatMap((target) => {
      if (isScriptBlock(target)) return evaluator.run(target, {}, call);
      const path = isFileContent(target) ? target.contentOf : stringsOf([target])[0];
      // An author who writes `. .\Public\Get-Thing.ps1` imports the module from its own folder.
      const files = path ? this.#find(resolveFrom(this.#tree.moduleFolder, path)) : undefined;
      if (!files) {
        this.mayHaveMissedFiles = true;
        return [UNKNOWN];
      }
      return files.filter((file) => /\.psm?1$/i.test(file)).flatMap((file) => this.#runFile(file, evaluator, call));
    });
  }

  /** Counts one more load of the file, and returns whether that load is within the limit. */
  #countLoad(file: string): boolean {
    const count = (this.#loadCounts.get(file) ?? 0) + 1;
    this.#loadCounts.set(file, count);
    return count <= MAX_LOADS_PER_FILE;
  }

  #runFile(file: string, evaluator: Evaluator, call?: Call): Value {
    const outline = this.#outlines.ofFile(file);
    if (!outline) return [];
    const isWithinLimit = this.#countLoad(file);
    if (!isWithinLimit) return [];
    this.state.files.set(file, outline);
    for (const path of outline.modules) this.#importModule(join(dirname(file), normalizeSlashes(path)), evaluator);
    return evaluator.run({ block: outline.root, outline }, locationVariables(file), call);
  }

  /** As for Import-Module, the path may lack its extension, or name the module's folder. */
  #findModuleFile(path: string): string | undefined {
    const inFolder = `${path}/${basename(normalizeSlashes(path))}`;
    const candidates = [path, `${path}.psm1`, `${path}.dll`, `${inFolder}.psd1`, `${inFolder}.psm1`];
    return candidates.flatMap((candidate) => this.#find(candidate) ?? []).find((file) => !this.#tree.isFolder(file));
  }

  /** Adds another module's exports to the current scope. `wantedFunctions` is the argument of `Import-Module -Function`. */
  #importModule(path: string, evaluator: Evaluator, wantedFunctions?: Value): void {
    const file = this.#findModuleFile(path);
    if (/\.(dll|cdxml)$/i.test(file ?? path)) this.compiledFiles.add(basename(normalizeSlashes(file ?? path)));
    if (!file || !/\.ps[dm]?1$/i.test(file)) return;
    if (/\.ps1$/i.test(file)) {
      this.#runFile(file, evaluator);
      return;
    }
    let manifest: Table | undefined;
    if (/\.psd1$/i.test(file)) {
      const isWithinLimit = this.#countLoad(file);
      manifest = this.readDataFile(file);
      if (!manifest || !isWithinLimit) return;
    }
    const { functions, aliases, exports } = this.loadModule(file, manifest);
    const exportedFunctions = filterByName(
      filterByName(functions, exports?.functions),
      manifest?.get('functionstoexport'),
    );
    const exportedAliases = filterByName(filterByName(aliases, exports?.aliases), manifest?.get('aliasestoexport'));
    const scope = this.state.moduleScope;
    for (const [key, definition] of filterByName(exportedFunctions, wantedFunctions))
      scope.functions.set(key, definition);
    for (const [key, alias] of exportedAliases) scope.aliases.set(key, alias);
  }
}
