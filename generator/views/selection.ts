import {
  type ColumnKey,
  commonRows,
  type ParameterRow,
  parameterRows,
  viewRows,
} from '../core/binding/parameter-table.ts';
import { inProvider } from '../core/binding/sets.ts';
import type { CommandEntry, ParameterSet } from '../core/model/entry.ts';
import { sameName } from '../core/model/names.ts';
import type { Parameter } from '../core/model/parameter.ts';
import { AtlasError } from '../core/model/problems.ts';
import { series } from '../core/model/wording.ts';

export interface ShowOptions {
  syntax?: boolean;
  mandatory?: boolean;
  parameter?: string;
  values?: boolean;
  provider?: string;
  sort?: ColumnKey;
  descending?: boolean;
  common?: boolean;
  json?: boolean;
}

/** What `show` prints of one command. */
export interface Selection {
  /** As the provider has it. */
  entry: CommandEntry;
  /** Absent unless the parameters depend on it. */
  provider?: string;
  sets: { set: ParameterSet; rows: ParameterRow[] }[];
}

function providerOf({ name, providers }: CommandEntry, typed: string | undefined): string | undefined {
  const names = providers.map((provider) => provider.name);
  if (typed === undefined || names.length === 0) return names[0];
  const found = names.find((one) => sameName(one, typed.replace(/:$/, '')));
  if (found) return found;
  throw new AtlasError(`The snapshot has no provider "${typed}" for ${name}. Use ${series(names, 'or')}.`);
}

export function select(whole: CommandEntry, commonParameters: Parameter[], options: ShowOptions): Selection {
  const provider = providerOf(whole, options.provider);
  const entry = inProvider(whole, provider);
  const common = commonRows(entry, commonParameters);
  const { parameter: filter, mandatory, descending } = options;
  // `--parameter Path` asks for -Path, and not for -LiteralPath too.
  const meant = [...entry.parameters, ...common.map(({ parameter }) => parameter)].find(({ name, aliases }) =>
    [name, ...aliases].some((one) => sameName(one, filter?.replace(/^-/, '') ?? '')),
  );
  const sort = options.sort ?? (descending ? 'name' : undefined);
  const view = { filter, mandatory, sort, descending, hidden: true, common: options.common || meant !== undefined };
  const sets = entry.parameterSets
    .map((set) => {
      const rows = viewRows([...parameterRows(entry, set.name), ...common], view);
      return { set, rows: meant ? rows.filter(({ parameter }) => parameter === meant) : rows };
    })
    .filter(({ rows }) => filter === undefined || rows.length > 0);
  return { entry, provider, sets };
}

export const hasValues = ({ values, suggestions, valuesSource }: Parameter): boolean =>
  values.length + suggestions.length > 0 || valuesSource === 'computed';
