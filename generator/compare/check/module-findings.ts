import { byName, sameName } from '../../core/model/names.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import type { ModuleReport } from './finding.ts';
import { type Finding, problem } from './finding.ts';

/** Adds the findings that belong to no command: modules without commands, and help files that match no command. */
export function withModuleFindings(
  reports: ModuleReport[],
  { modules, unmatchedHelp = [] }: Snapshot,
  minCoverage: number | undefined,
  isEnabled: (finding: Finding) => boolean,
): ModuleReport[] {
  const empty = modules
    .filter(({ status, commands }) => status === 'ok' && commands === 0)
    .map(({ name }): ModuleReport => {
      const noCommands = problem(
        'low-coverage',
        'It has no commands, so help covers nothing. Take the snapshot again, and see its warning.',
      );
      const findings = minCoverage === undefined ? [] : [{ module: name, command: '', ...noCommands }];
      return { name, commands: 0, coverage: 0, findings: findings.filter(isEnabled) };
    });
  const all = [...reports, ...empty].sort(byName);
  for (const { file, module, command } of unmatchedHelp) {
    const own = all.find(({ name }) => sameName(name, module));
    const report = own ?? all[0];
    const cause = module && !own ? `, as it is for the module ${module}` : '';
    const finding = {
      module: report?.name ?? '',
      command,
      ...problem('unmatched-help', `The help file ${file} matches no command${cause}.`),
    };
    if (isEnabled(finding)) report?.findings.push(finding);
  }
  return all;
}
