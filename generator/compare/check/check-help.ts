import type { CommandEntry } from '../../core/model/entry.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { count } from '../../core/model/wording.ts';
import { withAbsences } from './absences.ts';
import { needsOf, percentOf } from './coverage.ts';
import { findDisagreements } from './disagreements.ts';
import { findBrokenExamples } from './examples.ts';
import type { ModuleReport } from './finding.ts';
import { type Finding, type Remark, remark } from './finding.ts';
import { findBrokenCalls } from './other-examples.ts';
import { silencer } from './silence.ts';

interface Tally extends Omit<ModuleReport, 'coverage'> {
  wanted: number;
  missing: number;
  hasHelp: boolean;
  /** The wrong positions if the module's help counts from 0, and if it counts from 1, as Get-Help does. */
  positions: [Finding[], Finding[]];
  /** The commands whose help has a position 0. A newer tool wrote it, whatever the rest of the module counts from. */
  withZero: Set<string>;
}

const MISPLACED = {
  above: 'Get-Help will miss its help comment, which is too far above the function. Leave one empty line at most.',
  inside: 'Get-Help will miss its help comment, which stands amid the code. Move it to the start of the body.',
};

// So many are the work of an older tool; fewer are slips.
const FEWEST_OF_A_HABIT = 3;

/** Whether the commands whose help has no position 0 count from 1. */
function countsFromOne({ positions, withZero }: Tally): boolean {
  const gainAmong = (isAsked: (finding: Finding) => boolean): number =>
    positions[0].filter(isAsked).length - positions[1].filter(isAsked).length;
  return gainAmong(() => true) > 0 || gainAmong(({ command }) => !withZero.has(command)) >= FEWEST_OF_A_HABIT;
}

function moduleRemarks({ hasHelp, commands }: Tally, coverage: number, minCoverage = 0): Remark[] {
  return [
    ...(hasHelp ? [] : [remark('no-help', `There is no help for its ${count(commands, 'command')}.`)]),
    ...(coverage < minCoverage
      ? [remark('low-coverage', `Help covers ${coverage}%, and the minimum is ${minCoverage}%.`)]
      : []),
  ];
}

/** Holds help against code. It takes one command at a time, so a snapshot of any size fits in memory. */
export function checkHelp(
  commands: Iterable<CommandEntry>,
  snapshot: Snapshot,
  { disableRule, ignoreFindings, minCoverage }: Pick<Settings, 'disableRule' | 'ignoreFindings' | 'minCoverage'>,
): ModuleReport[] {
  const isOn = silencer(disableRule, ignoreFindings);
  const tallies = new Map<string, Tally>();

  for (const command of commands) {
    const { module, name, source } = command;
    const tally = tallies.get(fold(module)) ?? {
      name: module,
      commands: 0,
      wanted: 0,
      missing: 0,
      hasHelp: false,
      findings: [],
      positions: [[], []],
      withZero: new Set<string>(),
    };
    tallies.set(fold(module), tally);
    tally.commands++;
    tally.hasHelp ||= command.helpSource !== undefined;
    // A copy, since a slice of an entry's text keeps all of that text in memory.
    const placed = (remarks: Remark[]): Finding[] =>
      [...new Map(remarks.map((one) => [one.message, one])).values()].map((one) =>
        structuredClone({ module, command: name, source, ...one }),
      );
    const isPosition = ({ rule }: Remark): boolean => rule === 'wrong-position';
    const disagreements = [...findDisagreements(command, snapshot)];
    if (command.documented.some(({ position }) => position.includes(0))) tally.withZero.add(structuredClone(name));
    tally.positions[0].push(...placed(disagreements.filter(isPosition)));
    tally.positions[1].push(...placed([...findDisagreements(command, snapshot, 1)].filter(isPosition)));
    const remarks = [...disagreements, ...findBrokenExamples(command, snapshot)];
    for (const need of needsOf(command).filter((one) => isOn({ module, command: name, ...one.remark }))) {
      tally.wanted += need.wanted;
      tally.missing += need.missing;
      if (need.missing > 0) remarks.push(need.remark);
    }
    if (command.misplacedHelp) remarks.push(remark('misplaced-help', MISPLACED[command.misplacedHelp]));
    tally.findings.push(...placed(remarks), ...findBrokenCalls(command, snapshot));
  }

  const reports = [...tallies.values()].map((tally) => {
    const { name, commands, wanted, missing, hasHelp, findings } = tally;
    const coverage = percentOf(wanted, missing);
    const [, fromOne] = tally.positions;
    const counted = countsFromOne(tally)
      ? [
          ...findings.filter(({ rule, command }) => rule !== 'wrong-position' || tally.withZero.has(command)),
          ...fromOne.filter(({ command }) => !tally.withZero.has(command)),
        ]
      : findings;
    const whole = moduleRemarks(tally, coverage, minCoverage).map((one) => ({ module: name, command: '', ...one }));
    const single = hasHelp ? counted.sort((a, b) => compareNames(a.command, b.command)) : [];
    return { name, commands, coverage, findings: [...whole, ...single].filter(isOn) };
  });
  return withAbsences(reports, snapshot, minCoverage, isOn);
}
