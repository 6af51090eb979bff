import { type PipelineFacts, parametersByType, pipelineFactsOf } from '../binding/pipeline-facts.ts';
import type { Availability } from './availability.ts';
import { marksOf } from './command-marks.ts';
import type { Entry, ModuleEntry } from './entry.ts';
import type { CommandGroup, GroupHints } from './groups.ts';
import type { GuideFacts } from './guide.ts';
import { guideFactsOf } from './guide.ts';
import { isCommand } from './names.ts';
import { availabilityForLists } from './presence.ts';
import { summaryLineOf } from './summary-line.ts';
import type { Shape } from './type-entry.ts';
import { shapeOf } from './type-entry.ts';

/** What other pages need to know about an entry. All summaries are in memory at once, so keep this type small. */
export interface Summary extends PipelineFacts {
  kind: Entry['kind'];
  name: string;
  /** Absent for a module and a guide. */
  module?: string;
  /** For a module, its description. */
  synopsis: string;
  helpFormat: Entry['helpFormat'];
  aliases: string[];
  /** For a command: its parameters, by the types that may have a page. */
  uses?: ReturnType<typeof parametersByType>;
  unprefixedName?: string;
  marks?: ReturnType<typeof marksOf>;
  /** For a type. */
  shape?: Shape;
  /** For a module: its aliases for commands of other modules. */
  otherAliases?: ModuleEntry['otherAliases'];
  /** For a module: the manifest has the fields that the PowerShell Gallery asks for. */
  published?: boolean;
  /** For a module: the address of its project. */
  projectUri?: string;
  /** For a module: it was read from source instead of imported. */
  fromSource?: boolean;
  groups?: CommandGroup[];
  groupIntroductions?: ModuleEntry['groupIntroductions'];
  guide?: GuideFacts;
  /** For a command: what may suggest its group. */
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
      projectUri: entry.projectUri || undefined,
      groupIntroductions: entry.groupIntroductions,
      availability: availabilityForLists(entry.availability),
      published: entry.projectUri !== '' && (entry.licenseUri !== '' || entry.tags.length > 0),
    };
  }
  if (entry.kind === 'guide')
    return { kind, name, synopsis: entry.synopsis, helpFormat, aliases: [], guide: guideFactsOf(entry) };
  const page = { kind, name, module: entry.module, synopsis: summaryLineOf(entry), helpFormat };
  if (entry.kind === 'type') return { ...page, aliases: [], shape: { ...shapeOf(entry), methods: [] } };
  if (!isCommand(entry)) return { ...page, aliases: [] };
  return {
    ...page,
    aliases: entry.aliases,
    unprefixedName: entry.unprefixedName,
    marks: marksOf(entry),
    hints: { component: entry.component, functionality: entry.functionality, file: entry.source?.file },
    availability: availabilityForLists(entry.availability),
    ...pipelineFactsOf(entry),
    uses: parametersByType(entry),
  };
}
