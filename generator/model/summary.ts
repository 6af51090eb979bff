import type { Entry } from './entry.ts';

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
}

export function summarise(entry: Entry): Summary {
  const { kind, name, helpFormat } = entry;
  if (entry.kind === 'module') return { kind, name, synopsis: entry.description, helpFormat: 'text', aliases: [] };
  const aliases = entry.kind === 'topic' ? [] : entry.aliases;
  return { kind, name, module: entry.module, synopsis: entry.synopsis, helpFormat, aliases };
}
