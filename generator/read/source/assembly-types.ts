import { basename } from 'node:path';
import { fold } from '../../core/model/names.ts';
import type { RunScript } from './script-runner.ts';
import { type DeclaredType, type EnumMember, enumNamesByValue } from './type-declarations.ts';

const MAX_ASSEMBLIES = 100;
/** The names of types without their namespaces: `List` and `Shelf` in `Generic.List[Forge.Shelf]`. */
const UNQUALIFIED_NAME = /\w+(?![\w.+])/g;

/** A type as assembly-types.ps1 sends it. Only an enum has `members`. */
type AssemblyType = Pick<DeclaredType, 'name' | 'bases' | 'interfaces' | 'flags'> & { members?: EnumMember[] };

/** The types that the written names may refer to, from the metadata of a module's assemblies. No assembly is loaded. */
export async function typesInAssemblies(
  writtenNames: string[],
  files: string[],
  runScript: RunScript,
): Promise<DeclaredType[]> {
  const names = new Set(writtenNames.flatMap((name) => name.match(UNQUALIFIED_NAME) ?? []));
  // A module may have a copy of an assembly for each .NET framework, and one copy is enough.
  const copiesByName = Map.groupBy(files, (file) => fold(basename(file)));
  const assemblies = [...copiesByName.values()].flatMap((copies) => copies.slice(0, 1));
  if (names.size === 0 || assemblies.length === 0) return [];

  const found: AssemblyType[] = [];
  const fields = [[...names].join('\n'), ...assemblies.slice(0, MAX_ASSEMBLIES)];
  await runScript('assembly-types.ps1', fields, ({ types }) => found.push(...(types as AssemblyType[])));
  return found.map(({ members, ...type }) => ({ ...type, enumNames: members && enumNamesByValue(members) }));
}
