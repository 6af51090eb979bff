import type { NameLookup } from '../content/store/name-lookup.ts';
import type { CommandEntry, Entry } from '../core/model/entry.ts';
import { moduleOfEntry } from '../core/model/layout.ts';
import { COMMAND_KINDS, compareNames, fold, sameName } from '../core/model/names.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { nearestNames } from '../core/model/spelling.ts';
import { hasWildcards, wildcardMatcher } from '../core/model/wildcard.ts';
import { series } from '../core/model/wording.ts';
import { absenceSentence } from '../core/query/hit.ts';

export const KINDS = [...COMMAND_KINDS, 'alias'] as const;
export type Kind = (typeof KINDS)[number];

const MOST_SUGGESTIONS = 5;

/**
 * Splits `Module\Name`, or `Module/Name` for shells that drop a backslash. The `./` before a script is not a module.
 */
function splitModule(typed: string): { module: string; name: string } {
  const [, module = '', name = typed] = /^(.+)[\\/](.+)$/.exec(typed) ?? [];
  return { module: module === '.' ? '' : module, name };
}

/**
 * The commands that a typed name refers to. It is tried as a name, an alias, a script without its .ps1, and a pattern,
 * in that order.
 */
export function resolveName(lookup: NameLookup, typed: string, kind?: Kind): CommandEntry[] {
  const { module, name } = splitModule(typed);
  const inModule = (owner: string): boolean => !module || sameName(owner, module);
  const named = (wanted: string): CommandEntry[] =>
    kind === 'alias' ? [] : lookup.commands(wanted).filter((entry) => inModule(entry.module));
  const strategies = [
    () => named(name),
    () => lookup.aliasTargets(name).flatMap(({ entry, exporter }) => (inModule(exporter) ? entry : [])),
    () => named(`${name}.ps1`),
    () =>
      hasWildcards(name)
        ? [...new Set(lookup.allNames().filter(wildcardMatcher(name)))].sort(compareNames).flatMap(named)
        : [],
  ];
  for (const strategy of strategies) {
    const found = strategy().filter((entry) => !kind || kind === 'alias' || entry.kind === kind);
    if (found.length > 0)
      return [...new Map(found.map((entry) => [`${entry.module}\\${entry.name}:${entry.kind}`, entry])).values()];
  }
  return [];
}

/** The topics and other entries that are not commands, by a typed name. */
export function resolveText(lookup: NameLookup, typed: string): Entry[] {
  const { module, name } = splitModule(typed);
  return lookup.otherEntries(name).filter((entry) => !module || sameName(moduleOfEntry(entry) ?? '', module));
}

function nearNames(lookup: NameLookup, name: string, guesses: string[]): string[] {
  const names = lookup.allNames();
  const part = fold(name).replace(/[*?]/g, '');
  const containing = names
    .filter((candidate) => part.length > 2 && fold(candidate).includes(part))
    .sort((a, b) => a.length - b.length || compareNames(a, b));
  return [...new Set([...guesses, ...nearestNames(name, names), ...containing])].slice(0, MOST_SUGGESTIONS);
}

/** Why `resolveName` found nothing, and what to try. `guess` gives the commands that a Verb-Noun may stand for. */
export async function explainMiss(
  lookup: NameLookup,
  snapshot: Snapshot,
  typed: string,
  guess: (name: string) => Promise<string[]>,
  kind?: Kind,
): Promise<string> {
  const { module, name } = splitModule(typed);
  const start = absenceSentence(typed, kind);
  const failed = snapshot.modules.find((outcome) => outcome.status === 'failed' && sameName(outcome.name, module));
  if (failed) return `${start} ${failed.name} could not be read: ${failed.cause}`;
  const elsewhere = resolveName(lookup, name).map((entry) => `the ${entry.kind} ${entry.module}\\${entry.name}`);
  const suggestions = elsewhere.length > 0 ? elsewhere : nearNames(lookup, name, await guess(name));
  if (suggestions.length > 0) return `${start} Did you mean ${series(suggestions, 'or')}?`;
  return /\s/.test(name) ? `${start} To find one by what it does, use search.` : start;
}
