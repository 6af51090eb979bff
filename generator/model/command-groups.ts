import { byName, fold } from './names.ts';
import { verbAndNoun } from './verb-noun.ts';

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
