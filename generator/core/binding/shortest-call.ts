import type { CommandEntry, ParameterSet } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { Parameter } from '../model/parameter.ts';
import { code, codeSeries, type Sentence, series } from '../model/wording.ts';
import { takesPipeline } from './pipeline-input.ts';
import { candidateSets, membershipIn, missingIn, possibleSets, setLabel } from './set-choice.ts';
import { AFTER_ALL_POSITIONS } from './sets.ts';

type Command = Pick<CommandEntry, 'name' | 'parameterSets' | 'parameters'>;

export interface ShortestCall {
  set: ParameterSet;
  /** `pipeline`: only piped input selects the set. `never`: no call does, since another set always fits too. */
  reach: 'named' | 'pipeline' | 'never';
  /** What the call names: the set's mandatory parameters by position, then `distinguishing`. */
  parameters: Parameter[];
  /** Optional parameters without which PowerShell would pick another set, or none. */
  distinguishing: Parameter[];
  /** With `reach: 'pipeline'`, the parameter that the input binds to. */
  piped?: Parameter;
  /** `Move-Parcel -Id <int> -Destination <string>`. Every parameter is named, since positions can pick other sets. */
  text: string;
  /** Why the call is more than the mandatory parameters; empty when it is not. */
  note: Sentence;
}

// The search is exponential at worst. Real commands need a handful of steps.
const MOST_STEPS = 500;

const isSwitch = ({ type }: Parameter): boolean => type === 'switch';

/** Among parameters that would all select a set, a reader expects the one that the set is named after. */
function penaltyOf(parameter: Parameter, set: ParameterSet): number {
  const [name, setName] = [fold(parameter.name), fold(set.name)];
  // Each drawback outweighs all that follow it.
  const drawbacks = [
    parameter.hidden || parameter.obsolete,
    !setName.endsWith(name) && !name.endsWith(setName),
    membershipIn(parameter, set.name)?.position === undefined,
    !isSwitch(parameter),
  ];
  return drawbacks.reduce((sum, holds) => sum * 2 + Number(holds), 0);
}

/** The fewest of `optional` that, beside `needed`, leave `set` as the only contender. */
function findDistinguishing(
  command: Command,
  set: ParameterSet,
  needed: Parameter[],
  optional: Parameter[],
): Parameter[] | undefined {
  const competingSet = (extra: Parameter[]): ParameterSet | undefined =>
    candidateSets(command, [...needed, ...extra]).find((other) => other !== set);
  if (!competingSet([])) return [];
  // Parameters with the same memberships are interchangeable here.
  const byMemberships = Map.groupBy(
    optional.toSorted((a, b) => penaltyOf(a, set) - penaltyOf(b, set)),
    ({ sets }) => JSON.stringify(sets.map(({ name, mandatory }) => [name, mandatory])),
  );
  const useful = [...byMemberships.values()].flatMap((group) => group.slice(0, 1));
  // Breadth first, so the first answer is the shortest.
  const queue: Parameter[][] = [[]];
  for (const extra of queue) {
    const competitor = competingSet(extra);
    if (!competitor) return extra;
    if (queue.length > MOST_STEPS) continue;
    for (const parameter of useful) if (!membershipIn(parameter, competitor.name)) queue.push([...extra, parameter]);
  }
  return competingSet(useful) ? undefined : useful;
}

/** A parameter that selects `set` when input is piped to it, because no other possible set takes piped input. */
function pipedSelector(command: Command, set: ParameterSet, needed: Parameter[]): Parameter | undefined {
  const pipes = (parameter: Parameter, name: string): boolean => takesPipeline(membershipIn(parameter, name));
  return command.parameters.find((parameter) => {
    if (!pipes(parameter, set.name)) return false;
    const named = needed.filter((other) => other !== parameter);
    const unbound = command.parameters.filter((other) => !named.includes(other));
    return possibleSets(command, named).every(
      (other) => other === set || !unbound.some((candidate) => pipes(candidate, other.name)),
    );
  });
}

const callText = (name: string, parameters: Parameter[]): string =>
  [
    name,
    ...parameters.map((parameter) =>
      isSwitch(parameter) ? `-${parameter.name}` : `-${parameter.name} <${parameter.type}>`,
    ),
  ].join(' ');

function shortestCall(command: Command, set: ParameterSet): ShortestCall {
  const position = (parameter: Parameter): number => membershipIn(parameter, set.name)?.position ?? AFTER_ALL_POSITIONS;
  const needed = missingIn(command, set.name, []).sort((a, b) => position(a) - position(b));
  const optional = command.parameters.filter((parameter) => membershipIn(parameter, set.name)?.mandatory === false);
  const distinguishing = findDistinguishing(command, set, needed, optional);
  if (distinguishing) {
    const parameters = [...needed, ...distinguishing];
    const names = distinguishing.map(({ name }) => `-${name}`);
    const verb = names.length === 1 ? 'is optional, but selects' : 'are optional, but select';
    const note = names.length > 0 ? [...codeSeries(names, 'and'), ` ${verb} this set.`] : [];
    return { set, reach: 'named', parameters, distinguishing, text: callText(command.name, parameters), note };
  }
  const piped = pipedSelector(command, set, needed);
  if (piped) {
    const parameters = needed.filter((parameter) => parameter !== piped);
    const input = membershipIn(piped, set.name)?.byValue ? piped.type : `object with ${piped.name}`;
    const text = `<${input}> | ${callText(command.name, parameters)}`;
    const note = ['Only input piped to ', code(`-${piped.name}`), ' selects this set.'];
    return { set, reach: 'pipeline', parameters, distinguishing: [], piped, text, note };
  }
  const competitors = candidateSets(command, needed).filter((other) => other !== set);
  const labels = series(
    competitors.map(({ name }) => setLabel(name)),
    'and',
  );
  const note = [
    competitors[0]?.default
      ? `Naming parameters cannot select this set: PowerShell picks the default, ${labels}.`
      : `Naming parameters cannot select this set: PowerShell cannot tell it from ${labels}.`,
  ];
  return { set, reach: 'never', parameters: needed, distinguishing: [], text: callText(command.name, needed), note };
}

/** The shortest call that PowerShell resolves to each set. Pass a provider command through `inProvider` first. */
export const shortestCalls = (command: Command): ShortestCall[] =>
  command.parameterSets.map((set) => shortestCall(command, set));
