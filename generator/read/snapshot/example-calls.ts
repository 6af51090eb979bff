import { type Binder, createBinder } from '../../core/binding/prefixes.ts';
import { setsLeft } from '../../core/binding/set-choice.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { ExampleCall } from '../../core/model/help.ts';
import { fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { AtlasError, messageOf, type Warn } from '../../core/model/problems.ts';
import type { ExampleScript, RawCall } from '../pwsh/example-parser.ts';
import type { RawCommand } from '../pwsh/raw-facts.ts';

// The parser recurses, so code that nests deeply enough would end PowerShell.
const LONGEST_CODE = 20_000;
const MOST_BRACKETS = 500;
// The parser itself looks for the modules that these name.
const USING = /^[ \t]*using\s+(module|assembly)\b.*$/gim;
const LOADS_WHILE_PARSED = /\busing\s+(module|assembly)\b|\bimport-dscresource\b|\bconfiguration[\s`]+\S+\s*\{/i;
const DEFINITION = /\b(?:function|filter)\s+(?:\w+:)?([^\s({]+)/gi;

function scriptsOf(command: CommandEntry, ownName: string): (ExampleScript & { example: number })[] {
  // Borrowed examples call another command, and so does the name of one that an alias hides.
  if (command.helpFrom || command.hiddenByAlias) return [];
  const plain = [...new Set([command.name, ownName, ...command.aliases].map(fold))];
  const names = [...plain, fold(`${command.module}\\${command.name}`)];
  return command.examples.flatMap(({ parts }, index) => {
    const codes = parts.flatMap(({ kind, text, language }) => (kind === 'code' && !language ? text : []));
    if (codes.some((code) => [...code.matchAll(DEFINITION)].some(([, name = '']) => plain.includes(fold(name))))) {
      return [];
    }
    return codes
      .filter((code) => code.length <= LONGEST_CODE && plain.some((name) => fold(code).includes(name)))
      .map((code) => code.replace(USING, ''))
      .filter((code) => !LOADS_WHILE_PARSED.test(code) && (code.match(/[({[]/g)?.length ?? 0) <= MOST_BRACKETS)
      .map((code) => ({ names, code, example: index + 1 }));
  });
}

/** The parameters that an `amount` of unnamed arguments bind to, as far as every set that is left agrees. */
function certainPositions(command: CommandEntry, named: Parameter[], amount: number): Parameter[] {
  const all = setsLeft(command, named).map(({ name }) =>
    command.parameters
      .flatMap((parameter) => {
        const position = parameter.sets.find((set) => set.name === name)?.position;
        return position === undefined || named.includes(parameter) ? [] : { parameter, position };
      })
      .sort((a, b) => a.position - b.position),
  );
  const takesRest = command.parameters.some(({ sets }) => sets.some(({ remainingArguments }) => remainingArguments));
  const orders = all.filter(({ length }) => takesRest || length >= amount);
  const [first = []] = orders;
  const end = first.findIndex(({ parameter }, at) => orders.some((order) => order[at]?.parameter !== parameter));
  return first.slice(0, end < 0 ? undefined : end).map(({ parameter }) => parameter);
}

function bind(command: CommandEntry, all: Parameter[], binder: Binder, raw: RawCall): Omit<ExampleCall, 'example'> {
  // What follows these is not read as parameters.
  const stop = raw.elements.findIndex(({ parameter, values }) => parameter === '-' || /^--%?$/.test(`${values}`));
  const elements = raw.elements.slice(0, stop < 0 ? undefined : stop);
  const given: [Parameter | undefined, string[]][] = [];
  const unnamed: string[][] = [];
  for (let at = 0; at < elements.length; at++) {
    const { parameter: typed, values } = elements[at] as RawCall['elements'][number];
    if (typed === undefined) {
      unnamed.push(values ?? []);
      continue;
    }
    const found = binder.resolve(typed);
    const parameter = found.length === 1 ? all.find(({ name }) => name === found[0]) : undefined;
    const takesNext = !values && parameter?.type !== 'switch' && elements[at + 1]?.parameter === undefined;
    given.push([parameter, (takesNext ? elements[++at]?.values : values) ?? []]);
  }
  const namedCount = given.length;
  // Of dynamic parameters, only those that providers add are known.
  const isKnown = !command.dynamicParameters || command.providers.length > 0;
  if (unnamed.length > 0 && !raw.splatted && isKnown && given.every(([known]) => known)) {
    const named = command.parameters.filter((parameter) => given.some(([one]) => one === parameter));
    for (const [at, parameter] of certainPositions(command, named, unnamed.length).entries())
      given.push([parameter, unnamed[at] ?? []]);
  }
  const isWhole = stop < 0 && given.length >= namedCount + unnamed.length && given.every(([known]) => known);
  const constant = raw.constant && !raw.splatted && isWhole && given.length > 0;
  return {
    splatted: raw.splatted,
    constant,
    bound: given.flatMap(([parameter, values], at) =>
      parameter && (constant || at >= namedCount) && at < namedCount + unnamed.length
        ? [[parameter.name, ...(constant ? values : [])]]
        : [],
    ),
    parameters: elements.flatMap(({ parameter }) => parameter ?? []),
    values: given.flatMap(([parameter, values]) =>
      parameter?.values.length ? values.map((value) => ({ parameter: parameter.name, value })) : [],
    ),
  };
}

/** Fills `exampleCalls`, so that `check` needs no PowerShell. `commands` is in the order of `raw`. */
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
    command.exampleCalls = (scripts[index] ?? [])
      .flatMap(({ example }) => (calls[next++] ?? []).map((call) => ({ example, ...bind(command, all, binder, call) })))
      .filter(({ parameters, values, bound }) => parameters.length + values.length + bound.length > 0);
  }
}
