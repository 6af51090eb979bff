import { fold } from '../../core/model/names.ts';
import type { FunctionDefinition } from './scope.ts';
import { sourceTextOf } from './syntax.ts';

// Tells from the text of code whether it may change what a module exports.

/** Such as `. $file` or `. "$root/a.ps1"`. */
const DOT_SOURCING = /(^|[\s;{(|])\.\s+[$("']/;
/** The words by which code may load or define something, such as `Invoke-Expression` or `Set-Alias`. */
const LOADING_WORD =
  /invoke-expression|\biex\b|invokescript|import-module|(set|new|remove)-alias|get-childitem|function:|register-argumentcompleter/i;
/** What has an effect beyond the function that holds it: `Export-ModuleMember`, `function global:Name`. */
const LASTING_EFFECT = /export-modulemember|function[\s:\\/]+(global|script):/i;
/** Such as `function Get-Thing`. */
const FUNCTION_KEYWORD = /\b(function|filter)\s+[\w$]/i;

/** Such as `$script:names +=` or `$script:names.Add(`. */
const MODULE_VARIABLE_CHANGE = /\$(?:script|global):(\w+)(?:\s*\+?=|\.Add(?:Range)?\()/gi;

/** The variables outside its own scope that a function changes, in lower case. */
export const moduleVariablesSetBy = (code: string): string[] =>
  Array.from(code.matchAll(MODULE_VARIABLE_CHANGE), ([, name = '']) => fold(name));

export const mayLoad = (code: string): boolean =>
  DOT_SOURCING.test(code) || LOADING_WORD.test(code) || LASTING_EFFECT.test(code);

export const hasLastingEffect = (code: string): boolean => LASTING_EFFECT.test(code);

/** Whether code that runs in the module's own scope may add to that scope. */
export const mayDefine = (code: string): boolean =>
  DOT_SOURCING.test(code) || LASTING_EFFECT.test(code) || FUNCTION_KEYWORD.test(code) || /-alias\b/i.test(code);

/** Whether a function, or any function that it names, has an effect beyond its own scope. */
export function leadsToLastingEffect(start: FunctionDefinition, functions: Map<string, FunctionDefinition>): boolean {
  const reached = new Set([start]);
  for (const { node, outline } of reached) {
    const code = sourceTextOf(node, outline);
    if (hasLastingEffect(code)) return true;
    for (const [word] of code.matchAll(/[\w-]+/g)) {
      const called = functions.get(fold(word));
      if (called) reached.add(called);
    }
  }
  return false;
}
