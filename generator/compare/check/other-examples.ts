import type { CommandEntry } from '../../core/model/entry.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { findBrokenExamples } from './examples.ts';
import type { Finding } from './finding.ts';

/**
 * The calls of `command` in other commands' examples that would not bind. Each finding belongs to the example's
 * command.
 */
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
  return structuredClone([
    ...new Map(findings.map((finding) => [`${finding.command} ${finding.message}`, finding])).values(),
  ]);
}
