import { fold } from '../../../core/model/names.ts';
import { count, someOf } from '../../../core/model/wording.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';
import { locationOf } from '../../source/layout.ts';
import type { SourceModule } from '../../source/source-reader.ts';

// Many a repository leaves `FunctionsToExport = '*'` for its build to narrow. Until then the module exports everything,
// and only its folders tell what the author means to be public.

/** The names, in lower case, of the functions in private folders that are exported only because nothing limits them. */
export function privateFunctionsOf({ surface, tree }: SourceModule): Set<string> {
  if (!surface.strategies.includes('all loaded functions')) return new Set();
  const byLocation = Map.groupBy(surface.functions, ({ outline }) => locationOf(outline.file, tree.moduleFolder));
  if (!byLocation.has('public') && !byLocation.has('commands')) return new Set();
  // An exported alias or a global definition shows that a function is meant for users.
  const aliased = new Set(surface.aliases.map(({ definition }) => fold(definition)));
  const names = (byLocation.get('private') ?? []).filter(({ isGlobal }) => !isGlobal).map(({ name }) => fold(name));
  return new Set(names).difference(aliased);
}

/** Leaves out the functions that a module keeps in a private folder, beside a public one, and exports by default. */
export function withoutPrivateFunctions(
  raw: RawModule,
  source: SourceModule,
  notice: (message: string) => void,
): RawModule {
  const names = privateFunctionsOf(source);
  const hidden = raw.commands.filter(({ kind, ownName }) => kind !== 'Cmdlet' && names.has(fold(ownName)));
  if (hidden.length === 0) return raw;
  notice(
    `${count(hidden.length, 'private function gets', 'private functions get')} no page, although nothing limits its exports: ${someOf(hidden.map(({ ownName }) => ownName))}. FunctionsToExport can name the public ones.`,
  );
  return { ...raw, commands: raw.commands.filter((command) => !hidden.includes(command)) };
}
