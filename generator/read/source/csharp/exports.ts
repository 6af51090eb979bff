import { byName, fold } from '../../../core/model/names.ts';
import { wildcardMatcher } from '../../../core/model/wildcard.ts';
import type { RawAlias, RawCommand } from '../../pwsh/raw-facts.ts';
import { exportedNames, kindOfExportList, withPrefix } from '../export-lists.ts';
import { stringsOf, type Table, type Value } from '../values.ts';
import type { DeclaredCmdlet } from './cmdlets.ts';

/** A name with one constant that is in no source file: `Get-{Prefix}Order`. */
const NAME_WITH_CONSTANT = /^(?<before>[^{]*)(?<constant>\{\w+\})(?<after>[^{]*)$/;

/** Finds the value of each unknown constant in names: the value that makes the most names agree with the manifest. */
function withInferredNames(cmdlets: DeclaredCmdlet[], listed: string[]): DeclaredCmdlet[] {
  const guesses = cmdlets.flatMap(({ ownName }) => {
    const { before = '', constant, after = '' } = NAME_WITH_CONSTANT.exec(ownName)?.groups ?? {};
    if (!constant) return [];
    return listed
      .filter((name) => fold(name).startsWith(fold(before)) && fold(name).endsWith(fold(after)))
      .map((name) => ({ constant, value: name.slice(before.length, name.length - after.length) }));
  });
  const values = new Map<string, string>();
  for (const [constant, ofConstant] of Map.groupBy(guesses, (guess) => guess.constant)) {
    const [best, second] = [...Map.groupBy(ofConstant, ({ value }) => value)].sort((a, b) => b[1].length - a[1].length);
    if (best && best[1].length > (second?.[1].length ?? 0)) values.set(constant, best[0]);
  }
  const filled = (name: string): string => name.replace(/\{\w+\}/g, (constant) => values.get(constant) ?? constant);
  return cmdlets.map((cmdlet) => ({ ...cmdlet, ownName: filled(cmdlet.ownName), aliases: cmdlet.aliases.map(filled) }));
}

function matcherOf(list: Value | undefined, buildFillsIn: boolean): (name: string) => boolean {
  const kind = kindOfExportList(list);
  if (kind === 'absent' || (kind === 'placeholder' && buildFillsIn)) return () => true;
  const matchers = stringsOf(list).map(wildcardMatcher);
  return (name) => matchers.some((matches) => matches(name));
}

/**
 * Whether the build is expected to write the list of cmdlets: the list holds a build token, or is empty although the
 * module has nothing else to export.
 */
export function buildListsCmdlets(manifest: Table | undefined, hasFunctions: boolean): boolean {
  const list = manifest?.get('cmdletstoexport');
  return kindOfExportList(list) === 'placeholder' && (!hasFunctions || stringsOf(list).some(Boolean));
}

/** The cmdlets and aliases that a manifest lets through, under the names that users type. */
export function exportedCmdlets(
  declared: DeclaredCmdlet[],
  manifest: Table | undefined,
  { prefix, hasFunctions }: { prefix: string; hasFunctions: boolean },
): { commands: RawCommand[]; aliases: RawAlias[] } {
  const list = manifest?.get('cmdletstoexport');
  const buildFillsIn = buildListsCmdlets(manifest, hasFunctions);
  const isExported = matcherOf(list, buildFillsIn);
  const isExportedAlias = matcherOf(manifest?.get('aliasestoexport'), buildFillsIn);
  const named = withInferredNames(declared, exportedNames(list)).filter(({ ownName }) => isExported(ownName));
  // Projects for different editions may compile the same cmdlets.
  const cmdlets = [...Map.groupBy(named, ({ ownName }) => fold(ownName)).values()].flatMap(([first]) => first ?? []);
  return {
    commands: cmdlets
      .map(({ aliases: _, ...cmdlet }) => ({ ...cmdlet, name: withPrefix(cmdlet.ownName, prefix) }))
      .sort(byName),
    aliases: cmdlets.flatMap(({ aliases, ownName }) =>
      aliases
        .filter(isExportedAlias)
        .map((name): RawAlias => ({ name: withPrefix(name, prefix), definition: ownName, origin: 'module' })),
    ),
  };
}
