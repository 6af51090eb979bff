import { basename } from 'node:path';
import type { ModuleEntry } from '../../../core/model/entry.ts';
import { byName, compareNames, fold, sameName } from '../../../core/model/names.ts';
import type { RawAlias, RawCommand, RawModule } from '../../pwsh/raw-facts.ts';
import { withPrefix } from '../../source/export-lists.ts';

export interface AliasTable {
  /** The names of the command's aliases. */
  of(command: RawCommand): string[];
  /** If an alias has this command's name but runs something else: the name of what it runs. */
  hiding(command: RawCommand): string | undefined;
  /** The aliases that the module exports for commands of other modules. */
  others: ModuleEntry['otherAliases'];
}

/** The command or file name at the end of `Module\Name` or of a path. */
const unqualified = (definition: string): string => basename(definition.replaceAll('\\', '/'));

/** A module lists its aliases without its DefaultCommandPrefix, but the session has them only with that prefix. */
function withPrefixedNames(aliases: RawAlias[], prefix: string): RawAlias[] {
  if (!prefix) return aliases;
  const inSession = new Map(
    aliases.filter(({ origin }) => origin === 'other').map((alias) => [fold(alias.name), alias]),
  );
  return aliases.map((alias) => {
    const prefixed = alias.origin === 'module' ? inSession.get(fold(withPrefix(alias.name, prefix))) : undefined;
    return prefixed ? { ...prefixed, origin: 'module' } : alias;
  });
}

export function createAliasTable({ aliases, commands, manifest }: RawModule): AliasTable {
  const byAliasName = new Map<string, RawAlias>();
  // A module's own alias replaces a built-in one of the same name.
  for (const alias of withPrefixedNames(aliases, manifest.prefix)) {
    if (alias.origin !== 'other' || !byAliasName.has(fold(alias.name))) byAliasName.set(fold(alias.name), alias);
  }
  const byCommandName = Map.groupBy(commands, ({ name }) => fold(name));
  const byOwnName = Map.groupBy(commands, ({ ownName }) => fold(ownName));

  /** The module's command that an alias runs, following aliases of aliases. `seen` guards against a cycle. */
  function targetOf(alias: RawAlias, seen = new Set<RawAlias>()): RawCommand | undefined {
    const name = unqualified(alias.definition);
    const isScript = /\.ps1$/i.test(name);
    const qualifier = isScript ? '' : alias.definition.slice(0, -name.length - 1);
    if (name !== alias.definition && !isScript && !sameName(qualifier, manifest.name)) return undefined;
    const candidates =
      byCommandName.get(fold(name)) ?? (alias.origin === 'module' ? byOwnName.get(fold(name)) : undefined);
    // `select` is the alias of the built-in cmdlet, not of a function that takes its name.
    const found = candidates?.findLast(({ kind }) => alias.origin !== 'builtIn' || kind === 'Cmdlet');
    if (found) return found;
    const next = byAliasName.get(fold(alias.definition));
    if (!next || seen.has(next)) return undefined;
    seen.add(alias);
    return targetOf(next, seen);
  }

  const byTarget = Map.groupBy(byAliasName.values(), (alias) => targetOf(alias));
  return {
    of: (command) =>
      (byTarget.get(command) ?? [])
        .map(({ name }) => name)
        .filter((name) => !sameName(name, command.name))
        .sort(compareNames),
    hiding(command) {
      const alias = byAliasName.get(fold(command.name));
      return alias && targetOf(alias) !== command ? unqualified(alias.definition) : undefined;
    },
    others: (byTarget.get(undefined) ?? [])
      .filter(({ origin }) => origin === 'module')
      .map(({ name, definition }) => ({ name, target: unqualified(definition) }))
      .sort(byName),
  };
}
