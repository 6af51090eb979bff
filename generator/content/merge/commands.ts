import { isDeepStrictEqual } from 'node:util';
import type { Availability, Part, Presence, Variant } from '../../core/model/availability.ts';
import { variantSchema } from '../../core/model/availability.ts';
import type { CommandEntry, ParameterSet } from '../../core/model/entry.ts';
import type { HelpFormat } from '../../core/model/help.ts';
import { byName, compareNames, fold } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { formatMarkdown } from '../../core/prose/markdown-writer.ts';
import { parseProse, plainWords } from '../../core/prose/tree.ts';

/** What one machine has. */
export type On<Item> = [machine: string, item: Item];

const machinesIn = (copies: On<unknown>[]): string[] => [...new Set(copies.map(([machine]) => machine))];
const firstOf = <Item>(copies: On<Item>[]): Item => (copies[0] as On<Item>)[1];

/** The members of each machine's list, those with one key together, in the order in which they first come. */
export function gather<Whole, Item>(
  copies: On<Whole>[],
  itemsOf: (whole: Whole) => Item[],
  keyOf: (item: Item) => string,
): On<Item>[][] {
  const all = copies.flatMap(([machine, whole]) => itemsOf(whole).map((item): On<Item> => [machine, item]));
  return [...Map.groupBy(all, ([, item]) => keyOf(item)).values()];
}

const nameKey = ({ name }: { name: string }): string => fold(name);

/** Each distinct form with its machines; none if there is only one. */
function formsOf<Form extends object>(copies: On<Form>[]): (Form & { on: string[] })[] {
  const forms = [...Map.groupBy(copies, ([, form]) => JSON.stringify(form)).values()];
  return forms.length < 2 ? [] : forms.map((alike) => ({ ...firstOf(alike), on: machinesIn(alike) }));
}

/** Notes the differences of one entry while its copies are joined. */
export class Differences {
  readonly #found: Availability;

  constructor(presence: Presence) {
    this.#found = { ...presence, parts: [], variants: [], sets: [] };
  }

  get availability(): Availability | undefined {
    const { on, ...lists } = this.#found;
    // Copies are joined with the one that has help in front, which must not show in the marks.
    for (const found of [...lists.parts, ...lists.variants, ...lists.sets]) {
      found.on.sort((a, b) => on.indexOf(a) - on.indexOf(b));
    }
    return Object.values(lists).some(({ length }) => length > 0) ? this.#found : undefined;
  }

  /** Like `gather`, and notes the members that some of `copies` lack. */
  union<Whole, Item extends string | { name: string }>(
    copies: On<Whole>[],
    itemsOf: (whole: Whole) => Item[],
    kind: Part['kind'],
    parameter = '',
    keyOf: (name: string) => string = fold,
  ): On<Item>[][] {
    const nameOf = (item: Item): string => (typeof item === 'string' ? item : item.name);
    const groups = gather(copies, itemsOf, (item) => keyOf(nameOf(item)));
    for (const group of groups) {
      const on = machinesIn(group);
      if (on.length < copies.length) this.#found.parts.push({ kind, parameter, name: nameOf(firstOf(group)), on });
    }
    return groups;
  }

  noteSet(copies: On<ParameterSet>[]): void {
    this.#found.sets.push(...formsOf(copies));
  }

  /** Binding is compared in `sharedSets` alone, as a set that a machine lacks is told by itself. */
  noteParameter(copies: On<Parameter>[], sharedSets: (name: string) => boolean): void {
    // Help's word for a default tells which machine had help, and nothing of the command.
    const isFromCode = copies.every(([, { defaultSource }]) => defaultSource !== 'help');
    const comparable = copies.map(([machine, parameter]): On<Omit<Variant, 'on'>> => {
      const { on, ...facts } = variantSchema.parse({
        ...parameter,
        name: firstOf(copies).name,
        default: isFromCode ? parameter.default : undefined,
        sets: parameter.sets.filter(({ name }) => sharedSets(name)).sort(byName),
        anyValue: !isRestricted(parameter),
      });
      return [machine, facts];
    });
    this.#found.variants.push(...formsOf(comparable));
  }
}

const isRestricted = ({ values, valuesSource }: Parameter): boolean => valuesSource !== undefined || values.length > 0;

export function mergeParameter(
  copies: On<Parameter>[],
  differences: Differences,
  sharedSets: (name: string) => boolean,
): Parameter {
  const first = firstOf(copies);
  differences.noteParameter(copies, sharedSets);
  const restricted = copies.filter(([, parameter]) => isRestricted(parameter));
  const asCompared = first.valuesCaseSensitive ? String : fold;
  const values = differences.union(restricted, (one) => one.values, 'value', first.name, asCompared).map(firstOf);
  return {
    ...first,
    aliases: differences.union(copies, ({ aliases }) => aliases, 'alias', first.name).map(firstOf),
    // The longest binds on every machine.
    shortest: copies.map(([, { shortest }]) => shortest).sort((a, b) => b.length - a.length)[0] ?? '',
    values,
    valuesSource: restricted[0]?.[1].valuesSource,
    suggestions: gather(copies, ({ suggestions }) => suggestions, String).map(firstOf),
    sets: gather(
      copies,
      ({ sets }) => sets,
      ({ name }) => name,
    ).map(firstOf),
  };
}

/** The page shows a line that some machine really prints: the one with the most in it. */
const fullest = (copies: On<ParameterSet>[]): ParameterSet =>
  firstOf(copies.toSorted(([, a], [, b]) => b.syntax.length - a.syntax.length));

function joinSets(groups: On<ParameterSet>[][]): ParameterSet[] {
  const preferred = groups.find((group) => firstOf(group).default);
  return groups.map((group) => ({ ...fullest(group), default: group === preferred }));
}

/** A machine whose providers all agree lists none, so it adds nothing here. */
function providersOf(copies: On<Parameter>[], commands: Map<string, CommandEntry>, all: string[]): string[] {
  const having = copies.flatMap(([machine, { providers }]) =>
    providers.length > 0 ? providers : (commands.get(machine)?.providers ?? []).map(({ name }) => name),
  );
  const found = all.filter((name) => having.includes(name));
  return found.length < all.length ? found : [];
}

/** An entry has one format for all its prose. */
function inFormat(text: string, from: HelpFormat, to: HelpFormat): string {
  if (from === to) return text;
  return to === 'text' ? plainWords(text, from) : formatMarkdown(parseProse(text, from)).trimEnd();
}

/** One command from its copies. Help is that of the first machine that has any. */
export function mergeCommand(given: On<CommandEntry>[], presence: Presence): CommandEntry {
  const copies = given.toSorted(([, a], [, b]) => +!a.helpSource - +!b.helpSource);
  const first = firstOf(copies);
  const differences = new Differences(presence);
  if (copies.every(([, copy]) => isDeepStrictEqual(copy, first))) {
    return { ...first, availability: differences.availability };
  }

  const commands = new Map(copies);
  const aliases = differences.union(copies, (one) => one.aliases, 'alias').map(firstOf);
  const sets = differences.union(copies, (one) => one.parameterSets, 'set', '', String);
  for (const group of sets) differences.noteSet(group);
  const providers = gather(copies, (one) => one.providers, nameKey).map((group) => ({
    name: firstOf(group).name,
    parameterSets: joinSets(gather(group, (one) => one.parameterSets, nameKey)),
  }));
  const withProviders = copies.filter(([, one]) => one.providers.length > 0);
  differences.union(withProviders, (one) => one.providers, 'provider');
  const providerNames = providers.map(({ name }) => name);

  const parameters = differences
    .union(copies, (one) => one.parameters, 'parameter')
    .map((group) => {
      const owners = machinesIn(group).map((machine) => commands.get(machine) as CommandEntry);
      const isShared = (set: string): boolean =>
        owners.every(({ parameterSets }) => parameterSets.some(({ name }) => name === set));
      const merged = mergeParameter(group, differences, isShared);
      const format = owners[0]?.helpFormat ?? first.helpFormat;
      const isHelp = merged.description !== merged.helpMessage;
      return {
        ...merged,
        description: isHelp ? inFormat(merged.description, format, first.helpFormat) : merged.description,
        providers: providersOf(group, commands, providerNames),
      };
    });
  return {
    ...first,
    aliases: aliases.sort(compareNames),
    dynamicParameters: copies.some(([, one]) => one.dynamicParameters),
    parameterSets: joinSets(sets),
    providers,
    parameters,
    outputTypes: gather(
      copies,
      (one) => one.outputTypes,
      ({ type }) => fold(type),
    ).map(firstOf),
    availability: differences.availability,
  };
}
