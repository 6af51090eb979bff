import { basename } from 'node:path';
import type { ModuleEntry } from '../../../core/model/entry.ts';
import { byName, compareNames, fold, sameName } from '../../../core/model/names.ts';
import type { RawAlias, RawCommand, RawModule } from '../../pwsh/raw-facts.ts';

export interface AliasTable {
  of(command: RawCommand): string[];
  /** What the alias that hides this command runs. */
  hiding(command: RawCommand): string | undefined;
  /** The module's aliases for commands that are not its own. */
  others: ModuleEntry['otherAliases'];
}

const lastPart = (definition: string): string => basename(definition.replaceAll('\\', '/'));

export function tabulateAliases({ aliases, commands, manifest }: RawModule): AliasTable {
  const byAliasName = new Map<string, RawAlias>();
  // A module's own alias replaces a built-in one of the same name.
  for (const alias of aliases) {
    if (alias.origin !== 'other' || !byAliasName.has(fold(alias.name))) byAliasName.set(fold(alias.name), alias);
  }
  const byCommandName = Map.groupBy(commands, ({ name }) => fold(name));
  const byOwnName = Map.groupBy(commands, ({ ownName }) => fold(ownName));

  function targetOf(alias: RawAlias, seen = new Set<RawAlias>()): RawCommand | undefined {
    const name = lastPart(alias.definition);
    const isScript = /\.ps1$/i.test(name);
    const qualifier = isScript ? '' : alias.definition.slice(0, -name.length - 1);
    if (name !== alias.definition && !isScript && !sameName(qualifier, manifest.name)) return undefined;
    const named = byCommandName.get(fold(name)) ?? (alias.origin === 'module' ? byOwnName.get(fold(name)) : undefined);
    // `select` is the alias of the built-in cmdlet, not of a function that takes its name.
    const found = named?.findLast(({ kind }) => alias.origin !== 'builtIn' || kind === 'Cmdlet');
    const next = byAliasName.get(fold(alias.definition));
    return found ?? (next && !seen.has(next) ? targetOf(next, seen.add(alias)) : undefined);
  }

  const grouped = Map.groupBy(byAliasName.values(), (alias) => targetOf(alias));
  return {
    of: (command) =>
      (grouped.get(command) ?? [])
        .map(({ name }) => name)
        .filter((name) => !sameName(name, command.name))
        .sort(compareNames),
    hiding(command) {
      const alias = byAliasName.get(fold(command.name));
      return alias && targetOf(alias) !== command ? lastPart(alias.definition) : undefined;
    },
    others: (grouped.get(undefined) ?? [])
      .filter(({ origin }) => origin === 'module')
      .map(({ name, definition }) => ({ name, target: lastPart(definition) }))
      .sort(byName),
  };
}
