import { z } from 'zod';
import { compareNames, fold } from '../../core/model/names.ts';
import type { Finding } from './finding.ts';

/**
 * The findings that a project has accepted. They are stored without messages, so renumbering examples changes nothing.
 */
export const baselineSchema = z.array(
  z.object({
    module: z.string(),
    command: z.string(),
    rule: z.string(),
    parameter: z.string().optional(),
    guide: z.string().optional(),
    address: z.string().optional(),
  }),
);
export type Baseline = z.output<typeof baselineSchema>;

const keyOf = ({ module, command, rule, parameter = '', guide, address }: Baseline[number]): string =>
  fold(JSON.stringify([module, command, rule, parameter, guide, address]));

// Low coverage is never accepted: accepting one fall below the minimum would accept every later fall too.
export function baselineOf(findings: Finding[]): Baseline {
  const items = findings
    .filter(({ rule }) => rule !== 'low-coverage')
    .flatMap(({ module, command, rule, parameters, guide }) =>
      (parameters.length > 0 ? parameters : [undefined]).map((parameter) => ({
        module,
        command,
        rule,
        parameter,
        guide: guide?.file,
        address: guide?.address,
      })),
    );
  return [...new Map(items.map((item) => [keyOf(item), item]))]
    .sort(([a], [b]) => compareNames(a, b))
    .map(([, item]) => item);
}

/** The findings that the baseline does not accept, and how many accepted findings have been fixed. */
export function compareWithBaseline(findings: Finding[], baseline: Baseline): { fresh: Finding[]; mended: number } {
  const known = new Set(baseline.map(keyOf));
  const current = new Set(baselineOf(findings).map(keyOf));
  return {
    fresh: findings.filter(
      (finding) => finding.rule === 'low-coverage' || baselineOf([finding]).some((item) => !known.has(keyOf(item))),
    ),
    mended: [...known].filter((key) => !current.has(key)).length,
  };
}
