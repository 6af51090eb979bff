import { win32 } from 'node:path';
import type { CommandEntry } from '../../../core/model/entry.ts';
import { compareNames, fold } from '../../../core/model/names.ts';
import type { Warn } from '../../../core/model/problems.ts';
import { scriptSchema } from '../../../core/model/script.ts';
import { inertText } from '../../../core/powershell/inert-text.ts';
import { functionsDefinedIn } from '../../../core/powershell/syntax.ts';
import { type CallsIn, type CodeLimits, callsOrNone, type RawCall } from '../../pwsh/calls.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';

// PowerShell has parsed each script to describe it, so nesting needs no limit here.
const SCRIPT_LIMITS: CodeLimits = { characters: 1_000_000, brackets: Infinity };
/** `Get-Item`, `git` or `Report.ps1`, but nothing computed, and not the aliases `%` and `?`. */
const PLAIN_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,99}$/u;
/** `Shop\Get-Order`. It captures the module. */
const QUALIFIED_CALL = /^(\p{L}[\w.-]*)\\\p{L}+-\w+$/u;
const IMPORT_SWITCH =
  /^(force|global|passthru|verbose|debug|disablenamechecking|noclobber|skipeditioncheck|usewindowspowershell)$/i;

/** The constants that a call of Import-Module gives for -Name, by name or by position. */
function importedBy({ name, elements }: RawCall): string[] {
  if (!/^(import-module|ipmo)$/i.test(win32.basename(name))) return [];
  const named = elements.findIndex(({ parameter }) => /^n(a|am|ame)?$/i.test(parameter ?? ''));
  if (named >= 0) return elements[named]?.values ?? elements[named + 1]?.values ?? [];
  const positional = elements.find(({ parameter }, at) => {
    const previous = elements[at - 1];
    const isValueOfPrevious = previous?.parameter && !previous.values && !IMPORT_SWITCH.test(previous.parameter);
    return parameter === undefined && !isValueOfPrevious;
  });
  return positional?.values ?? [];
}

/** Each name once and in order, without its folder, which may be one on the author's machine. */
function distinctNames(written: string[]): string[] {
  const names = written.map((name) => win32.basename(name)).filter((name) => PLAIN_NAME.test(name));
  return [...new Map(names.toReversed().map((name) => [fold(name), name])).values()].sort(compareNames);
}

function namesIn(code: string, calls: RawCall[]): { calls: string[]; modules: string[] } {
  const ownFunctions = new Set(functionsDefinedIn(code));
  const modules = [
    ...inertText(code).modules,
    ...calls.flatMap(importedBy),
    ...calls.flatMap(({ name }) => QUALIFIED_CALL.exec(name)?.[1] ?? []),
  ];
  return {
    calls: distinctNames(calls.map(({ name }) => name).filter((name) => !ownFunctions.has(fold(name)))),
    modules: distinctNames(modules.map((module) => module.replace(/\.(ps[dm]1|dll)$/i, ''))),
  };
}

/** Adds to each script the commands and modules that its code names. `commands` is in the order of `raw.commands`. */
export async function addScriptCalls(
  commands: CommandEntry[],
  raw: RawModule,
  callsIn: CallsIn,
  warn: Warn,
): Promise<void> {
  const scripts = commands.flatMap((entry, at) => {
    const definition = entry.kind === 'script' ? raw.commands[at]?.definition : undefined;
    const code = definition && raw.sources[definition.source]?.text;
    return code ? { entry, code, limits: SCRIPT_LIMITS } : [];
  });
  const found = await callsOrNone(callsIn, scripts, (reason) =>
    warn(`PowerShell could not parse the scripts, so their pages do not say what they call: ${reason}`),
  );
  for (const [at, { entry, code }] of scripts.entries()) {
    const { calls, modules } = namesIn(code, found[at] ?? []);
    if (calls.length + modules.length > 0) entry.script = scriptSchema.parse({ ...entry.script, calls, modules });
  }
}
