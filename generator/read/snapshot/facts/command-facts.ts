import { relative } from 'node:path';
import { createBinder } from '../../../core/binding/prefixes.ts';
import { DEFAULT_PROVIDER, existsIn } from '../../../core/binding/sets.ts';
import {
  type CommandEntry,
  commandEntrySchema,
  type OutputType,
  type ParameterSet,
} from '../../../core/model/entry.ts';
import { fold } from '../../../core/model/names.ts';
import type { Parameter } from '../../../core/model/parameter.ts';
import { isInside, withForwardSlashes } from '../../../system/paths.ts';
import type { RawCommand, RawModule, RawSignature, RawType } from '../../pwsh/raw-facts.ts';
import { baseTypeNames, fullTypeName, interfaceNames, readableTypeName } from '../../pwsh/type-names.ts';
import { publishableCause } from '../privacy/anonymity.ts';
import type { AliasTable } from './aliases.ts';
import { lifecycleOf } from './lifecycle.ts';
import { describeParameter } from './parameter-facts.ts';
import { gatherParameters, providerSignatures } from './provider-facts.ts';
import { scriptFactsOf } from './script-facts.ts';

// Every other kind of command, such as a DSC configuration, is a function underneath.
const KINDS: Record<string, CommandEntry['kind']> = { Cmdlet: 'cmdlet', Filter: 'filter', ExternalScript: 'script' };

export interface CommandContext {
  module: RawModule;
  aliases: AliasTable;
  commonParameters: Parameter[];
  /** The folders to which `source.file` may be relative, in order of preference. */
  sourceRoots: string[];
  anonymise(text: string): string;
}

const setsOf = (command: string, { sets }: RawSignature): ParameterSet[] =>
  sets.map(([name, isDefault, syntax]) => ({ name, default: isDefault, syntax: `${command} ${syntax}`.trim() }));

function outputTypesOf({ outputs, sets }: RawCommand, types: RawType[]): OutputType[] {
  const described = outputs.map(([name, index, inSets]): OutputType => {
    const type = types[index];
    const isInAllSets = inSets.includes('__AllParameterSets') || sets.every(([set]) => inSets.includes(set));
    return {
      type: type ? readableTypeName(type) : name,
      fullType: type && fullTypeName(type.full),
      assignableTo: type ? [...baseTypeNames(type), ...interfaceNames(type)] : [],
      sets: isInAllSets ? [] : [...new Set(inSets)],
    };
  });
  return [...new Map(described.map((output) => [output.fullType ?? output.type, output])).values()].filter(
    ({ type }) => type,
  );
}

function sourceOf({ definition, file, location }: RawCommand, roots: string[]): CommandEntry['source'] {
  // A C# project often lies beside the module's folder, so this path may start with `..`.
  if (location && roots[0]) return { file: withForwardSlashes(relative(roots[0], location.file)), line: location.line };
  const root = file && roots.find((folder) => isInside(folder, file));
  return definition && root ? { file: withForwardSlashes(relative(root, file)), line: definition.line } : undefined;
}

/** `Get-ShopItem` with the prefix `Shop` gives `Get-Item`. */
function unprefixed(name: string, prefix: string): string | undefined {
  const nounStart = name.indexOf('-') + 1;
  return name.startsWith(prefix, nounStart)
    ? name.slice(0, nounStart) + name.slice(nounStart + prefix.length)
    : undefined;
}

function addShortestPrefixes(entry: CommandEntry, common: Parameter[]): void {
  const providerOf = (parameter: Parameter): string => parameter.providers[0] ?? DEFAULT_PROVIDER;
  for (const [provider, parameters] of Map.groupBy(entry.parameters, providerOf)) {
    const present = entry.parameters.filter((parameter) => existsIn(parameter, provider));
    const binder = createBinder(entry, present, common);
    for (const parameter of parameters) parameter.shortest = binder.shortest(parameter.name);
  }
}

/** The entry of a command, with the facts from its code. Help is added later. */
export function describeCommand(raw: RawCommand, context: CommandContext): CommandEntry {
  const { module, aliases, anonymise } = context;
  const signatures = providerSignatures(raw);
  const defaults = new Map(
    raw.definition?.parameters.map(([name, _start, _end, defaultText]) => [fold(name), defaultText]),
  );
  const entry = commandEntrySchema.parse({
    kind: KINDS[raw.kind] ?? 'function',
    name: raw.name,
    module: module.manifest.name,
    aliases: aliases.of(raw),
    advanced: raw.advanced,
    shouldProcess: raw.shouldProcess,
    confirmImpact: raw.shouldProcess ? raw.confirmImpact : undefined,
    paging: raw.paging,
    ...lifecycleOf(raw.attributes ?? []),
    unprefixedName: module.manifest.prefix ? unprefixed(raw.name, module.manifest.prefix) : undefined,
    helpUri: raw.helpUri ?? '',
    dynamicParameters: raw.dynamic,
    hiddenByAlias: aliases.hiding(raw),
    readFromSource: raw.problem && publishableCause(raw.problem, anonymise),
    source: sourceOf(raw, context.sourceRoots),
    parameterSets: setsOf(raw.name, raw),
    providers: signatures.map((signature) => ({ name: signature.name, parameterSets: setsOf(raw.name, signature) })),
    outputTypes: outputTypesOf(raw, module.types),
  });
  const { definition } = raw;
  const sourceCode = (): string =>
    (definition && module.sources[definition.source]?.text.slice(definition.head[0], definition.tail[1])) ?? '';
  if (entry.kind === 'script') {
    // A script in a module is called by its name, so its folder is not shown.
    const file = module.manifest.base ? '' : (entry.source?.file ?? '');
    entry.script = scriptFactsOf(raw, sourceCode(), file);
  }
  entry.parameters = gatherParameters(raw, signatures).map(({ raw: parameter, signature, providers }) => {
    const sets = signature.sets.map(([name]) => name);
    const [parameterName] = parameter;
    const defaultText = defaults.get(fold(parameterName));
    const described = describeParameter(parameter, { types: module.types, sets, defaultText, code: sourceCode });
    return {
      ...described,
      providers,
      completer: described.completer || raw.completed?.includes(described.name) === true,
    };
  });
  addShortestPrefixes(entry, context.commonParameters);
  return entry;
}
