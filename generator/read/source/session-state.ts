import { fold } from '../../core/model/names.ts';
import { namedArgument, takeArgument } from './calls.ts';
import type { Call } from './evaluator-interface.ts';
import { declaredAliases, emptyScope } from './scope.ts';
import type { Outline, SyntaxNode } from './syntax.ts';
import { isScriptBlock, stringsOf, type Table } from './values.ts';

/** Such as `global:Get-Thing` or `Get-Thing`. */
const SCOPED_NAME = /^(?:(?<modifier>global|script|local|private):)?(?<name>.*)$/is;
/** Such as `function:Get-Thing` or `Function:\Get-Thing`. */
const FUNCTION_DRIVE_PATH = /^function:[\\/:]?(?<name>.+)/i;

/** Records what a module's code defines while the loader follows it: functions, aliases, exports and completers. */
export class SessionState {
  /** The outlines of the files that were loaded, by path and in the order of loading. */
  readonly files = new Map<string, Outline>();
  /** Global functions and aliases are visible without an export. */
  readonly globalScope = emptyScope();
  /** The targets of Register-ArgumentCompleter, in lower case: `command:parameter`, or `:parameter` for any command. */
  readonly completers = new Set<string>();
  /** The scope of the module that is being loaded. */
  moduleScope = emptyScope();
  /** How many child scopes are open, such as that of `& { … }`. A function that is defined in one does not outlive it. */
  childScopeDepth = 0;

  defineFunction(scopedName: string, node: SyntaxNode, outline: Outline): void {
    // A declaration is later found by its offset in its file, and the outline of a function's body has other offsets.
    if (this.files.get(outline.file) !== outline) return;
    const { modifier = '', name = '' } = SCOPED_NAME.exec(scopedName)?.groups ?? {};
    const isGlobal = fold(modifier) === 'global';
    const isTemporary = this.childScopeDepth > 0 && !isGlobal && fold(modifier) !== 'script';
    if (isTemporary) return;
    const scope = isGlobal ? this.globalScope : this.moduleScope;
    const definition = { name, node, outline };
    scope.functions.set(fold(name), definition);
    for (const alias of declaredAliases(definition)) scope.aliases.set(fold(alias.name), alias);
  }

  /** Applies a command that defines or exports something. Returns false for any other command. */
  applyCommand(call: Call, variables: Table): boolean {
    switch (call.name) {
      case 'export-modulemember':
        this.#exportMembers(call);
        return true;
      case 'set-alias':
      case 'new-alias':
      case 'sal':
      case 'nal':
        this.#setAlias(call);
        return true;
      case 'register-argumentcompleter':
        this.#registerCompleter(call);
        return true;
      case 'set-variable':
      case 'new-variable':
        for (const name of stringsOf(takeArgument(call, 'name')))
          variables.set(fold(name), takeArgument(call, 'value'));
        return true;
      case 'set-item':
      case 'new-item':
        this.#setFunctionItem(call);
        return true;
      default:
        return false;
    }
  }

  #exportMembers(call: Call): void {
    this.moduleScope.exports ??= { functions: [], aliases: [], isLiteral: true };
    const { exports } = this.moduleScope;
    exports.functions = exports.functions.concat(takeArgument(call, 'function'));
    exports.aliases = exports.aliases.concat(namedArgument(call, 'alias') ?? []);
    if (!call.hasLiteralArguments || call.input) exports.isLiteral = false;
  }

  #setAlias(call: Call): void {
    const [name] = stringsOf(takeArgument(call, 'name'));
    const [definition] = stringsOf(takeArgument(call, 'value'));
    const [scopeName = ''] = stringsOf(namedArgument(call, 'scope'));
    const scope = fold(scopeName) === 'global' ? this.globalScope : this.moduleScope;
    if (name && definition) scope.aliases.set(fold(name), { name, definition });
  }

  #registerCompleter(call: Call): void {
    const commands = stringsOf(namedArgument(call, 'commandname') ?? ['']);
    const parameters = stringsOf(namedArgument(call, 'parametername'));
    for (const command of commands) {
      for (const parameter of parameters) this.completers.add(fold(`${command}:${parameter}`));
    }
  }

  /** Set-Item and New-Item define a function when their path is on the Function: drive. */
  #setFunctionItem(call: Call): void {
    const pathParts = [...takeArgument(call, 'path', 'literalpath'), ...(namedArgument(call, 'name') ?? [])];
    const [body] = takeArgument(call, 'value');
    const name = FUNCTION_DRIVE_PATH.exec(stringsOf(pathParts).join(''))?.groups?.name;
    if (name && isScriptBlock(body)) this.defineFunction(name, body.block, body.outline);
  }
}
