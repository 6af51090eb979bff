import { type Change, type ChangeSection, countsSentence, SEVERITIES } from '../../core/model/change.ts';
import type { Content } from '../../core/model/layout.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import type { Sentence } from '../../core/model/wording.ts';
import { sentenceText } from '../../core/model/wording.ts';
import { phrase } from './difference.ts';
import { compareModules } from './modules.ts';

const rankOf = ({ severity }: Change): number => SEVERITIES.indexOf(severity);

/** What changed between two snapshots: the most severe first, then by module and command. */
export function compareContent(old: Content, next: Content): Change[] {
  const changes = compareModules(old, next).flatMap(({ module, command, severity, rule, parameters, sentence }) => {
    const wording = { message: sentenceText(sentence), sentence };
    return parameters.length === 0
      ? { severity, rule, module, command, ...wording }
      : [...new Set(parameters)].map((parameter) => ({ severity, rule, module, command, parameter, ...wording }));
  });
  return changes.sort(
    (a, b) => rankOf(a) - rankOf(b) || compareNames(a.module, b.module) || compareNames(a.command, b.command),
  );
}

const MOST_VERSIONS = 5;

/** What was compared, and how much differs: the opening of a report. */
export function summaryOf(old: Content, next: Content, sections: ChangeSection[]): Sentence[] {
  const versions = new Map(old.snapshot.modules.map(({ name, version }) => [fold(name), version]));
  const upgrades = next.snapshot.modules.flatMap(({ name, version }) => {
    const before = versions.get(fold(name));
    return before && version && before !== version ? [phrase`${name} went from ${before} to ${version}.`] : [];
  });
  const [before, after] = [old, next].map(
    ({ snapshot: { powerShell, platform } }) => phrase`PowerShell ${powerShell.version} on ${[platform]}`,
  ) as [Sentence, Sentence];
  const machines =
    JSON.stringify(before) === JSON.stringify(after)
      ? []
      : [phrase`The earlier snapshot is from ${before}, the later from ${after}.`];
  return [...(upgrades.length <= MOST_VERSIONS ? upgrades : []), ...machines, [countsSentence(sections)]];
}
