import { takesPipeline } from '../../core/binding/pipeline-binding.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { RawCommand, RawModule } from '../pwsh/raw-facts.ts';

const MAKES_ITEMS = /\b(File|Directory)Info\](::new\b|\s*['"(])|New-Object\s+(-TypeName\s+)?\S*(File|Directory)Info\b/i;
const ASKS_PROVIDER = /\b((Get|New|Copy|Move|Rename)-Item|Get-ChildItem|gci|dir)\b/i;

/** A file's object has PSPath only if a provider gave it. Where a function's code does not tell, it is taken to have it. */
function markOutputsWithoutProvider(command: CommandEntry, { definition }: RawCommand, { sources }: RawModule): void {
  const items = command.outputTypes.filter(({ fullType = '' }) =>
    /^System\.IO\.(File|Directory|FileSystem)Info\b/.test(fullType),
  );
  if (items.length === 0) return;
  const text = definition && sources[definition.source]?.text.slice(definition.head[1], definition.tail[0]);
  const isMade = text === undefined ? !command.dynamicParameters : MAKES_ITEMS.test(text) && !ASKS_PROVIDER.test(text);
  if (isMade) for (const output of items) output.withoutProvider = true;
}

function markListedParameters(command: CommandEntry, { sets, parameters }: RawCommand): void {
  if (sets.length < 2 || !command.parameters.some((one) => one.sets.some(takesPipeline))) return;
  const listed = parameters.filter(
    ([, , , , memberships]) =>
      memberships.length >= sets.length &&
      memberships.some(([, mandatory, , byValue, byName]) => mandatory || byValue || byName),
  );
  if (listed.length > 0) command.listedInEverySet = listed.map(([name]) => name);
}

/** Adds what decides how objects bind, and a command's signature does not show. */
export function addPipelineFacts(commands: CommandEntry[], raw: RawModule): void {
  const rawByName = new Map(raw.commands.map((command) => [command.name, command]));
  for (const command of commands) {
    const described = rawByName.get(command.name);
    if (!described) continue;
    markOutputsWithoutProvider(command, described, raw);
    markListedParameters(command, described);
  }
}
