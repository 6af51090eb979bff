import type { CommandEntry, OutputType } from '../model/entry.ts';
import { fold, sameName, verbAndNoun } from '../model/names.ts';
import { collectionElement, isListType, parseTypeName } from '../model/type-name.ts';
import { shortTypeKey, typeKey, withoutNamespace } from '../model/type-notes.ts';
import type { PipelineSignature } from './pipeline-binder.ts';
import { takesPipeline } from './pipeline-input.ts';
import { isDataSource } from './pipeline-score.ts';
import type { DeclaredOutput, PipelineParameter } from './pipeline-types.ts';
import { isCatchAll, itemType } from './pipeline-types.ts';
import { inProvider } from './sets.ts';

/** The types that the pipeline unrolls although they are no lists, by `typeKey`, each with the type of its items. */
const UNROLLED_TYPES = new Map([
  ['data.datatable', 'System.Data.DataRow'],
  ['data.dataview', 'System.Data.DataRowView'],
]);

/** The type of the objects that the next command receives. A list is unrolled once, so its items stay as they are. */
const pipedType = (type: string): string => UNROLLED_TYPES.get(typeKey(type)) ?? itemType(type);

function genericKindOf(type: string): PipelineParameter['generic'] {
  if (collectionElement(type) === undefined) return undefined;
  const name = withoutNamespace(parseTypeName(type).name);
  if (name === 'HashSet') return 'set';
  return name.startsWith('I') ? 'interface' : 'list';
}

/** What the binder needs to know of a command that takes pipeline input. */
export function pipelineSignatureOf(entry: CommandEntry): PipelineSignature | undefined {
  const { parameterSets, parameters } = inProvider(entry);
  if (!parameters.some(({ sets }) => sets.some(takesPipeline))) return undefined;
  const bitOf = new Map(parameterSets.map(({ name }, at) => [name, 1 << at]));
  const maskOf = (sets: { name: string }[]): number => sets.reduce((all, { name }) => all | (bitOf.get(name) ?? 0), 0);
  const inlets = parameters.flatMap(
    ({ name, aliases, type, fullType, psTypeName, transformed, sets }): PipelineParameter[] => {
      if (!sets.some((set) => set.mandatory || takesPipeline(set))) return [];
      const declared = fullType || type;
      const byName = maskOf(sets.filter((set) => set.byPropertyName));
      return [
        {
          name,
          aliases: byName && aliases.length > 0 ? aliases : undefined,
          type: itemType(psTypeName ?? declared),
          list: isListType(declared) || undefined,
          generic: psTypeName === undefined ? genericKindOf(declared) : undefined,
          labelled: psTypeName !== undefined || undefined,
          transformed: transformed || undefined,
          listed: entry.listedInEverySet?.includes(name) || undefined,
          sets: maskOf(sets),
          mandatory: maskOf(sets.filter((set) => set.mandatory)),
          byValue: maskOf(sets.filter((set) => set.byValue)),
          byName,
        },
      ];
    },
  );
  return { sets: maskOf(parameterSets), defaultSet: maskOf(parameterSets.filter((set) => set.default)), inlets };
}

/** A command's output types, the likeliest first. Help is trusted only where the code declares no specific type. */
export function declaredOutputsOf({ name, outputTypes, outputs, parameterSets }: CommandEntry): DeclaredOutput[] {
  const defaultSet = parameterSets.find((set) => set.default)?.name;
  const noun = fold(verbAndNoun(name).noun);
  const byLikelihood = (a: OutputType, b: OutputType): number => {
    const isVague = ({ type, fullType = type }: OutputType): boolean => isCatchAll(fullType);
    const isOfOtherSet = ({ sets }: OutputType): boolean =>
      !!defaultSet && sets.length > 0 && !sets.includes(defaultSet);
    const differsFromNoun = ({ type }: OutputType): boolean => shortTypeKey(itemType(type)) !== noun;
    const decisive = [isVague, isOfOtherSet, differsFromNoun].find((drawback) => drawback(a) !== drawback(b));
    return decisive ? Number(decisive(a)) - Number(decisive(b)) : 0;
  };
  const declared = outputTypes
    .toSorted(byLikelihood)
    .map(({ type, fullType = type, assignableTo, withoutProvider }): DeclaredOutput => {
      const item = pipedType(fullType);
      // `assignableTo` of a generic collection describes the collection, not its items.
      const isItem = item === parseTypeName(fullType).item && assignableTo.length > 0;
      return { type: item, assignableTo: isItem ? assignableTo : undefined, withoutProvider };
    });
  const documented = declared.every(({ type }) => isCatchAll(type))
    ? outputs.filter(({ type }) => /^[\w.+#]+(\[\])?$/.test(type) && !/^none$/i.test(type))
    : [];
  // When help lists several types for a command that performs an action, each applies only to some rare case.
  const trusted = documented.length === 1 || isDataSource(name) ? documented : [];
  const all = [...trusted.map(({ type }): DeclaredOutput => ({ type: pipedType(type) })), ...declared];
  return [...Map.groupBy(all, ({ type }) => typeKey(type)).values()]
    .map((sameType) => sameType.at(-1) as DeclaredOutput)
    .filter(({ type }) => typeKey(type) !== 'void')
    .sort((a, b) => Number(isCatchAll(a.type)) - Number(isCatchAll(b.type)));
}

/** What a command takes from the pipeline (`intake`) and writes to it (`yields`), as the search data names them. */
export interface PipelineFacts {
  intake?: PipelineSignature;
  yields?: DeclaredOutput[];
  /** The command outputs nothing without -PassThru. */
  passThru?: boolean;
  examplePipes?: CommandEntry['examplePipes'];
}

export function pipelineFactsOf(entry: CommandEntry): PipelineFacts {
  const yields = declaredOutputsOf(entry);
  const hasPassThru = entry.parameters.some(({ name, type }) => sameName(name, 'PassThru') && type === 'switch');
  return {
    intake: pipelineSignatureOf(entry),
    yields: yields.length > 0 ? yields : undefined,
    passThru: (hasPassThru && !isDataSource(entry.name)) || undefined,
    examplePipes: entry.examplePipes.length > 0 ? entry.examplePipes : undefined,
  };
}

/** The parameter types that may have a page of their own, each with the names of the parameters of that type. */
export function parametersByType({ parameters }: CommandEntry): [type: string, ...parameters: string[]][] | undefined {
  const byType = Map.groupBy(parameters, ({ psTypeName, fullType }) => itemType(psTypeName ?? fullType));
  const uses = [...byType].filter(([type]) => type && !type.startsWith('System.'));
  return uses.length > 0 ? uses.map(([type, all]) => [type, ...all.map(({ name }) => name)]) : undefined;
}
