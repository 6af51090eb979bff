import { isDeepStrictEqual } from 'node:util';
import type { Availability, Part, Presence, Variant } from '../../core/model/availability.ts';
import { variantSchema } from '../../core/model/availability.ts';
import type { CommandEntry, ParameterSet } from '../../core/model/entry.ts';
import type { HelpFormat } from '../../core/model/help.ts';
import { byName, compareNames, fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { formatMarkdown } from '../../core/prose/markdown-writer.ts';
import { parseProse, plainWords } from '../../core/prose/tree.ts';

/** One machine's copy of an item, with the label of that machine. */
export type OnMachine<Item> = [machine: string, item: Item];

/** The item of the first of these copies, if there is one. */
export const firstItemOf = <Item>(copies: OnMachine<Item>[]): Item | undefined => copies.map(([, item]) => item)[0];

const machinesIn = (copies: OnMachine<unknown>[]): string[] => [...new Set(copies.map(([machine]) => machine))];
const firstOf = <Item>(copies: OnMachine<Item>[]): Item => firstItemOf(copies) as Item;

/** Collects the items of each machine's list, and groups them by key. Groups are in order of first appearance. */
export function groupAcrossMachines<Whole, Item>(
  copies: OnMachine<Whole>[],
  itemsOf: (whole: Whole) => Item[],
  keyOf: (item: Item) => string,
): OnMachine<Item>[][] {
  const all = copies.flatMap(([machine, whole]) => itemsOf(whole).map((item): OnMachine<Item> => [machine, item]));
  return [...Map.groupBy(all, ([, item]) => keyOf(item)).values()];
}

const nameKey = ({ name }: { name: string }): string => fold(name);

/** The distinct variants of an item, each with the machines that have it. Empty if all machines agree. */
function variantsOf<Form extends object>(copies: OnMachine<Form>[]): (Form & { on: string[] })[] {
  const variants = [...Map.groupBy(copies, ([, form]) => JSON.stringify(form)).values()];
  return variants.length < 2 ? [] : variants.map((group) => ({ ...firstOf(group), on: machinesIn(group) }));
}

/** Records how the machines' copies of one entry differ, while those copies are merged. */
export class Differences {
  readonly #found: Availability;

  constructor(presence: Presence) {
    this.#found = { ...presence, parts: [], variants: [], sets: [] };
  }

  get availability(): Availability | undefined {
    const { on, ...lists } = this.#found;
    // Merging moves the copies that have help to the front. Restore the machines' usual order for display.
    for (const found of [...lists.parts, ...lists.variants, ...lists.sets]) {
      found.on.sort((a, b) => on.indexOf(a) - on.indexOf(b));
    }
    return Object.values(lists).some(({ length }) => length > 0) ? this.#found : undefined;
  }

  /** Like `groupAcrossMachines`, and also records each item that some of the machines lack. */
  union<Whole, Item extends string | { name: string }>(
    copies: OnMachine<Whole>[],
    itemsOf: (whole: Whole) => Item[],
    kind: Part['kind'],
    parameter = '',
    keyOf: (name: string) => string = fold,
  ): OnMachine<Item>[][] {
    const nameOf = (item: Item): string => (typeof item === 'string' ? item : item.name);
    const groups = groupAcrossMachines(copies, itemsOf, (item) => keyOf(nameOf(item)));
    for (const group of groups) {
      const on = machinesIn(group);
      if (on.length < copies.length) this.#found.parts.push({ kind, parameter, name: nameOf(firstOf(group)), on });
    }
    return groups;
  }

  compareSets(copies: OnMachine<ParameterSet>[]): void {
    this.#found.sets.push(...variantsOf(copies));
  }

  /** Binding is compared only in the sets that all machines share, because a missing set is recorded separately. */
  compareParameters(copies: OnMachine<Parameter>[], isSharedSet: (name: string) => boolean): void {
    // A default that comes from help shows only which machine had help, so it is not compared.
    const isFromCode = copies.every(([, { defaultSource }]) => defaultSource !== 'help');
    const comparable = copies.map(([machine, parameter]): OnMachine<Omit<Variant, 'on'>> => {
      const { on, ...facts } = variantSchema.parse({
        ...parameter,
        name: firstOf(copies).name,
        default: isFromCode ? parameter.default : undefined,
        sets: parameter.sets.filter(({ name }) => isSharedSet(name)).sort(byName),
        anyValue: !isRestricted(parameter),
      });
      return [machine, facts];
    });
    this.#found.variants.push(...variantsOf(comparable));
  }
}

const isRestricted = ({ values, valuesSource }: Parameter): boolean => valuesSource !== undefined || values.length > 0;

export function mergeParameter(
  copies: OnMachine<Parameter>[],
  differences: Differences,
  isSharedSet: (name: string) => boolean,
): Parameter {
  const first = firstOf(copies);
  differences.compareParameters(copies, isSharedSet);
  const restricted = copies.filter(([, parameter]) => isRestricted(parameter));
  const keyOfValue = first.valuesCaseSensitive ? String : fold;
  const values = differences
    .union(restricted, (parameter) => parameter.values, 'value', first.name, keyOfValue)
    .map(firstOf);
  return {
    ...first,
    aliases: differences.union(copies, ({ aliases }) => aliases, 'alias', first.name).map(firstOf),
    // The longest of the shortest prefixes is unambiguous on every machine.
    shortest: copies.map(([, { shortest }]) => shortest).sort((a, b) => b.length - a.length)[0] ?? '',
    values,
    valuesSource: firstItemOf(restricted)?.valuesSource,
    suggestions: groupAcrossMachines(copies, ({ suggestions }) => suggestions, String).map(firstOf),
    sets: groupAcrossMachines(
      copies,
      ({ sets }) => sets,
      ({ name }) => name,
    ).map(firstOf),
  };
}

/**
 * The set with the longest syntax. Syntax is not merged, so that the page shows a line that some machine really prints.
 */
const withLongestSyntax = (copies: OnMachine<ParameterSet>[]): ParameterSet =>
  firstOf(copies.toSorted(([, a], [, b]) => b.syntax.length - a.syntax.length));

function mergeSets(groups: OnMachine<ParameterSet>[][]): ParameterSet[] {
  const preferred = groups.find((group) => firstOf(group).default);
  return groups.map((group) => ({ ...withLongestSyntax(group), default: group === preferred }));
}

/**
 * The providers that have a parameter on any machine; empty if all do. A machine whose providers all agree lists none.
 */
function providersOf(copies: OnMachine<Parameter>[], commands: Map<string, CommandEntry>, all: string[]): string[] {
  const providerNames = copies.flatMap(([machine, { providers }]) =>
    providers.length > 0 ? providers : (commands.get(machine)?.providers ?? []).map(({ name }) => name),
  );
  const found = all.filter((name) => providerNames.includes(name));
  return found.length < all.length ? found : [];
}

/** Converts prose from another machine's help, since an entry has one format for all its prose. */
function convertProse(text: string, from: HelpFormat, to: HelpFormat): string {
  if (from === to) return text;
  return to === 'text' ? plainWords(text, from) : formatMarkdown(parseProse(text, from)).trimEnd();
}

/** Merges the machines' copies of a command. Help comes from the first machine that has any. */
export function mergeCommand(given: OnMachine<CommandEntry>[], presence: Presence): CommandEntry {
  const copies = given.toSorted(([, a], [, b]) => Number(!a.helpSource) - Number(!b.helpSource));
  const first = firstOf(copies);
  const differences = new Differences(presence);
  if (copies.every(([, copy]) => isDeepStrictEqual(copy, first))) {
    return { ...first, availability: differences.availability };
  }

  const commands = new Map(copies);
  const aliases = differences.union(copies, (command) => command.aliases, 'alias').map(firstOf);
  const sets = differences.union(copies, (command) => command.parameterSets, 'set', '', String);
  for (const group of sets) differences.compareSets(group);
  const providers = groupAcrossMachines(copies, (command) => command.providers, nameKey).map((group) => ({
    name: firstOf(group).name,
    parameterSets: mergeSets(groupAcrossMachines(group, (command) => command.parameterSets, nameKey)),
  }));
  const withProviders = copies.filter(([, command]) => command.providers.length > 0);
  differences.union(withProviders, (command) => command.providers, 'provider');
  const providerNames = providers.map(({ name }) => name);

  const parameters = differences
    .union(copies, (command) => command.parameters, 'parameter')
    .map((group) => {
      const owners = machinesIn(group).map((machine) => commands.get(machine) as CommandEntry);
      const isShared = (set: string): boolean =>
        owners.every(({ parameterSets }) => parameterSets.some(({ name }) => name === set));
      const merged = mergeParameter(group, differences, isShared);
      const format = owners[0]?.helpFormat ?? first.helpFormat;
      const isHelp = merged.description !== merged.helpMessage;
      return {
        ...merged,
        description: isHelp ? convertProse(merged.description, format, first.helpFormat) : merged.description,
        providers: providersOf(group, commands, providerNames),
      };
    });
  return {
    ...first,
    aliases: aliases.sort(compareNames),
    dynamicParameters: copies.some(([, command]) => command.dynamicParameters),
    parameterSets: mergeSets(sets),
    providers,
    parameters,
    outputTypes: groupAcrossMachines(
      copies,
      (command) => command.outputTypes,
      ({ type }) => fold(type),
    ).map(firstOf),
    availability: differences.availability,
  };
}
