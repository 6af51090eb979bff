import type { CommandEntry } from '../../core/model/entry.ts';
import { byName, compareNames, fold } from '../../core/model/names.ts';
import { AtlasError } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { nearestNames } from '../../core/model/spelling.ts';
import { count } from '../../core/model/wording.ts';
import { needsOf, percentOf } from './coverage.ts';
import { findDisagreements } from './disagreements.ts';
import { findBrokenExamples } from './examples.ts';
import { CHECK_RULES, type Finding, type Remark, remark } from './finding.ts';

export interface ModuleReport {
  name: string;
  commands: number;
  /** The percentage of its synopses, parameter descriptions and examples that are there. */
  coverage: number;
  findings: Finding[];
}

interface Tally extends Omit<ModuleReport, 'coverage'> {
  wanted: number;
  missing: number;
  hasHelp: boolean;
}

function knownRules(names: string[]): Set<string> {
  const known = Object.keys(CHECK_RULES);
  for (const name of names.filter((one) => !known.includes(fold(one)))) {
    const [near] = nearestNames(name, known);
    const hint = near ? `Did you mean "${near}"?` : `The rules are ${known.join(', ')}.`;
    throw new AtlasError(`There is no rule "${name}" to switch off. ${hint}`);
  }
  return new Set(names.map(fold));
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
  { disableRule, minCoverage }: Pick<Settings, 'disableRule' | 'minCoverage'>,
): ModuleReport[] {
  const disabled = knownRules(disableRule);
  const isOn = ({ rule }: Remark): boolean => !disabled.has(rule);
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
    };
    tallies.set(fold(module), tally);
    tally.commands++;
    tally.hasHelp ||= command.helpSource !== undefined;
    const remarks = [...findDisagreements(command, snapshot), ...findBrokenExamples(command, snapshot)];
    for (const need of needsOf(command).filter((one) => isOn(one.remark))) {
      tally.wanted += need.wanted;
      tally.missing += need.missing;
      if (need.missing > 0) remarks.push(need.remark);
    }
    const distinct = new Map(remarks.filter(isOn).map((one) => [one.message, one]));
    // A copy, since a slice of an entry's text keeps all of that text in memory.
    for (const one of distinct.values())
      tally.findings.push(structuredClone({ module, command: name, source, ...one }));
  }

  return [...tallies.values()].sort(byName).map((tally) => {
    const { name, commands, wanted, missing, hasHelp, findings } = tally;
    const coverage = percentOf(wanted, missing);
    const whole = moduleRemarks(tally, coverage, minCoverage).filter(isOn);
    const single = hasHelp ? findings.sort((a, b) => compareNames(a.command, b.command)) : [];
    return {
      name,
      commands,
      coverage,
      findings: [...whole.map((one) => ({ module: name, command: '', ...one })), ...single],
    };
  });
}
