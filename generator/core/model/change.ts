import type { Sentence } from './wording.ts';
import { count, series } from './wording.ts';

/** The most severe first. */
export const SEVERITIES = ['breaking', 'notice', 'compatible'] as const;
export type Severity = (typeof SEVERITIES)[number];

const CHANGE_RULES = [
  'module-removed',
  'module-added',
  'module-not-compared',
  'requirement-changed',
  'command-removed',
  'command-added',
  'command-renamed',
  'command-moved',
  'command-hidden',
  'alias-removed',
  'alias-added',
  'alias-changed',
  'parameter-removed',
  'parameter-added',
  'parameter-renamed',
  'parameter-mandatory',
  'parameter-optional',
  'parameter-obsolete',
  'parameters-conflict',
  'parameters-combine',
  'set-ambiguous',
  'default-set-changed',
  'position-changed',
  'position-lost',
  'position-added',
  'pipeline-lost',
  'pipeline-added',
  'remaining-arguments-lost',
  'remaining-arguments-added',
  'type-changed',
  'value-removed',
  'value-added',
  'validation-tightened',
  'validation-changed',
  'validation-loosened',
  'default-changed',
  'wildcards-changed',
  'prefix-ambiguous',
  'should-process-dropped',
  'should-process-added',
  'paging-dropped',
  'paging-added',
  'common-parameters-dropped',
  'common-parameters-added',
  'confirm-impact-changed',
  'output-type-changed',
  'type-removed',
  'type-added',
  'member-removed',
  'member-added',
  'member-changed',
  'enum-value-removed',
] as const;
export type ChangeRule = (typeof CHANGE_RULES)[number];

/** One difference between two snapshots. A renamed or moved command appears under its new name. */
export interface Change {
  severity: Severity;
  rule: ChangeRule;
  module: string;
  /** The name of a command or a type. Empty when the change is to the module as a whole. */
  command: string;
  parameter?: string;
  message: string;
  /** The message, with its names and values set apart. */
  sentence: Sentence;
}

/** A change to several parameters is one `Change` for each. Reports merge those, and list the change once. */
export interface MergedChange extends Omit<Change, 'parameter'> {
  parameters: string[];
}

export interface ChangeSection {
  severity: Severity;
  size: number;
  modules: { name: string; commands: { name: string; changes: MergedChange[] }[] }[];
}

export const SEVERITY_WORDS: Record<Severity, { heading: string; noun: string; meaning: string }> = {
  breaking: {
    heading: 'Breaking changes',
    noun: 'breaking change',
    meaning: 'A call that worked may now fail, or bind otherwise.',
  },
  notice: { heading: 'Notices', noun: 'notice', meaning: 'Worth a look, though no call is known to break.' },
  compatible: { heading: 'Compatible changes', noun: 'compatible change', meaning: 'Calls that worked still do.' },
};

export function mergeChanges(changes: readonly Change[]): MergedChange[] {
  const byMessage = Map.groupBy(changes, ({ severity, module, command, message }) =>
    JSON.stringify([severity, module, command, message]),
  );
  return [...byMessage.values()].map((group) => {
    const { parameter, ...shared } = group[0] as Change;
    return { ...shared, parameters: group.flatMap((change) => change.parameter ?? []) };
  });
}

/** By severity, module and command, as every report lists them. Empty sections are left out. */
export function sectionsOf(changes: readonly Change[]): ChangeSection[] {
  const bySeverity = Map.groupBy(mergeChanges(changes), ({ severity }) => severity);
  return SEVERITIES.flatMap((severity) => {
    const merged = bySeverity.get(severity);
    if (!merged) return [];
    const modules = [...Map.groupBy(merged, ({ module }) => module)].map(([name, inModule]) => ({
      name,
      commands: [...Map.groupBy(inModule, ({ command }) => command)].map(([name, changes]) => ({ name, changes })),
    }));
    return { severity, size: merged.length, modules };
  });
}

/** "2 breaking changes and 1 notice." */
export function countsSentence(sections: readonly ChangeSection[]): string {
  const amounts = sections.map(({ severity, size }) => count(size, SEVERITY_WORDS[severity].noun));
  return `${series(amounts, 'and') || 'No changes'}.`;
}
