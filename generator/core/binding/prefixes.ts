import type { CommandEntry } from '../model/entry.ts';
import { fold } from '../model/names.ts';
import type { Parameter } from '../model/parameter.ts';

type Named = Pick<Parameter, 'name' | 'aliases' | 'dynamic'>;
type Features = Pick<CommandEntry, 'advanced' | 'shouldProcess' | 'paging'>;

export interface Binder {
  /** The parameters that `-typed` could mean: one binds, none is unknown, several are ambiguous. */
  resolve(typed: string): string[];
  /** The shortest prefix of a parameter's name that binds to it. */
  shortest(name: string): string;
}

/** The listed parameters that PowerShell itself adds to a command. */
export const addedParameters = ({ shouldProcess, paging }: Features): string[] => [
  ...(shouldProcess ? ['WhatIf', 'Confirm'] : []),
  ...(paging ? ['First', 'Skip', 'IncludeTotalCount'] : []),
];

/** PowerShell's rule for parameter names, over `parameters` and, for an advanced command, the common ones. */
export function createBinder(command: Features, parameters: readonly Named[], common: readonly Named[]): Binder {
  const inherited = command.advanced ? common : [];
  const builtIn = new Set([...inherited.map(({ name }) => name), ...addedParameters(command)]);
  const all = [...parameters, ...inherited].map(({ name, aliases, dynamic }) => ({
    name,
    dynamic,
    spellings: [name, ...aliases].map(fold),
  }));
  const fixed = all.filter(({ dynamic }) => !dynamic);

  function match(prefix: string, candidates: typeof all): string[] {
    const matching: string[] = [];
    for (const { name, spellings } of candidates) {
      if (spellings.includes(prefix)) return [name];
      if (spellings.some((spelling) => spelling.startsWith(prefix))) matching.push(name);
    }
    const own = matching.filter((name) => !builtIn.has(name));
    return own.length === 1 ? own : matching;
  }

  // Static parameters bind first; dynamic ones get only the prefixes that match no static one.
  function resolve(typed: string): string[] {
    const found = match(fold(typed), fixed);
    return found.length > 0 ? found : match(fold(typed), all);
  }

  function shortest(name: string): string {
    for (let length = 1; length < name.length; length++) {
      const found = resolve(name.slice(0, length));
      if (found.length === 1 && found[0] === name) return name.slice(0, length);
    }
    return name;
  }

  return { resolve, shortest };
}
