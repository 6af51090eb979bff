import type { CommandEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import { nearestNames, slipsBetween } from '../../core/model/spelling.ts';
import { series } from '../../core/model/wording.ts';

/** Each rule, and whether it fails the check. What is only missing counts through the coverage. */
export const CHECK_RULES = {
  'wrong-mandatory': 'error',
  'wrong-position': 'error',
  'wrong-pipeline': 'error',
  'wrong-type': 'error',
  'unknown-parameter': 'error',
  'example-unknown-parameter': 'error',
  'example-invalid-value': 'error',
  'example-conflicting-parameters': 'error',
  'guide-unknown-parameter': 'error',
  'guide-invalid-value': 'error',
  'guide-conflicting-parameters': 'error',
  'guide-dead-link': 'error',
  'guide-dead-anchor': 'error',
  'guide-missing-picture': 'error',
  'guide-unknown-command': 'warning',
  'guide-unknown-address': 'warning',
  'low-coverage': 'error',
  'misplaced-help': 'warning',
  'missing-synopsis': 'warning',
  'missing-parameter-description': 'warning',
  'missing-example': 'warning',
  'no-help': 'warning',
  'unmatched-help': 'warning',
} as const;

export type CheckRule = keyof typeof CHECK_RULES;

/** What a rule says of one command. */
export interface Remark {
  rule: CheckRule;
  parameters: string[];
  message: string;
}

export interface Finding extends Remark {
  module: string;
  /** Empty for a module as a whole. */
  command: string;
  source?: CommandEntry['source'];
  /** Where in a guide it is. A dead link has an `address`, and no module. */
  guide?: { file: string; line: number; address?: string };
}

export const remark = (rule: CheckRule, message: string, ...parameters: string[]): Remark => ({
  rule,
  parameters,
  message,
});

export const dashed = (names: string[], conjunction: 'and' | 'or'): string =>
  series(
    names.map((name) => `-${name}`),
    conjunction,
  );

/** A parameter that a command lacks, with the likely cause. Only PowerShell's own are built for each platform. */
export function lacking(typed: string, { kind, module, parameters }: CommandEntry, platform: string): string {
  // In a short name, two slips leave nothing of it.
  const near = nearestNames(
    typed,
    parameters.flatMap(({ name, aliases }) => [name, ...aliases]),
  ).filter((name) => slipsBetween(fold(typed), fold(name)) * 2 < name.length);
  const mayDiffer = kind === 'cmdlet' && /^Microsoft\.PowerShell\./i.test(module);
  const cause = near.length > 0 ? `. Did you mean ${dashed(near, 'or')}?` : mayDiffer ? ` on ${platform}.` : '.';
  return `-${typed}, which the command does not have${cause}`;
}

export interface ModuleReport {
  name: string;
  commands: number;
  /** The percentage of its synopses, parameter descriptions and examples that are there. */
  coverage: number;
  findings: Finding[];
}
