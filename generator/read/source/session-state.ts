import { fold } from '../../core/model/names.ts';
import { Doubts } from './doubts.ts';
import type { Fork } from './evaluator-interface.ts';
import { asUnknownExports, limitPaths } from './exports.ts';
import { type Alias, declaredAliases, emptyScope, type FunctionDefinition, type Scope } from './scope.ts';
import { type Outline, type Place, placeInFile } from './syntax.ts';
import { type Item, isScriptBlock } from './values.ts';

/** Such as `global:Get-Thing` or `Get-Thing`. */
const SCOPED_NAME = /^(?:(?<modifier>global|script|local|private):)?(?<name>.*)$/is;

/** Splits `global:Get-Thing` into the modifier, in lower case, and the name. */
export function splitScopedName(scopedName: string): { modifier: string; name: string } {
  const { modifier = '', name = '' } = SCOPED_NAME.exec(scopedName)?.groups ?? {};
  return { modifier: fold(modifier), name };
}

const outlivesChildScope = (modifier: string): boolean => !['', 'local', 'private', '0'].includes(modifier);

/** Records what a module's code defines while the loader follows it: functions, aliases, exports and completers. */
export class SessionState {
  /** The outlines of the files that were loaded, by path and in the order of loading. */
  readonly files = new Map<string, Outline>();
  /** Global functions and aliases are visible without an export. */
  readonly globalScope = emptyScope();
  /** The targets of Register-ArgumentCompleter, in lower case: `command:parameter`, or `:parameter` for any command. */
  readonly completers = new Set<string>();
  readonly doubts = new Doubts();
  /** The scope of the module that is being loaded. */
  moduleScope = emptyScope();
  /** While a child scope is open, such as that of `& { … }`: the steps that remove its definitions when it ends. */
  #cleanUps: (() => void)[] | undefined;
  /** The functions that were defined in the current module, in order. `isNew` unless one replaced a certain definition. */
  #definitions: { scope: Scope; key: string; isNew: boolean }[] = [];

  get isInChildScope(): boolean {
    return this.#cleanUps !== undefined;
  }

  /** Runs `work` as the code of another module, and returns that module's scope. */
  inNewModule(work: () => void): Scope {
    const outer = { scope: this.moduleScope, cleanUps: this.#cleanUps, definitions: this.#definitions };
    const scope = emptyScope();
    this.moduleScope = scope;
    this.#cleanUps = undefined;
    this.#definitions = [];
    try {
      work();
    } finally {
      this.moduleScope = outer.scope;
      this.#cleanUps = outer.cleanUps;
      this.#definitions = outer.definitions;
    }
    return scope;
  }

  inChildScope<Result>(work: () => Result): Result {
    const outer = this.#cleanUps;
    const cleanUps: (() => void)[] = [];
    this.#cleanUps = cleanUps;
    try {
      return work();
    } finally {
      for (const cleanUp of cleanUps.reverse()) cleanUp();
      this.#cleanUps = outer;
    }
  }

  /** Runs every branch of a condition that cannot be decided, and notes what depends on the condition. */
  followBranches({ place, branches, onlyExports }: Fork): void {
    const scope = this.moduleScope;
    const before = scope.possibleExports;
    const results = branches.map((branch) => {
      const start = this.#definitions.length;
      scope.possibleExports = before;
      branch();
      return { paths: scope.possibleExports, definitions: this.#definitions.slice(start) };
    });

    if (results.some(({ paths }) => paths !== before)) {
      const paths = results.flatMap((result) => result.paths);
      // A condition that a loop asks for each function is a filter, and its narrowest outcome is to export nothing.
      const isFilter = scope.exportConditions.has(place.node);
      if (isFilter) this.doubts.add('unknown-exports', place);
      scope.possibleExports = isFilter ? [asUnknownExports(paths)] : limitPaths(paths);
      scope.exportConditions.set(place.node, place);
    }
    if (onlyExports) return;
    const keysByBranch = results.map(({ definitions }) => new Set(definitions.map(({ key }) => key)));
    for (const { scope: owner, key, isNew } of results.flatMap(({ definitions }) => definitions)) {
      const definition = owner.functions.get(key);
      if (definition && isNew && !keysByBranch.every((keys) => keys.has(key))) definition.condition ??= place;
    }
  }

  defineFunction(scopedName: string, code: Place): void {
    const { modifier, name } = splitScopedName(scopedName);
    const definition = { name, ...placeInFile(code) };
    this.addFunction(definition, modifier);
    for (const alias of declaredAliases(definition)) this.addAlias(alias, modifier);
  }

  /** Defines a function through the Function: drive, where its body may be any value. */
  setFunction(scopedName: string, body: Item | undefined, place: Place): void {
    const { modifier } = splitScopedName(scopedName);
    if (isScriptBlock(body)) this.defineFunction(scopedName, { node: body.block, outline: body.outline });
    else this.doubtFunction(modifier, place);
  }

  doubtFunction(modifier: string, place: Place): void {
    if (modifier === 'global') this.doubts.add('unknown-global', place);
    else if (!this.isInChildScope || outlivesChildScope(modifier)) this.doubts.add('unknown-function', place);
  }

  /** `modifier` names the scope, as in `global:Name` or `-Scope Global`. It is empty for the current scope. */
  addFunction(definition: FunctionDefinition, modifier: string): void {
    const isGlobal = modifier === 'global';
    const scope = isGlobal ? this.globalScope : this.moduleScope;
    const key = fold(definition.name);
    const replaced = scope.functions.get(key);
    this.#definitions.push({ scope, key, isNew: !replaced || replaced.condition !== undefined });
    scope.functions.set(key, { ...definition, isGlobal });
    if (outlivesChildScope(modifier)) return;
    this.#cleanUps?.push(() => (replaced ? scope.functions.set(key, replaced) : scope.functions.delete(key)));
  }

  addAlias(alias: Alias, modifier: string): void {
    const scope = modifier === 'global' ? this.globalScope : this.moduleScope;
    const key = fold(alias.name);
    const replaced = scope.aliases.get(key);
    scope.aliases.set(key, alias);
    if (outlivesChildScope(modifier)) return;
    this.#cleanUps?.push(() => (replaced ? scope.aliases.set(key, replaced) : scope.aliases.delete(key)));
  }

  /** Removes the matching functions or aliases, each from the nearest scope that has it. */
  remove(kind: 'functions' | 'aliases', matches: (name: string) => boolean): void {
    const keysIn = (scope: Scope): string[] => [...scope[kind].keys()].filter(matches);
    const globalKeys = keysIn(this.globalScope).filter((key) => !this.moduleScope[kind].has(key));
    for (const key of keysIn(this.moduleScope)) this.#removeFrom(this.moduleScope, key, kind);
    for (const key of globalKeys) this.#removeFrom(this.globalScope, key, kind);
  }

  /** A member that was exported stays exported when it is removed. */
  #removeFrom(scope: Scope, key: string, kind: 'functions' | 'aliases'): void {
    const list = kind === 'functions' ? 'functionKeys' : 'aliasKeys';
    if (!scope.possibleExports.some((exports) => exports?.[list].includes(key))) scope[kind].delete(key);
  }
}
