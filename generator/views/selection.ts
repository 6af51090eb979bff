import {
  type ColumnKey,
  commonRows,
  type ParameterRow,
  parameterRows,
  viewRows,
} from '../core/binding/parameter-table.ts';
import { inProvider } from '../core/binding/sets.ts';
import type { CommandEntry, Entry, ParameterSet } from '../core/model/entry.ts';
import { sameName } from '../core/model/names.ts';
import type { Parameter } from '../core/model/parameter.ts';
import { AtlasError } from '../core/model/problems.ts';
import { series } from '../core/model/wording.ts';
import type { Prose } from '../core/prose/tree.ts';
import { lineText, plainWords } from '../core/prose/tree.ts';
import type { PageContext } from './catalog.ts';
import { emptyCatalog } from './catalog.ts';
import type { ExampleView } from './command.ts';
import { exampleView } from './command.ts';
import { parameterView } from './parameter.ts';
import { proseView } from './prose.ts';

export interface ShowOptions {
  syntax?: boolean;
  mandatory?: boolean;
  parameter?: string;
  values?: boolean;
  examples?: boolean;
  provider?: string;
  sort?: ColumnKey;
  descending?: boolean;
  common?: boolean;
  json?: boolean;
}

/** The parameter sets and rows of a command that the options of `show` select. */
export interface Selection {
  /** The command with the parameters that it has in the chosen provider. */
  entry: CommandEntry;
  /** The chosen provider. Absent unless the command's parameters depend on the provider. */
  provider?: string;
  sets: { set: ParameterSet; rows: ParameterRow[] }[];
}

function providerOf({ name, providers }: CommandEntry, typed: string | undefined): string | undefined {
  const names = providers.map((provider) => provider.name);
  if (typed === undefined || names.length === 0) return names[0];
  const found = names.find((provider) => sameName(provider, typed.replace(/:$/, '')));
  if (found) return found;
  throw new AtlasError(`The snapshot has no provider "${typed}" for ${name}. Use ${series(names, 'or')}.`);
}

export function selectParameters(
  command: CommandEntry,
  commonParameters: Parameter[],
  options: ShowOptions,
): Selection {
  const provider = providerOf(command, options.provider);
  const entry = inProvider(command, provider);
  const common = commonRows(entry, commonParameters);
  const { parameter: filter, mandatory, descending } = options;
  // `--parameter Path` asks for -Path, and not for -LiteralPath too.
  const exactMatch = [...entry.parameters, ...common.map(({ parameter }) => parameter)].find(({ name, aliases }) =>
    [name, ...aliases].some((spelling) => sameName(spelling, filter?.replace(/^-/, '') ?? '')),
  );
  const sort = options.sort ?? (descending ? 'name' : undefined);
  const view = {
    filter,
    mandatory,
    sort,
    descending,
    hidden: true,
    common: options.common || exactMatch !== undefined,
  };
  const sets = entry.parameterSets
    .map((set) => {
      const rows = viewRows([...parameterRows(entry, set.name), ...common], view);
      return { set, rows: exactMatch ? rows.filter(({ parameter }) => parameter === exactMatch) : rows };
    })
    .filter(({ rows }) => filter === undefined || rows.length > 0);
  return { entry, provider, sets };
}

export const hasValues = ({ values, suggestions, valuesSource }: Parameter): boolean =>
  values.length + suggestions.length > 0 || valuesSource === 'computed';

const pageOf = (entry: Entry): PageContext => ({ url: '', catalog: emptyCatalog(), entry });

export const exampleViews = (entry: CommandEntry): ExampleView[] =>
  entry.examples.map((example, index) => exampleView(example, index, entry.helpFormat, pageOf(entry)));

/**
 * Returns a cached function that gives the first sentence of a parameter's description, as the command's page shows
 * it.
 */
export function createSummaryReader(entry: CommandEntry): (row: ParameterRow) => string {
  const page = pageOf(entry);
  const summaries = new Map<Parameter, string>();
  return ({ parameter, common }) => {
    if (!summaries.has(parameter))
      summaries.set(parameter, lineText(parameterView(parameter, page, common ? undefined : entry).summary));
    return summaries.get(parameter) as string;
  };
}

/** A topic, guide or module, as `show` prints it. */
export interface TextPage {
  name: string;
  kind: Entry['kind'];
  module?: string;
  synopsis: string;
  body: Prose;
}

export const textPageOf = (entry: Entry): TextPage => ({
  name: entry.name,
  kind: entry.kind,
  module: 'module' in entry ? entry.module : undefined,
  synopsis: 'synopsis' in entry ? plainWords(entry.synopsis, entry.helpFormat) : plainWords(entry.description, 'text'),
  body: proseView(entry.body, entry.helpFormat, pageOf(entry)),
});
