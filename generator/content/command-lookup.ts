import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CommandEntry, Entry } from '../core/model/entry.ts';
import { compareNames, fold, isCommand, sameName } from '../core/model/names.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { slugOf } from '../core/model/urls.ts';
import { listEntryFiles, readEntry } from './content-folder.ts';

/** Finds commands in a content folder, and parses no more entries than it must. */
export interface CommandLookup {
  named(name: string): CommandEntry[];
  /** The commands that an alias runs, also when another module than theirs exports it. */
  aliased(alias: string): { entry: CommandEntry; exporter: string }[];
  /** The pages of this name that are no commands, such as topics. */
  others(name: string): Entry[];
  /** Those of every command and alias. */
  allNames(): string[];
}

const USUAL_START = /^---\r?\nkind: (cmdlet|function|filter|script|topic|type)\r?\nname: ([\w.-]+)\r?\n/;
const USUAL_ALIASES = /^\naliases:\r?\n((?: {2}- (?:[\w.-]+|'[^'\r\n]+')\r?\n)+)(?=[a-z-])/;

/** The names in an entry that is laid out as a snapshot writes it; undefined for any other, which must be parsed. */
function skimNames(text: string): string[] | undefined {
  const [, kind, name] = USUAL_START.exec(text) ?? [];
  if (!name) return undefined;
  if (kind === 'topic' || kind === 'type') return [];
  const at = text.indexOf('\naliases:');
  if (at < 0) return [name];
  const items = USUAL_ALIASES.exec(text.slice(at))?.[1]?.trimEnd().split(/\r?\n/);
  return items && [name, ...items.map((item) => item.slice('  - '.length).replaceAll("'", ''))];
}

function namesOf(entry: Entry): string[] {
  if (entry.kind === 'module') return entry.otherAliases.map(({ name }) => name);
  return isCommand(entry) ? [entry.name, ...entry.aliases] : [];
}

export function createCommandLookup(folder: string, snapshot: Snapshot): CommandLookup {
  const files = listEntryFiles(folder);
  const written = new Set(snapshot.modules.flatMap((module) => module.files));
  const known = new Map<string, string[]>();

  function namesIn(file: string): string[] {
    const names =
      known.get(file) ?? skimNames(readFileSync(join(folder, file), 'utf8')) ?? namesOf(readEntry(folder, file));
    // A copy, since a slice of a text keeps all of that text in memory.
    if (!known.has(file)) known.set(file, structuredClone(names));
    return names;
  }

  const mentioning = (name: string, among: string[]): Entry[] =>
    among.filter((file) => namesIn(file).some((one) => sameName(one, name))).map((file) => readEntry(folder, file));

  // A file that the snapshot wrote is named after its entry; only the others can hold anything.
  function filesFor(name: string): string[] {
    const start = `/${slugOf(name)}`;
    return files.filter((file) => !written.has(file) || file.endsWith(`${start}.md`) || file.includes(`${start}~`));
  }

  function named(name: string): CommandEntry[] {
    return mentioning(name, filesFor(name))
      .filter(isCommand)
      .filter((entry) => sameName(entry.name, name))
      .sort((a, b) => compareNames(a.module, b.module));
  }

  return {
    named,
    aliased: (alias) =>
      mentioning(alias, files).flatMap((entry) => {
        if (entry.kind === 'module') {
          const target = entry.otherAliases.find(({ name }) => sameName(name, alias))?.target ?? '';
          return named(target).map((command) => ({ entry: command, exporter: entry.name }));
        }
        return isCommand(entry) && entry.aliases.map(fold).includes(fold(alias))
          ? { entry, exporter: entry.module }
          : [];
      }),
    others: (name) =>
      filesFor(name)
        .map((file) => readEntry(folder, file))
        .filter((entry) => !isCommand(entry) && sameName(entry.name, name)),
    allNames: () => files.flatMap(namesIn),
  };
}
