import { fold } from '../../core/model/names.ts';
import { inertText, unmasked } from '../../core/powershell/inert-text.ts';
import type { RawAlias, RawAttribute, RawCommand, RawModule, RawType } from '../pwsh/raw-facts.ts';
import { typesInAssemblies } from './assembly-types.ts';
import { acceleratorsIn, cSharpTypesIn, DeclaredTypes, powerShellTypesIn, refusedValues } from './declared-types.ts';
import type { Outline, RunScript } from './outlines.ts';

/** A function, or with no `start` the script itself. */
export interface Wanted {
  name: string;
  ownName: string;
  outline: Outline;
  start?: number;
}

export interface Surroundings {
  /** Every file of the module, for the types and namespaces that they bring. */
  files: Outline[];
  /** The texts of its C# files. They are only read if PowerShell lacks a type. */
  cSharp(): string[];
  /** Its .dll files. */
  assemblies: string[];
  /** What Register-ArgumentCompleter is given, folded: `command:parameter`, or `:parameter` for any command. */
  completers: Set<string>;
}

type Described = Pick<RawModule, 'commands' | 'types' | 'sources' | 'aliases'>;

const inSyntax = (type: string): string => type.replace(/^Nullable\[(.*)\]$/, '$1').replace(/[^\s.,[\]]+\./g, '');

/** What PowerShell makes of these declarations, in the form in which it describes imported commands. */
export async function describeDeclarations(
  wanted: Wanted[],
  { files, cSharp, assemblies, completers }: Surroundings,
  run: RunScript,
): Promise<Described> {
  const own = files.flatMap(powerShellTypesIn);
  // A build joins the files, and their `using` statements with them.
  const namespaces = [...new Set(files.flatMap((file) => file.namespaces))];
  const byFile = [...Map.groupBy(wanted, ({ outline }) => outline)];
  const fields = byFile.flatMap(([outline, some]) => [
    inertText(outline.text).text || ' ',
    [...new Set([...outline.namespaces, ...namespaces])].join(' ') || ' ',
    some.map(({ start }) => start ?? -1).join(' '),
  ]);
  const answers: RawCommand[] = [];
  let end = { types: [] as RawType[], aliases: [] as RawAlias[], marker: '' };
  await run('declarations.ps1', [own.map(({ name }) => name).join('\n') || ' ', ...fields], (message) => {
    if (message.type === 'command') answers.push(JSON.parse(unmasked(JSON.stringify(message.command))));
    else end = message as typeof message & typeof end;
  });

  const { types, aliases, marker } = end;
  const lacking = answers.flatMap(({ parameters, outputs }) => [
    ...parameters.flatMap((parameter) => parameter[5].find(({ kind }) => kind === 'WrittenType')?.type ?? []),
    ...outputs.flatMap(([type]) => (type.startsWith(marker) ? type.slice(marker.length) : [])),
  ]);
  const accelerators = new Map(lacking.length > 0 ? files.flatMap(({ text }) => acceleratorsIn(text)) : []);
  const compiled = await typesInAssemblies([...lacking, ...accelerators.values()], assemblies, run);
  let declared: DeclaredTypes | undefined;
  const known = (): DeclaredTypes => {
    declared ??= new DeclaredTypes(
      [...[...files.map(({ text }) => text), ...cSharp()].flatMap(cSharpTypesIn), ...compiled, ...own],
      namespaces,
      accelerators,
    );
    return declared;
  };
  const indexes = new Map<string, number>();
  const indexOf = (written: string): number => {
    if (!indexes.has(written)) indexes.set(written, types.push(known().describe(written)) - 1);
    return indexes.get(written) as number;
  };
  const understood = (attribute: RawAttribute): RawAttribute => {
    if (attribute.kind === 'Written') return known().attribute(attribute);
    return attribute.computed ? { ...attribute, values: known().validValuesOf(attribute.type ?? '') } : attribute;
  };

  const commands = byFile
    .flatMap(([, some], source) => some.map((one) => ({ ...one, source })))
    .map(({ name, ownName, outline, source }, at): RawCommand => {
      const command = answers[at] as RawCommand;
      for (const parameter of command.parameters) {
        const attributes = parameter[5];
        const written = attributes.find(({ kind }) => kind === 'WrittenType')?.type;
        if (written) {
          parameter[1] = indexOf(written);
          const [shown, meant] = [inSyntax(written), inSyntax((types[parameter[1]] as RawType).display)];
          for (const set of shown === meant ? [] : command.sets) set[2] = set[2].replaceAll(`<${shown}>`, `<${meant}>`);
          attributes.splice(attributes.findIndex(({ kind, text }) => kind === 'PSTypeName' && text === shown) >>> 0, 1);
        }
        const kept = attributes.filter(({ kind }) => kind !== 'WrittenType').map(understood);
        const refused = written ? refusedValues(types[parameter[1]] as RawType, kept) : [];
        if (refused.length > 0) kept.unshift({ kind: 'Refused', values: refused });
        const converts = kept.some(({ kind }) => kind === 'Transformation');
        parameter[5] = kept.filter(({ kind }) => !converts || kind !== 'Refused');
      }
      for (const output of command.outputs.filter(([type]) => type.startsWith(marker))) {
        output[0] = output[0].slice(marker.length);
        output[1] = indexOf(output[0]);
      }
      const definition = command.definition && { ...command.definition, source };
      const attributes = command.attributes?.map(understood);
      const completed = command.parameters
        .map(([parameter]) => parameter)
        .filter((parameter) => completers.has(fold(`${name}:${parameter}`)) || completers.has(fold(`:${parameter}`)));
      return { ...command, name, ownName, file: outline.file, definition, attributes, completed };
    });
  return { commands, types, aliases, sources: byFile.map(([{ file, text }]) => ({ file, text })) };
}
