import { fold } from '../../../core/model/names.ts';
import type { RawCommand, RawModule } from '../../pwsh/raw-facts.ts';

const FROM_HELP_PAGE = 'Only a build generates its code, so its facts are those of its help file.';

/** Records on each command the reason why it was read from source. */
export const markedFromSource = (raw: RawModule, fromSource: string): RawModule => ({
  ...raw,
  commands: raw.commands.map((command) => ({
    ...command,
    fromSource: /\.md$/i.test(command.file ?? '') ? FROM_HELP_PAGE : fromSource,
  })),
});

function typesOfBoth({ brought }: RawModule, more: RawModule): RawModule['brought'] {
  if (!brought || !more.brought) return brought ?? more.brought;
  return { ...brought, reflected: [...brought.reflected, ...more.brought.reflected] };
}

/** Appends the commands of `more` to `raw`. Their indexes into `types` and `sources` are shifted to match. */
export function withCommandsOf(raw: RawModule, more: RawModule): RawModule {
  const shiftType = (type: number): number => (type < 0 ? type : type + raw.types.length);
  const commands = more.commands.map(
    ({ parameters, outputs, definition, ...rest }): RawCommand => ({
      ...rest,
      parameters: parameters.map(([name, type, ...facts]) => [name, shiftType(type), ...facts]),
      outputs: outputs.map(([name, type, sets]) => [name, shiftType(type), sets]),
      definition: definition && { ...definition, source: definition.source + raw.sources.length },
    }),
  );
  const names = new Set(commands.map(({ ownName }) => fold(ownName)));
  const aliases = more.aliases.filter(({ origin, definition }) => origin !== 'builtIn' && names.has(fold(definition)));
  return {
    ...raw,
    commands: [...raw.commands, ...commands],
    types: [...raw.types, ...more.types],
    sources: [...raw.sources, ...more.sources],
    aliases: [...raw.aliases, ...aliases],
    scripts: [...raw.scripts, ...more.scripts],
    assemblies: [...raw.assemblies, ...more.assemblies],
    problems: [...raw.problems, ...more.problems],
    warnings: [...(raw.warnings ?? []), ...(more.warnings ?? [])],
    brought: typesOfBoth(raw, more),
    comments: raw.comments ?? more.comments,
  };
}
