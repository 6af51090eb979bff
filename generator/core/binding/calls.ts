import type { CommandEntry } from '../model/entry.ts';
import type { ExampleCall } from '../model/help.ts';
import type { Parameter } from '../model/parameter.ts';
import type { Binder } from './prefixes.ts';
import { setsLeft } from './set-choice.ts';

/** A parameter, an argument, or both when a colon joins them. */
export interface CallElement {
  parameter?: string;
  /** The constants in the argument; absent when there is no argument. */
  values?: string[];
}

/** A call as PowerShell's parser read it. */
export interface WrittenCall {
  splatted: boolean;
  /** It is all of its statement, and each argument is a constant or a list of them. */
  constant: boolean;
  elements: CallElement[];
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

export function bindCall(
  command: CommandEntry,
  all: Parameter[],
  binder: Binder,
  raw: WrittenCall,
): Omit<ExampleCall, 'example'> {
  // What follows these is not read as parameters.
  const stop = raw.elements.findIndex(({ parameter, values }) => parameter === '-' || /^--%?$/.test(`${values}`));
  const elements = raw.elements.slice(0, stop < 0 ? undefined : stop);
  const given: [Parameter | undefined, string[]][] = [];
  const unnamed: string[][] = [];
  for (let at = 0; at < elements.length; at++) {
    const { parameter: typed, values } = elements[at] as WrittenCall['elements'][number];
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
