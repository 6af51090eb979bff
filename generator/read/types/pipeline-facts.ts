import { takesPipeline } from '../../core/binding/pipeline-input.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { RawCommand, RawModule } from '../pwsh/raw-facts.ts';

// `[IO.FileInfo]::new($path)`, `[IO.FileInfo] 'a.txt'` or `New-Object IO.FileInfo`.
const CONSTRUCTS_FILE_INFO =
  /\b(File|Directory)Info\](::new\b|\s*['"(])|New-Object\s+(-TypeName\s+)?\S*(File|Directory)Info\b/i;
const CALLS_PROVIDER = /\b((Get|New|Copy|Move|Rename)-Item|Get-ChildItem|gci|dir)\b/i;

/**
 * A FileInfo has PSPath only if it came from a provider, as through Get-Item. A function's output is assumed to come
 * from a provider unless its code shows otherwise.
 */
function markOutputsWithoutProvider(command: CommandEntry, { definition }: RawCommand, { sources }: RawModule): void {
  const items = command.outputTypes.filter(({ fullType = '' }) =>
    /^System\.IO\.(File|Directory|FileSystem)Info\b/.test(fullType),
  );
  if (items.length === 0) return;
  const text = definition && sources[definition.source]?.text.slice(definition.head[1], definition.tail[0]);
  const isConstructed =
    text === undefined ? !command.dynamicParameters : CONSTRUCTS_FILE_INFO.test(text) && !CALLS_PROVIDER.test(text);
  if (isConstructed) for (const output of items) output.withoutProvider = true;
}

/** Records the parameters that name every set explicitly. They bind differently from parameters that name no set. */
function markListedParameters(command: CommandEntry, { sets, parameters }: RawCommand): void {
  if (sets.length < 2 || !command.parameters.some((parameter) => parameter.sets.some(takesPipeline))) return;
  const listed = parameters.filter(
    ([_name, _type, _aliases, _dynamic, memberships]) =>
      memberships.length >= sets.length &&
      memberships.some(([_set, mandatory, _position, byValue, byName]) => mandatory || byValue || byName),
  );
  if (listed.length > 0) command.listedInEverySet = listed.map(([name]) => name);
}

/** Adds the facts that decide how piped objects bind, and that a command's signature does not show. */
export function addPipelineFacts(commands: CommandEntry[], raw: RawModule): void {
  const rawByName = new Map(raw.commands.map((command) => [command.name, command]));
  for (const command of commands) {
    const rawCommand = rawByName.get(command.name);
    if (!rawCommand) continue;
    markOutputsWithoutProvider(command, rawCommand, raw);
    markListedParameters(command, rawCommand);
  }
}
