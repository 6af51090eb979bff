import type { Message } from '../pwsh/worker.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';

/** Runs one of the .ps1 files in this folder, which gets `fields` as its arguments. */
export type RunScript = (script: string, fields: string[], onMessage: (message: Message) => void) => Promise<void>;

export function createScriptRunner(pool: WorkerPool, seconds: number): RunScript {
  return async (script, fields, onMessage) => {
    // The pool's own runScript may pick a process that holds a module's assemblies. Such a process knows more types
    // than another, and the result must not depend on which process is free.
    const attempt = await pool.run({
      kind: 'script',
      // An empty field is sent as a space, which the scripts treat as nothing.
      fields: [`../../source/${script}`, ...fields.map((field) => field || ' ')],
      seconds,
      onMessage,
    });
    if ('crash' in attempt) throw attempt.crash;
    if (attempt.reply.error !== undefined) throw new Error(attempt.reply.error);
  };
}
