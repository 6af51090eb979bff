import { execa } from 'execa';
import { QUIET_ENVIRONMENT } from '../generator/read/pwsh/launch.ts';
import { packageFile } from '../generator/system/package.ts';
import { processTree, residentBytes, sum } from './process-tree.ts';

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

/** Times a whole command from outside. */
export async function measure(
  program: string,
  args: string[],
  env: Record<string, string>,
  cwd = packageFile(),
): Promise<Measurement> {
  const start = performance.now();
  const child = execa(program, args, { cwd, env: { ...QUIET_ENVIRONMENT, ...env }, stdin: 'ignore' });
  let peakBytes = 0;
  const sampler = setInterval(() => {
    peakBytes = Math.max(peakBytes, sum(processTree(child.pid ?? 0).map(residentBytes)));
  }, SAMPLE_MS);
  const { stderr } = await child.finally(() => clearInterval(sampler));
  const stages = [...stderr.matchAll(/^(?:The )?(.+) took ([\d.]+) s\.$/gm)].map(
    ([, stage, time]) => `${stage?.toLowerCase()} ${time}`,
  );
  return { seconds: (performance.now() - start) / 1000, peakBytes, stages };
}

type Command = () => Promise<Measurement>;

/**
 * The median run of each command. The commands alternate, so that a slow period of the machine affects them equally.
 */
export async function medians(
  runs: number,
  commands: [Command, ...Command[]],
): Promise<[Measurement, ...Measurement[]]> {
  const all = commands.map((): Measurement[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) all[index]?.push(await command());
  }
  const medianRuns = all.map((measured) => measured.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)]);
  return medianRuns as [Measurement, ...Measurement[]];
}
