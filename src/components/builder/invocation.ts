import type { CommandEntry } from '../../../generator/core/model/entry.ts';
import { fold } from '../../../generator/core/model/names.ts';
import { isPlainName, quote } from '../../browser/builder/quoting.ts';

// At the start of a line these are the language's, even when a function has the name.
const KEYWORDS = new Set(
  `assembly base begin break catch class clean command configuration continue data default define do dynamicparam else
  elseif end enum exit filter finally for foreach from function hidden if in inlinescript interface module namespace
  parallel param private process public return sequence static switch throw trap try type until using var while
  workflow`.split(/\s+/),
);

const called = (name: string): string => (isPlainName(name) && !KEYWORDS.has(fold(name)) ? name : `& ${quote(name)}`);

function scriptInvocation({ name, aliases }: CommandEntry): string {
  // A module gives out its scripts through aliases; any other script is run from its folder.
  const alias = aliases.find((one) => fold(`${one}.ps1`) === fold(name)) ?? aliases[0];
  if (alias) return called(alias);
  return /^[\w.-]+$/.test(name) ? `./${name}` : `& ${quote(`./${name}`)}`;
}

/** The code that runs this command and no other. `hasNamesake`: another module has a command of its name. */
export function invocationOf(entry: CommandEntry, hasNamesake: boolean): string {
  const { kind, name, module } = entry;
  if (kind === 'script') return scriptInvocation(entry);
  const qualified = `${module}\\${name}`;
  if (entry.hiddenByAlias !== undefined) {
    // An alias wins even over Module\Name. Get-Command reads its name as a pattern.
    const pattern = (hasNamesake ? qualified : name).replace(/[`*?[\]]/g, '`$&');
    return `& (Get-Command ${quote(pattern)} -CommandType ${kind === 'cmdlet' ? 'Cmdlet' : 'Function, Filter'})`;
  }
  if (!hasNamesake) return called(name);
  return module.split('.').every(isPlainName) && isPlainName(name) ? qualified : `& ${quote(qualified)}`;
}
