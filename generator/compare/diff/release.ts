import type { CommandEntry } from '../../core/model/entry.ts';
import type { Content, DocumentedModule } from '../../core/model/layout.ts';
import { fold, sameName } from '../../core/model/names.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';

/** What a name runs: a command of the module, by its own name or an alias, or a command outside the module. */
export type NameTarget = { name: string; module: string } & (
  | { as: 'command' | 'alias'; command: CommandEntry }
  | { as: 'outside'; target: string }
);

export const targetsIn = ({ entry: { name: module, otherAliases }, commands }: DocumentedModule): NameTarget[] => [
  ...commands.map(({ entry }): NameTarget => ({ as: 'command', name: entry.name, module, command: entry })),
  ...commands.flatMap(({ entry }) =>
    entry.aliases.map((name): NameTarget => ({ as: 'alias', name, module, command: entry })),
  ),
  ...otherAliases.map(({ name, target }): NameTarget => ({ as: 'outside', name, module, target })),
];

/** If there is a `readCommand`, the commands are outlines, and it gives their whole entries. */
type ComparedContent = Content & { readCommand?: (outline: CommandEntry) => CommandEntry };

/** One side of a comparison, indexed by name. */
export class Release {
  readonly commonParameters: Parameter[];
  readonly modules: Map<string, DocumentedModule>;
  readonly outcomes: Map<string, ModuleOutcome>;
  readonly whole: (command: CommandEntry) => CommandEntry;
  readonly #targets: Map<string, NameTarget[]>;

  constructor({ snapshot, modules, readCommand = (command) => command }: ComparedContent) {
    this.whole = readCommand;
    this.commonParameters = snapshot.commonParameters;
    this.modules = new Map(modules.map((module) => [fold(module.entry.name), module]));
    this.outcomes = new Map(snapshot.modules.map((outcome) => [fold(outcome.name), outcome]));
    this.#targets = Map.groupBy(modules.flatMap(targetsIn), ({ name }) => fold(name));
  }

  targets(name: string, module?: string): NameTarget[] {
    const all = this.#targets.get(fold(name)) ?? [];
    return module === undefined ? all : all.filter((target) => sameName(target.module, module));
  }

  withWholeCommands(module: DocumentedModule): DocumentedModule {
    return { ...module, commands: module.commands.map(({ url, entry }) => ({ url, entry: this.whole(entry) })) };
  }

  statusOf(module: string): ModuleOutcome['status'] | 'absent' {
    return this.outcomes.get(fold(module))?.status ?? (this.modules.has(fold(module)) ? 'ok' : 'absent');
  }
}
