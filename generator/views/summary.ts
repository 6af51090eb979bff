import { type Intake, intakesOf, yieldsOf } from '../core/binding/pipeline-types.ts';
import type { Entry, ModuleEntry } from '../core/model/entry.ts';
import { isCommand } from '../core/model/layout.ts';

/** What other pages need to know of an entry. All summaries are in memory at once, so it stays small. */
export interface Summary {
  kind: Entry['kind'];
  name: string;
  /** Absent for a module. */
  module?: string;
  /** For a module, its description. */
  synopsis: string;
  helpFormat: Entry['helpFormat'];
  aliases: string[];
  /** Of a command: the types that it takes from the pipeline by value, and those that its output binds to. */
  takes?: Intake[];
  yields?: string[];
  /** Of a module. */
  otherAliases?: ModuleEntry['otherAliases'];
}

export function summarise(entry: Entry): Summary {
  const { kind, name, helpFormat } = entry;
  if (entry.kind === 'module') {
    return {
      kind,
      name,
      synopsis: entry.description,
      helpFormat: 'text',
      aliases: [],
      otherAliases: entry.otherAliases,
    };
  }
  const page = { kind, name, module: entry.module, synopsis: entry.synopsis, helpFormat };
  if (!isCommand(entry)) return { ...page, aliases: [] };
  return { ...page, aliases: entry.aliases, takes: intakesOf(entry), yields: yieldsOf(entry) };
}
