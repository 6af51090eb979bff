import { basename } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { type DeclaredType, inOrderOfValue } from './declared-types.ts';
import type { RunScript } from './outlines.ts';

const MOST_ASSEMBLIES = 100;

type Found = Pick<DeclaredType, 'name' | 'bases' | 'interfaces' | 'flags'> & { members?: [string, string][] };

/** The types that the `written` names may mean, from the assemblies that a module brings. None is loaded. */
export async function typesInAssemblies(written: string[], files: string[], run: RunScript): Promise<DeclaredType[]> {
  const names = new Set(written.flatMap((name) => name.match(/\w+(?![\w.+])/g) ?? []));
  // A module may have a copy for each framework.
  const single = [...Map.groupBy(files, (file) => fold(basename(file))).values()].map(([first]) => first as string);
  if (names.size === 0 || single.length === 0) return [];
  const found: Found[] = [];
  await run('assembly-types.ps1', [[...names].join('\n'), ...single.slice(0, MOST_ASSEMBLIES)], ({ types }) =>
    found.push(...(types as Found[])),
  );
  return found.map(({ members, ...type }) => ({ ...type, enumNames: members && inOrderOfValue(members) }));
}
