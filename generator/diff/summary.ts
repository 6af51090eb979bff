import { type ChangeSection, tally } from '../model/change.ts';
import type { Content } from '../model/documented-module.ts';
import { fold } from '../model/names.ts';
import type { Sentence } from '../model/segments.ts';
import { says } from './difference.ts';

const MOST_VERSIONS = 5;

/** What was compared, and how much differs: the opening of a report. */
export function summaryOf(old: Content, next: Content, sections: ChangeSection[]): Sentence[] {
  const versions = new Map(old.snapshot.modules.map(({ name, version }) => [fold(name), version]));
  const upgrades = next.snapshot.modules.flatMap(({ name, version }) => {
    const before = versions.get(fold(name));
    return before && version && before !== version ? [says`${name} went from ${before} to ${version}.`] : [];
  });
  const [before, after] = [old, next].map(
    ({ snapshot: { powerShell, platform } }) => says`PowerShell ${powerShell.version} on ${[platform]}`,
  ) as [Sentence, Sentence];
  const machines =
    JSON.stringify(before) === JSON.stringify(after)
      ? []
      : [says`The earlier snapshot is from ${before}, the later from ${after}.`];
  return [...(upgrades.length <= MOST_VERSIONS ? upgrades : []), ...machines, [tally(sections)]];
}
