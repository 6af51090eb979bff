import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { execa } from 'execa';
import { messageOf } from '../generator/core/model/problems.ts';
import { locatePwsh } from '../generator/read/pwsh/locate.ts';
import { onExit } from '../generator/system/exit.ts';
import { packageFile } from '../generator/system/package.ts';
import { checkoutOf } from './checkout.ts';
import { type Bench, PARTS, SIZES } from './parts.ts';
import { Table } from './table.ts';
import { Workload } from './workload.ts';

program
  .description('Measures whole commands beside the floor, and prints each as a ratio.')
  .addArgument(new Argument('[parts...]', 'What to measure (default: all)').choices(Object.keys(PARTS)))
  .option('--against <commit-or-folder>', 'Also run this commit, or this installed checkout, in turns')
  .option('--real <folder>', 'The folder of a real module, for the part "real". It is imported.')
  .option('--runs <n>', 'Take the median of this many', '3')
  .parse();
const options = program.opts<{ against?: string; real?: string; runs: string }>();
const runs = Number(options.runs);
if (!Number.isInteger(runs) || runs < 1) program.error('error: --runs takes a whole number, 1 or more.');
const isAskedFor = (part: string): boolean =>
  program.args.length > 0 ? program.args.includes(part) : part !== 'real' || options.real !== undefined;

const pwsh = await locatePwsh(undefined, { notice: console.error });
const work = mkdtempSync(join(tmpdir(), 'atlas-bench-'));
onExit(() => rmSync(work, { recursive: true, force: true }));

const checkouts = [packageFile()];
if (options.against) {
  const installed = checkoutOf(options.against, join(work, 'checkout'));
  checkouts.push(await installed.catch((error) => program.error(`error: ${messageOf(error)}`)));
}
// The first command after a change makes the bundle, which must not be timed.
await execa('npm', ['run', '-s', 'atlas', '--', '--version'], { cwd: packageFile() });

const workloads = new Map<string, Workload>();

function workloadOf(name: string, checkoutIndex: number): Workload {
  const folder = join(work, String(checkoutIndex), name.replace(/\W/g, ''));
  const modules = Object.hasOwn(SIZES, name) ? { size: SIZES[name as keyof typeof SIZES] } : { pattern: name };
  const checkout = checkouts[checkoutIndex] as string;
  const workload = workloads.get(folder) ?? new Workload({ checkout, pwsh, folder, ...modules });
  workloads.set(folder, workload);
  return workload;
}

const notes: string[] = [];
const bench: Bench = {
  runs,
  table: new Table(options.against),
  realFolder: options.real,
  current: (name) => workloadOf(name, 0),
  both: (name) => checkouts.map((_, index) => workloadOf(name, index)),
  note: (text) => notes.push(text),
};

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}; the median of ${runs}.\n`,
);
try {
  for (const [name, measurePart] of Object.entries(PARTS)) if (isAskedFor(name)) await measurePart(bench);
} finally {
  for (const note of notes) console.log(`\n${note}`);
}
