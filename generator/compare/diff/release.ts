import type { CommandEntry } from '../../core/model/entry.ts';
import type { Content, DocumentedModule } from '../../core/model/layout.ts';
import { fold, sameName } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';

/** What a name runs: a command of the module, by its own name or an alias, or something outside it. */
export type Meaning = { name: string; module: string } & (
  | { as: 'command' | 'alias'; command: CommandEntry }
  | { as: 'outside'; target: string }
);

export const meaningsIn = ({ entry: { name: module, otherAliases }, commands }: DocumentedModule): Meaning[] => [
  ...commands.map(({ entry }): Meaning => ({ as: 'command', name: entry.name, module, command: entry })),
  ...commands.flatMap(({ entry }) =>
    entry.aliases.map((name): Meaning => ({ as: 'alias', name, module, command: entry })),
  ),
  ...otherAliases.map(({ name, target }): Meaning => ({ as: 'outside', name, module, target })),
];

/** One side of a comparison, indexed by name. */
export class Release {
  readonly commonParameters: Parameter[];
  readonly modules: Map<string, DocumentedModule>;
  readonly outcomes: Map<string, ModuleOutcome>;
  readonly #meanings: Map<string, Meaning[]>;

  constructor({ snapshot, modules }: Content) {
    this.commonParameters = snapshot.commonParameters;
    this.modules = new Map(modules.map((module) => [fold(module.entry.name), module]));
    this.outcomes = new Map(snapshot.modules.map((outcome) => [fold(outcome.name), outcome]));
    this.#meanings = Map.groupBy(modules.flatMap(meaningsIn), ({ name }) => fold(name));
  }

  meanings(name: string, module?: string): Meaning[] {
    const all = this.#meanings.get(fold(name)) ?? [];
    return module === undefined ? all : all.filter((meaning) => sameName(meaning.module, module));
  }

  statusOf(module: string): ModuleOutcome['status'] | 'absent' {
    return this.outcomes.get(fold(module))?.status ?? (this.modules.has(fold(module)) ? 'ok' : 'absent');
  }
}
