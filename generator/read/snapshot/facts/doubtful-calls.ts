import { bindCall } from '../../../core/binding/calls.ts';
import { type Binder, createBinder } from '../../../core/binding/prefixes.ts';
import { acceptsValue } from '../../../core/binding/rules.ts';
import { possibleSets } from '../../../core/binding/set-choice.ts';
import type { CommandEntry } from '../../../core/model/entry.ts';
import type { ExampleCall } from '../../../core/model/help.ts';
import { fold } from '../../../core/model/names.ts';
import type { Parameter } from '../../../core/model/parameter.ts';
import type { Warn } from '../../../core/model/problems.ts';
import { functionsDefinedIn } from '../../../core/powershell/syntax.ts';
import { type CallsIn, type CodeBlock, callsOrNone } from '../../pwsh/calls.ts';

// A word that could name a command or a script: `Get-Item`, `gci` or `deploy.ps1`.
const COMMAND_WORD = /[\p{L}\p{N}_-]+(\.ps1)?/gu;

interface ExampleBlock extends CodeBlock {
  /** The command whose help has the example. */
  caller: CommandEntry;
  /** The number of the example, from 1. */
  example: number;
}

/** The commands by every lower-case name that calls them. */
function commandsByName(commands: CommandEntry[]): Map<string, CommandEntry> {
  const callable = commands.filter(({ hiddenByAlias }) => hiddenByAlias === undefined);
  const byName = new Map<string, CommandEntry>();
  for (const command of callable) {
    for (const name of [command.unprefixedName ?? command.name, ...command.aliases]) byName.set(fold(name), command);
  }
  // A command's real name wins over another command's name without its prefix.
  for (const command of callable) byName.set(fold(command.name), command);
  return byName;
}

/** The blocks of PowerShell in a command's examples that mention another command of the module. */
function blocksNamingOthers(caller: CommandEntry, byName: Map<string, CommandEntry>): ExampleBlock[] {
  // Examples that come from another command's help are checked with that command.
  if (caller.helpFrom) return [];
  return caller.examples.flatMap(({ parts }, index) => {
    const codes = parts.filter(({ kind, language }) => kind === 'code' && !language).map(({ text }) => text);
    const definedInExample = codes.flatMap(functionsDefinedIn);
    const isOtherCommand = (word: string): boolean => {
      const command = byName.get(word);
      return command !== undefined && command.name !== caller.name && !definedInExample.includes(word);
    };
    return codes.flatMap((code) => {
      const names = [...new Set(fold(code).match(COMMAND_WORD))].filter(isOtherCommand);
      return names.length > 0 ? { names, code, caller, example: index + 1 } : [];
    });
  });
}

/** Whether each parameter is unambiguous, some set has them all, and each value is accepted. */
function surelyBinds(command: CommandEntry, binder: Binder, call: Omit<ExampleCall, 'example'>): boolean {
  const parametersNamed = (name: string | undefined): Parameter[] =>
    command.parameters.filter((parameter) => parameter.name === name);
  const candidates = call.parameters.map(binder.resolve);
  if (candidates.some(({ length }) => length !== 1)) return false;
  const given = candidates.flatMap(([name]) => parametersNamed(name));
  if (possibleSets(command, given).length === 0) return false;
  return call.values.every(({ parameter: name, value }) =>
    parametersNamed(name).every((parameter) => acceptsValue(parameter)(value)),
  );
}

/**
 * Finds the calls that examples make to other commands of their module, and that may not bind. Each such call is
 * stored with the command that it calls, because `check` has only one command in memory at a time.
 */
export async function addDoubtfulCalls(
  commands: CommandEntry[],
  common: Parameter[],
  callsIn: CallsIn,
  warn: Warn,
): Promise<void> {
  const byName = commandsByName(commands);
  const blocks = commands.flatMap((caller) => blocksNamingOthers(caller, byName));
  const calls = await callsOrNone(callsIn, blocks, (reason) =>
    warn(`PowerShell could not parse its examples, so check passes over them: ${reason}`),
  );
  const binders = new Map<CommandEntry, Binder>();
  for (const [index, { caller, example }] of blocks.entries()) {
    for (const written of calls[index] ?? []) {
      const command = byName.get(fold(written.name));
      if (!command || written.elements.length === 0) continue;
      const binder = binders.get(command) ?? createBinder(command, command.parameters, common);
      binders.set(command, binder);
      const call = bindCall(command, [...command.parameters, ...common], binder, written);
      if (surelyBinds(command, binder, call)) continue;
      command.doubtfulCalls.push({ caller: caller.name, source: caller.source, example, ...call });
    }
  }
}
