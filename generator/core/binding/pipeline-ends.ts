import type { CommandEntry, OutputType } from '../model/entry.ts';
import { fold, sameName, verbAndNoun } from '../model/names.ts';
import { isListType, parseTypeName } from '../model/type-name.ts';
import { shortTypeKey, typeKey } from '../model/type-notes.ts';
import type { Intake } from './pipeline-binder.ts';
import { takesPipeline } from './pipeline-binding.ts';
import type { Inlet, Yield } from './pipeline-types.ts';
import { isCatchAll, itemType } from './pipeline-types.ts';
import { isSource } from './pipeline-worth.ts';
import { inProvider } from './sets.ts';

/** What the binder needs to know of a command that takes pipeline input. */
export function intakeOf(entry: CommandEntry): Intake | undefined {
  const { parameterSets, parameters } = inProvider(entry);
  if (!parameters.some(({ sets }) => sets.some(takesPipeline))) return undefined;
  const bitOf = new Map(parameterSets.map(({ name }, at) => [name, 1 << at]));
  const bits = (sets: { name: string }[]): number => sets.reduce((all, { name }) => all | (bitOf.get(name) ?? 0), 0);
  const inlets = parameters.flatMap(({ name, aliases, type, fullType, psTypeName, transformed, sets }): Inlet[] => {
    if (!sets.some((set) => set.mandatory || takesPipeline(set))) return [];
    const declared = fullType || type;
    const byName = bits(sets.filter((set) => set.byPropertyName));
    return [
      {
        name,
        aliases: byName && aliases.length > 0 ? aliases : undefined,
        type: itemType(psTypeName ?? declared),
        list: isListType(declared) || undefined,
        labelled: psTypeName !== undefined || undefined,
        transformed: transformed || undefined,
        listed: entry.listedInEverySet?.includes(name) || undefined,
        sets: bits(sets),
        mandatory: bits(sets.filter((set) => set.mandatory)),
        byValue: bits(sets.filter((set) => set.byValue)),
        byName,
      },
    ];
  });
  return { sets: bits(parameterSets), defaultSet: bits(parameterSets.filter((set) => set.default)), inlets };
}

/** The types that a command gives, the likeliest first. Help is believed only where the code names no type of its own. */
export function yieldsOf({ name, outputTypes, outputs, parameterSets }: CommandEntry): Yield[] {
  const usual = parameterSets.find((set) => set.default)?.name;
  const noun = fold(verbAndNoun(name).noun);
  const rankOf = ({ type, fullType = type, sets }: OutputType): number =>
    (isCatchAll(fullType) ? 4 : 0) +
    (usual && sets.length > 0 && !sets.includes(usual) ? 2 : 0) +
    (shortTypeKey(itemType(type)) === noun ? 0 : 1);
  const declared = outputTypes
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ type, fullType = type, assignableTo, withoutProvider }): Yield => {
      const item = itemType(fullType);
      // The bases of a list are not those of its items.
      const isItem = item === parseTypeName(fullType).item && assignableTo.length > 0;
      return { type: item, assignableTo: isItem ? assignableTo : undefined, withoutProvider };
    });
  const told = declared.every(({ type }) => isCatchAll(type))
    ? outputs.filter(({ type }) => /^[\w.+#]+(\[\])?$/.test(type) && !/^none$/i.test(type))
    : [];
  // Where help lists many for a command that acts, each is for some rare case.
  const believed = told.length === 1 || isSource(name) ? told : [];
  const all = [...believed.map(({ type }): Yield => ({ type: itemType(type) })), ...declared];
  return [...Map.groupBy(all, ({ type }) => typeKey(type)).values()]
    .map((alike) => alike.at(-1) as Yield)
    .filter(({ type }) => typeKey(type) !== 'void')
    .sort((a, b) => +isCatchAll(a.type) - +isCatchAll(b.type));
}

/** A command's two ends. */
export interface Ends {
  intake?: Intake;
  yields?: Yield[];
  /** It gives nothing without -PassThru. */
  passThru?: boolean;
  examplePipes?: CommandEntry['examplePipes'];
}

export function endsOf(entry: CommandEntry): Ends {
  const yields = yieldsOf(entry);
  const isAskedFor = entry.parameters.some(({ name, type }) => sameName(name, 'PassThru') && type === 'switch');
  return {
    intake: intakeOf(entry),
    yields: yields.length > 0 ? yields : undefined,
    passThru: (isAskedFor && !isSource(entry.name)) || undefined,
    examplePipes: entry.examplePipes.length > 0 ? entry.examplePipes : undefined,
  };
}

/** The types of its parameters that may have a page, each with the names of those parameters. */
export function usesOf({ parameters }: CommandEntry): [type: string, ...parameters: string[]][] | undefined {
  const byType = Map.groupBy(parameters, ({ psTypeName, fullType }) => itemType(psTypeName ?? fullType));
  const uses = [...byType].filter(([type]) => type && !type.startsWith('System.'));
  return uses.length > 0 ? uses.map(([type, all]) => [type, ...all.map(({ name }) => name)]) : undefined;
}
