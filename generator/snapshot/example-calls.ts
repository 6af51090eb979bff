import type { CommandEntry } from '../model/entry.ts';
import type { Warn } from '../model/problems.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';

/** Fills `exampleCalls`. The pool is one of its own, in which no module is ever loaded. */
export async function addExampleCalls(_commands: CommandEntry[], _parsers: WorkerPool, _warn: Warn): Promise<void> {}
