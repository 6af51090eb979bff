/** PowerShell's names ignore case; this is the form in which they are compared and looked up. */
export const fold = (name: string): string => name.toLowerCase();

export const sameName = (a: string, b: string): boolean => fold(a) === fold(b);

const byCodeUnit = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Ignores case and, unlike `localeCompare`, gives one order on every machine. */
export const compareNames = (a: string, b: string): number => byCodeUnit(fold(a), fold(b)) || byCodeUnit(a, b);

export const byName = (a: { name: string }, b: { name: string }): number => compareNames(a.name, b.name);

/** A name without a hyphen is all noun. */
export function verbAndNoun(name: string): { verb: string; noun: string } {
  const hyphen = name.indexOf('-');
  return hyphen > 0 && hyphen < name.length - 1
    ? { verb: name.slice(0, hyphen), noun: name.slice(hyphen + 1) }
    : { verb: '', noun: name };
}

export type Grouping = 'noun' | 'verb';

/** Commands under their nouns or verbs, the groups in order of name. */
export function groupCommands<Command extends { name: string }>(
  commands: Command[],
  by: Grouping,
): { name: string; commands: Command[] }[] {
  const labelOf = ({ name }: Command): string => verbAndNoun(name)[by] || 'No verb';
  return [...Map.groupBy(commands, (command) => fold(labelOf(command))).values()]
    .map((members) => ({ name: labelOf(members[0] as Command), commands: members.sort(byName) }))
    .sort(byName);
}
