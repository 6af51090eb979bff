import { bindCall } from '../../../core/binding/calls.ts';
import { type Binder, createBinder } from '../../../core/binding/prefixes.ts';
import { acceptsValue } from '../../../core/binding/rules.ts';
import { setsLeft } from '../../../core/binding/set-choice.ts';
import type { CommandEntry } from '../../../core/model/entry.ts';
import type { ExampleCall } from '../../../core/model/help.ts';
import { fold } from '../../../core/model/names.ts';
import type { Parameter } from '../../../core/model/parameter.ts';
import { AtlasError, messageOf, type Warn } from '../../../core/model/problems.ts';
import { functionsDefinedIn, inertCode } from '../../pwsh/example-calls.ts';
import type { ExampleScript, RawCall } from '../../pwsh/example-parser.ts';

function plainlyBinds(command: CommandEntry, binder: Binder, call: Omit<ExampleCall, 'example'>): boolean {
  const names = call.parameters.map(binder.resolve);
  const own = (name: string | undefined): Parameter[] => command.parameters.filter((one) => one.name === name);
  return (
    names.every(({ length }) => length === 1) &&
    setsLeft(
      command,
      names.flatMap(([name]) => own(name)),
    ).length > 0 &&
    call.values.every(({ parameter, value }) => own(parameter).every((one) => acceptsValue(one)(value)))
  );
}

/**
 * Examples also call the other commands of their module. Those calls that may not bind are kept with the command that
 * they call, since `check` holds one command at a time.
 */
export async function addDoubtfulCalls(
  commands: CommandEntry[],
  common: Parameter[],
  parse: (scripts: ExampleScript[]) => Promise<RawCall[][]>,
  warn: Warn,
): Promise<void> {
  const callable = commands.filter(({ hiddenByAlias }) => hiddenByAlias === undefined);
  // A true name wins over another command's name without its prefix.
  const byName = new Map([
    ...callable.flatMap((one) =>
      [one.unprefixedName ?? one.name, ...one.aliases].map((name) => [fold(name), one] as const),
    ),
    ...callable.map((one) => [fold(one.name), one] as const),
  ]);
  const scripts = commands.flatMap((caller) =>
    (caller.helpFrom ? [] : caller.examples).flatMap(({ parts }, index) => {
      const codes = parts.flatMap(
        ({ kind, text, language }) => (kind === 'code' && !language && inertCode(text)) || [],
      );
      const defined = codes.flatMap(functionsDefinedIn);
      return codes.flatMap((code) => {
        const words = new Set(fold(code).match(/[\p{L}\p{N}_-]+(\.ps1)?/gu));
        const names = [...words].filter(
          (word) => (byName.get(word) ?? caller).name !== caller.name && !defined.includes(word),
        );
        return names.length > 0 ? { names, code, caller, example: index + 1 } : [];
      });
    }),
  );
  if (scripts.length === 0) return;
  const calls = await parse(scripts).catch((error) => {
    if (error instanceof AtlasError) throw error;
    warn(`PowerShell could not parse its examples, so check passes over them: ${messageOf(error)}`);
    return [];
  });
  const binders = new Map<CommandEntry, Binder>();
  for (const [at, { caller, example }] of scripts.entries()) {
    for (const written of calls[at] ?? []) {
      const command = byName.get(fold(written.name));
      if (!command || written.elements.length === 0) continue;
      const binder = binders.get(command) ?? createBinder(command, command.parameters, common);
      binders.set(command, binder);
      const call = bindCall(command, [...command.parameters, ...common], binder, written);
      if (!plainlyBinds(command, binder, call))
        command.doubtfulCalls.push({ caller: caller.name, source: caller.source, example, ...call });
    }
  }
}
