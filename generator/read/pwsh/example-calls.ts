import { bindCall } from '../../core/binding/calls.ts';
import { createBinder } from '../../core/binding/prefixes.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { AtlasError, messageOf, type Warn } from '../../core/model/problems.ts';
import type { ExampleScript, RawCall } from './example-parser.ts';
import type { RawCommand } from './raw-facts.ts';

// The parser recurses, so code that nests deeply enough would end PowerShell.
const LONGEST_CODE = 20_000;
const MOST_BRACKETS = 500;
// The parser itself looks for the modules that these name.
const USING = /^[ \t]*using\s+(module|assembly)\b.*$/gim;
const LOADS_WHILE_PARSED = /\busing\s+(module|assembly)\b|\bimport-dscresource\b|\bconfiguration[\s`]+\S+\s*\{/i;
const DEFINITION = /\b(?:function|filter)\s+(?:\w+:)?([^\s({]+)/gi;

/** The code as the parser may be given it; undefined if parsing it could load something, or end PowerShell. */
export function inertCode(written: string): string | undefined {
  if (written.length > LONGEST_CODE) return undefined;
  const code = written.replace(USING, '');
  return !LOADS_WHILE_PARSED.test(code) && (code.match(/[({[]/g)?.length ?? 0) <= MOST_BRACKETS ? code : undefined;
}

export const functionsDefinedIn = (code: string): string[] =>
  [...code.matchAll(DEFINITION)].map(([, name = '']) => fold(name));

function scriptsOf(command: CommandEntry, ownName: string): (ExampleScript & { example: number })[] {
  // Borrowed examples call another command, and so does the name of one that an alias hides.
  if (command.helpFrom || command.hiddenByAlias) return [];
  const plain = [...new Set([command.name, ownName, ...command.aliases].map(fold))];
  const names = [...plain, fold(`${command.module}\\${command.name}`)];
  return command.examples.flatMap(({ parts }, index) => {
    const codes = parts.flatMap(({ kind, text, language }) => (kind === 'code' && !language ? text : []));
    if (codes.flatMap(functionsDefinedIn).some((name) => plain.includes(name))) return [];
    return codes
      .filter((code) => plain.some((name) => fold(code).includes(name)))
      .flatMap((code) => inertCode(code) ?? [])
      .map((code) => ({ names, code, example: index + 1 }));
  });
}

// These pass on the objects that they get, so what stands around them is piped together.
const PASSES_ON = /^(where(-object)?|\?|sort(-object)?)$/i;
// What these give depends on their arguments alone.
const RESHAPES = /^(foreach(-object)?|%|select(-object)?)$/i;
const COMMAND_NAME = /^([\w.]+\\)?[\p{L}][\p{L}\d_-]{0,80}$/u;

function pipesOf({ before = [], after = [] }: RawCall, example: number): CommandEntry['examplePipes'] {
  const [from, to] = [before, after].map((stages) => {
    const name = stages.find((stage) => !PASSES_ON.test(stage)) ?? stages[0];
    return name && COMMAND_NAME.test(name) ? name.replace(/.*\\/, '') : undefined;
  });
  return [
    ...(from && !RESHAPES.test(from) && !PASSES_ON.test(from) ? [{ example, from }] : []),
    ...(to ? [{ example, to }] : []),
  ];
}

/** Fills `examplePipes`, and `exampleCalls`, so that `check` needs no PowerShell. `commands` is in the order of `raw`. */
export async function addExampleCalls(
  commands: CommandEntry[],
  raw: RawCommand[],
  common: Parameter[],
  parse: (scripts: ExampleScript[]) => Promise<RawCall[][]>,
  warn: Warn,
): Promise<void> {
  const scripts = commands.map((command, index) => scriptsOf(command, raw[index]?.ownName ?? command.name));
  if (!scripts.some(({ length }) => length > 0)) return;
  let calls: RawCall[][];
  try {
    calls = await parse(scripts.flat());
  } catch (error) {
    if (error instanceof AtlasError) throw error;
    return warn(`PowerShell could not parse its examples, so check passes over them: ${messageOf(error)}`);
  }
  let next = 0;
  for (const [index, command] of commands.entries()) {
    const binder = createBinder(command, command.parameters, common);
    const all = [...command.parameters, ...common];
    const found = (scripts[index] ?? []).flatMap(({ example }) =>
      (calls[next++] ?? []).map((call) => ({ example, call })),
    );
    const pipes = found.flatMap(({ example, call }) => pipesOf(call, example));
    command.examplePipes = [...Map.groupBy(pipes, ({ from, to }) => fold(`${from} ${to}`)).values()].flatMap((alike) =>
      alike.slice(0, 1),
    );
    command.exampleCalls = found
      .map(({ example, call }) => ({ example, ...bindCall(command, all, binder, call) }))
      .filter(({ parameters, values, bound }) => parameters.length + values.length + bound.length > 0);
  }
}
