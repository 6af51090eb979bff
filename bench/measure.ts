import { readdirSync, readFileSync } from 'node:fs';
import { execa } from 'execa';
import { QUIET_ENVIRONMENT } from '../generator/read/pwsh/launch.ts';
import { packageFile } from '../generator/system/package.ts';

// Memory is sampled rarely, because sampling slows a command that uses every core, but not the single-threaded
// baseline.
const SAMPLE_MS = 250;

export interface Measurement {
  seconds: number;
  /** Resident memory of the whole process tree at its peak. It is read from /proc, so 0 on other systems. */
  peakBytes: number;
  /** What `--verbose` says of each stage. */
  stages: string[];
}

function treeBytes(id: number): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0) * 1024;
    const threads = readdirSync(`/proc/${id}/task`);
    const children = threads.flatMap((thread) =>
      readFileSync(`/proc/${id}/task/${thread}/children`, 'utf8').split(' '),
    );
    return children.filter(Boolean).reduce((sum, child) => sum + treeBytes(Number(child)), own);
  } catch {
    // The process ended while it was being read.
    return 0;
  }
}

/** Times a whole command from outside. */
export async function measure(program: string, args: string[], env: Record<string, string>): Promise<Measurement> {
  const start = performance.now();
  const child = execa(program, args, { cwd: packageFile(), env: { ...QUIET_ENVIRONMENT, ...env }, stdin: 'ignore' });
  let peakBytes = 0;
  const sampler = setInterval(() => {
    peakBytes = Math.max(peakBytes, treeBytes(child.pid ?? 0));
  }, SAMPLE_MS);
  const { stderr } = await child.finally(() => clearInterval(sampler));
  const stages = [...stderr.matchAll(/^(?:The )?(.+) took ([\d.]+) s\.$/gm)].map(
    ([, stage, time]) => `${stage?.toLowerCase()} ${time}`,
  );
  return { seconds: (performance.now() - start) / 1000, peakBytes, stages };
}

/**
 * The median run of each command. The commands alternate, so that a slow period of the machine affects them equally.
 */
export async function medians<Name extends string>(
  runs: number,
  commands: Record<Name, (run: number) => Promise<Measurement>>,
): Promise<Record<Name, Measurement>> {
  const names = Object.keys(commands) as Name[];
  const all = new Map(names.map((name): [Name, Measurement[]] => [name, []]));
  for (let run = 0; run < runs; run++) for (const name of names) all.get(name)?.push(await commands[name](run));
  const medianRuns = [...all].map(([name, measurements]) => [
    name,
    measurements.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)],
  ]);
  return Object.fromEntries(medianRuns);
}
