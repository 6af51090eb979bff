import type { CommandLookup } from '../content/command-lookup.ts';
import type { CommandEntry, Entry } from '../core/model/entry.ts';
import { moduleOfEntry } from '../core/model/layout.ts';
import { COMMAND_KINDS, compareNames, fold, sameName } from '../core/model/names.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { nearestNames } from '../core/model/spelling.ts';
import { hasWildcards, wildcardMatcher } from '../core/model/wildcard.ts';
import { series } from '../core/model/wording.ts';

export const KINDS = [...COMMAND_KINDS, 'alias'] as const;
export type Kind = (typeof KINDS)[number];

const MOST_SUGGESTIONS = 5;

/** `Module\Name`, or `Module/Name` for shells that eat a backslash. The `./` before a script is no module. */
function split(typed: string): { module: string; name: string } {
  const [, module = '', name = typed] = /^(.+)[\\/](.+)$/.exec(typed) ?? [];
  return { module: module === '.' ? '' : module, name };
}

/** The commands that a name means: those of that name, else those with that alias, a script without its .ps1, or a pattern's. */
export function resolveName(lookup: CommandLookup, typed: string, kind?: Kind): CommandEntry[] {
  const { module, name } = split(typed);
  const inModule = (owner: string): boolean => !module || sameName(owner, module);
  const named = (wanted: string): CommandEntry[] =>
    kind === 'alias' ? [] : lookup.named(wanted).filter((entry) => inModule(entry.module));
  const attempts = [
    () => named(name),
    () => lookup.aliased(name).flatMap(({ entry, exporter }) => (inModule(exporter) ? entry : [])),
    () => named(`${name}.ps1`),
    () =>
      hasWildcards(name)
        ? [...new Set(lookup.allNames().filter(wildcardMatcher(name)))].sort(compareNames).flatMap(named)
        : [],
  ];
  for (const attempt of attempts) {
    const found = attempt().filter((entry) => !kind || kind === 'alias' || entry.kind === kind);
    if (found.length > 0)
      return [...new Map(found.map((one) => [`${one.module}\\${one.name}:${one.kind}`, one])).values()];
  }
  return [];
}

/** The topics and other texts that a name means. */
export function resolveText(lookup: CommandLookup, typed: string): Entry[] {
  const { module, name } = split(typed);
  return lookup.others(name).filter((entry) => !module || sameName(moduleOfEntry(entry) ?? '', module));
}

function nearNames(lookup: CommandLookup, name: string): string[] {
  const names = lookup.allNames();
  const part = fold(name).replace(/[*?]/g, '');
  const containing = names
    .filter((one) => part.length > 2 && fold(one).includes(part))
    .sort((a, b) => a.length - b.length || compareNames(a, b));
  return [...new Set([...nearestNames(name, names), ...containing])].slice(0, MOST_SUGGESTIONS);
}

/** Why `resolveName` found nothing, and what to try. */
export function explainMiss(lookup: CommandLookup, snapshot: Snapshot, typed: string, kind?: Kind): string {
  const { module, name } = split(typed);
  const start = `The snapshot has no ${kind ?? 'command'} "${typed}".`;
  const failed = snapshot.modules.find((one) => one.status === 'failed' && sameName(one.name, module));
  if (failed) return `${start} ${failed.name} could not be read: ${failed.cause}`;
  const elsewhere = resolveName(lookup, name).map((entry) => `the ${entry.kind} ${entry.module}\\${entry.name}`);
  const near = elsewhere.length > 0 ? elsewhere : nearNames(lookup, name);
  if (near.length > 0) return `${start} Did you mean ${series(near, 'or')}?`;
  return /\s/.test(name) ? `${start} To find one by what it does, use search.` : start;
}
