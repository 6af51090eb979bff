import { type Ends, endsOf, usesOf } from '../binding/pipeline-ends.ts';
import type { Availability } from './availability.ts';
import { marksOf } from './command-marks.ts';
import type { Entry, ModuleEntry } from './entry.ts';
import { gistOf } from './gist.ts';
import type { CommandGroup, GroupHints } from './groups.ts';
import type { GuideFacts } from './guide.ts';
import { guideFactsOf } from './guide.ts';
import { isCommand } from './names.ts';
import { briefly } from './presence.ts';
import type { Shape } from './type-entry.ts';
import { shapeOf } from './type-entry.ts';

/** What other pages need to know of an entry. All summaries are in memory at once, so it stays small. */
export interface Summary extends Ends {
  kind: Entry['kind'];
  name: string;
  /** Absent for a module and a guide. */
  module?: string;
  /** For a module, its description. */
  synopsis: string;
  helpFormat: Entry['helpFormat'];
  aliases: string[];
  /** Of a command. */
  uses?: ReturnType<typeof usesOf>;
  unprefixedName?: string;
  marks?: ReturnType<typeof marksOf>;
  /** Of a type. */
  shape?: Shape;
  /** Of a module. */
  otherAliases?: ModuleEntry['otherAliases'];
  /** Its manifest has what the PowerShell Gallery asks for. */
  published?: boolean;
  /** Of a module that was not imported. */
  fromSource?: boolean;
  groups?: CommandGroup[];
  guide?: GuideFacts;
  /** Of a command. */
  hints?: GroupHints;
  availability?: Availability;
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
      fromSource: entry.readFromSource !== undefined,
      groups: entry.groups,
      availability: briefly(entry.availability),
      published: entry.projectUri !== '' && (entry.licenseUri !== '' || entry.tags.length > 0),
    };
  }
  if (entry.kind === 'guide')
    return { kind, name, synopsis: entry.synopsis, helpFormat, aliases: [], guide: guideFactsOf(entry) };
  const page = { kind, name, module: entry.module, synopsis: gistOf(entry), helpFormat };
  if (entry.kind === 'type') return { ...page, aliases: [], shape: { ...shapeOf(entry), methods: [] } };
  if (!isCommand(entry)) return { ...page, aliases: [] };
  return {
    ...page,
    aliases: entry.aliases,
    unprefixedName: entry.unprefixedName,
    marks: marksOf(entry),
    hints: { component: entry.component, functionality: entry.functionality, file: entry.source?.file },
    availability: briefly(entry.availability),
    ...endsOf(entry),
    uses: usesOf(entry),
  };
}
