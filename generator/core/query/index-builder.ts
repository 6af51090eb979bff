import { cellsOf } from '../binding/parameter-table.ts';
import { acceptedValues } from '../binding/rules.ts';
import type { Availability, Machine } from '../model/availability.ts';
import type { Entry } from '../model/entry.ts';
import { fold, isCommand } from '../model/names.ts';
import type { Parameter } from '../model/parameter.ts';
import { presenceOf } from '../model/presence.ts';
import { moduleFolder } from '../model/urls.ts';
import type { PlatformLimit } from './platforms.ts';
import { platformLimitOf } from './platforms.ts';
import type {
  Column,
  CommonParameter,
  PackedIndex,
  PackedPage,
  PageKind,
  ParameterNames,
  ParameterTraits,
  ValueLists,
} from './search-index.ts';

/** Each part is a JSON string, so that equal values are cheap to detect. */
type RowParts = [spelling: string, traits: string, choices: string];

/** What the index keeps of an entry, apart from its prose. */
export interface PageFacts {
  name: string;
  kind: PageKind;
  aliases: string[];
  rows: RowParts[];
  where?: PlatformLimit;
}

export type PlacedPage = PageFacts & { url: string; synopsis: string };

function traitsOf(parameter: Parameter, availability: Availability | undefined): ParameterTraits {
  const { type, position, mandatory, byValue, byPropertyName, wildcards, dynamic } = cellsOf(parameter, parameter.sets);
  const where = platformLimitOf(presenceOf(availability, 'parameter', parameter.name) ?? availability);
  return {
    type,
    fullType: parameter.fullType,
    position,
    mandatory,
    byValue,
    byPropertyName,
    wildcards,
    dynamic,
    where,
  };
}

export function pageFactsOf(entry: Entry): PageFacts {
  const { name } = entry;
  if (!isCommand(entry)) return { name, kind: entry.kind, aliases: [], rows: [] };
  const rows = entry.parameters.map(
    (parameter): RowParts => [
      JSON.stringify([parameter.name, ...parameter.aliases] satisfies ParameterNames),
      JSON.stringify(traitsOf(parameter, entry.availability)),
      JSON.stringify([acceptedValues(parameter), parameter.suggestions] satisfies ValueLists),
    ],
  );
  return { name, kind: 'command', aliases: entry.aliases, rows, where: platformLimitOf(entry.availability) };
}

class ColumnBuilder<Value> {
  readonly #positions = new Map<string, number>();
  readonly #ofRow: number[] = [];

  add(json: string): void {
    if (!this.#positions.has(json)) this.#positions.set(json, this.#positions.size);
    this.#ofRow.push(this.#positions.get(json) as number);
  }

  build(): Column<Value> {
    return { distinct: [...this.#positions.keys()].map((json) => JSON.parse(json)), ofRow: this.#ofRow };
  }
}

/** Takes modules one at a time, so that only their distinct values stay in memory. */
export class IndexBuilder {
  readonly #modules: PackedIndex['modules'] = [];
  readonly #otherAliases: { name: string; target: string }[] = [];
  readonly #spellings = new ColumnBuilder<ParameterNames>();
  readonly #traits = new ColumnBuilder<ParameterTraits>();
  readonly #choices = new ColumnBuilder<ValueLists>();

  /** `otherAliases` are the module's aliases for commands of other modules. */
  addModule(module: string, pages: PlacedPage[], otherAliases: { name: string; target: string }[]): void {
    const folder = moduleFolder(module);
    const packed = pages.map(({ name, kind, url, synopsis, aliases, rows, where }): PackedPage => {
      for (const [spelling, traits, choices] of rows) {
        this.#spellings.add(spelling);
        this.#traits.add(traits);
        this.#choices.add(choices);
      }
      const path = url.slice(0, -'.html'.length);
      const slug = path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : `/${path}`;
      const page: PackedPage = [name, kind, slug === fold(name) ? '' : slug, synopsis, [...aliases], rows.length];
      if (where) page.push(where);
      return page;
    });
    this.#modules.push([module, folder, packed]);
    for (const alias of otherAliases) this.#otherAliases.push(alias);
  }

  build(machines: Machine[] = [], common: CommonParameter[] = []): PackedIndex {
    const commands = this.#modules.flatMap(([, , pages]) => pages.filter(([, kind]) => kind === 'command'));
    const named = Map.groupBy(commands, ([name]) => fold(name));
    for (const { name, target } of this.#otherAliases) {
      // The target may be qualified by its module: `Shop\Get-Order`.
      for (const [, , , , aliases] of named.get(fold(target.replace(/.*\\/, ''))) ?? []) {
        if (!aliases.includes(name)) aliases.push(name);
      }
    }
    return {
      modules: this.#modules,
      spellings: this.#spellings.build(),
      traits: this.#traits.build(),
      choices: this.#choices.build(),
      machines,
      common,
    };
  }
}
