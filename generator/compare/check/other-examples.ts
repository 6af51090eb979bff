import type { CommandEntry } from '../../core/model/entry.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { findBrokenExamples } from './examples.ts';
import type { Finding } from './finding.ts';

/** The calls of a command that would not bind in the examples of others. Each is a finding of the one that has the example. */
export function findBrokenCalls(command: CommandEntry, snapshot: Snapshot): Finding[] {
  const findings = command.doubtfulCalls.flatMap(({ caller, source, ...call }) =>
    Array.from(findBrokenExamples({ ...command, exampleCalls: [call] }, snapshot), (found) => ({
      ...found,
      module: command.module,
      command: caller,
      source,
      message: found.message.replace(/^Example \d+/, (example) => `${example}, in its call of ${command.name},`),
    })),
  );
  return structuredClone([...new Map(findings.map((one) => [`${one.command} ${one.message}`, one])).values()]);
}
