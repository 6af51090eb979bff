import { FOR_WINDOWS_POWERSHELL, withoutProxies } from './proxies.ts';
import type { RawCommand, RawModule, RawSource } from './raw-facts.ts';
import { type Message, WorkerLost } from './worker.ts';
import type { WorkerPool } from './worker-pool.ts';

// Each costs a new process, and perhaps a timeout; past this, no command's own code is run at all.
const MOST_SINGLE_CULPRITS = 2;

export interface InspectionTarget {
  kind: 'module' | 'core' | 'scripts';
  name: string;
  /** What Import-Module gets, or the scripts. */
  paths: string[];
  shipped: boolean;
  /** This PowerShell would import only proxies of its commands. */
  forWindowsPowerShell?: boolean;
}

export interface InspectionOptions {
  seconds: number;
  onOutput(line: string): void;
}

class Report {
  readonly commands: RawCommand[] = [];
  readonly sources: RawSource[] = [];
  summary: Omit<RawModule, 'commands' | 'sources' | 'assemblies'> | undefined;
  /** The last command whose own code began to run. */
  suspect: string | undefined;

  add(message: Message): void {
    if (message.type === 'commands') this.commands.push(...(message.commands as RawCommand[]));
    else if (message.type === 'source') this.sources.push(message as Message & RawSource);
    else if (message.type === 'risk') this.suspect = message.command as string;
    else if (message.type === 'module') this.summary = message as Message & RawModule;
  }
}

/** Imports and reads one module. A failure is thrown with its cause, once nothing else can be to blame for it. */
export async function inspect(
  pool: WorkerPool,
  target: InspectionTarget,
  options: InspectionOptions,
): Promise<RawModule> {
  if (target.forWindowsPowerShell) throw new Error(FOR_WINDOWS_POWERSHELL);
  const culprits: string[] = [];
  for (let fresh = false; ; fresh = true) {
    const report = new Report();
    const careful = culprits.length > MOST_SINGLE_CULPRITS ? '*' : culprits.join('\n');
    const attempt = await pool.run(
      {
        ...options,
        kind: target.kind,
        fields: [target.name, careful, ...target.paths],
        onMessage: (message) => report.add(message),
      },
      { shipped: target.shipped, fresh },
    );

    if ('reply' in attempt) {
      const { commands, sources, summary } = report;
      const { error, traces } = attempt.reply;
      const troubled = !summary || summary.problems.length > 0 || commands.some(({ problem }) => problem);
      if (troubled && attempt.shared) continue;
      if (!summary) throw new Error(error ?? 'It ended the inspection.');
      return withoutProxies({ ...summary, commands, sources, assemblies: traces?.assemblies ?? [] });
    }
    if (!(attempt.lost instanceof WorkerLost)) throw attempt.lost;
    if (attempt.shared && !attempt.lost.hung) continue;
    if (report.suspect === undefined || careful === '*') throw attempt.lost;
    culprits.push(report.suspect);
  }
}
