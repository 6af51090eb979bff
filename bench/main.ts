import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { execa } from 'execa';
import { locatePwsh } from '../generator/read/pwsh/locate.ts';
import { onExit } from '../generator/system/exit.ts';
import { listFiles, statOf } from '../generator/system/file-tree.ts';
import { packageFile } from '../generator/system/package.ts';
import { namesIn } from '../generator/system/walk.ts';
import { writeLoadModules } from './load-modules.ts';
import { type Measurement, measure, medians } from './measure.ts';
import { measureSearch } from './search.ts';
import { watchHelp } from './watch.ts';

const PARTS = ['stock', '3000', 'one-module', 'source', 'real', 'watch', '30000', 'search'];

program
  .description('Measures whole commands beside the floor, and prints each as a ratio.')
  .addArgument(new Argument('[parts...]', 'What to measure (default: all)').choices(PARTS))
  .option('--real <folder>', 'The folder of a real module, for the part "real". It is imported.')
  .option('--runs <n>', 'Take the median of this many', '3')
  .parse();
const parts = new Set(program.args.length > 0 ? program.args : PARTS);
const runs = Number(program.opts().runs);

const pwsh = await locatePwsh(undefined, { notice: console.error });
await execa(process.execPath, [packageFile('tooling/compile.ts')]);
const work = mkdtempSync(join(tmpdir(), 'atlas-bench-'));
onExit(() => rmSync(work, { recursive: true, force: true }));

/** A set of modules to measure, with its own content and site folders. */
class Workload {
  readonly modules: string;
  readonly site: string;
  readonly content: string;
  readonly environment: Record<string, string>;
  readonly #pattern: string;

  constructor(name: string, size?: [modules: number, commandsEach: number], pattern = size ? 'Load*' : '*') {
    this.modules = join(work, name, 'modules');
    this.site = join(work, name, 'dist');
    this.content = join(work, name, 'content');
    this.environment = { PSModulePath: this.modules, CMDLET_ATLAS_CACHE: join(work, 'cache') };
    this.#pattern = pattern;
    if (size) writeLoadModules(this.modules, ...size);
  }

  /**
   * Times plain PowerShell on the same modules. "Floor" only imports them and reads their parameter sets, which any
   * tool must do.
   */
  yardstick(mode: 'Floor' | 'GetHelp', pattern = this.#pattern): Promise<Measurement> {
    const args = ['-NoProfile', '-File', packageFile('bench/yardstick.ps1'), '-Mode', mode, '-Module', pattern];
    return measure(pwsh, args, { PSModulePath: this.modules });
  }

  run(...args: string[]): Promise<Measurement> {
    return measure('npm', ['run', '-s', 'atlas', '--', ...args], this.environment);
  }

  atlas(command: 'build' | 'snapshot', ...flags: string[]): Promise<Measurement> {
    const folders = ['--content', this.content, ...(command === 'build' ? ['--out', this.site] : [])];
    return this.run(command, '--verbose', '--pwsh', pwsh, '--module', this.#pattern, ...folders, ...flags);
  }

  runCold(command: 'build' | 'snapshot', ...flags: string[]): Promise<Measurement> {
    for (const folder of [this.content, this.site]) rmSync(folder, { recursive: true, force: true });
    return this.atlas(command, '--no-cache', ...flags);
  }
}

function printRow(name: string, result: Measurement, base?: Measurement): void {
  const ratio = base && result.seconds / base.seconds;
  const memory = result.peakBytes ? `${(result.peakBytes / 1e9).toFixed(2)} GB` : '';
  const cells = [
    name,
    `${result.seconds.toFixed(result.seconds < 1 ? 2 : 1)} s`,
    ratio ? `${ratio.toFixed(2)}×` : '',
    memory,
    result.stages.join(', '),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

function editOneFunction(workload: Workload, run: number): void {
  const file = join(workload.modules, 'Load1/Load1.psm1');
  writeFileSync(file, readFileSync(file, 'utf8').replace('.SYNOPSIS\n', `.SYNOPSIS\nEdit ${run}. `));
}

/** Times `diff` and `render --since` against a snapshot in which a function was edited. */
async function compareReleases(workload: Workload): Promise<Record<'diff' | 'since', Measurement>> {
  const { content, site } = workload;
  const old = `${content}-old`;
  cpSync(content, old, { recursive: true });
  editOneFunction(workload, runs);
  await workload.atlas('snapshot');
  return {
    diff: await workload.run('diff', old, content),
    since: await workload.run('render', '--no-cache', '--since', old, '--content', content, '--out', site),
  };
}

const footnotes: string[] = [];
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}; the median of ${runs}.\n`,
);
console.log('| Command | Time | Ratio | Peak memory | Stages, in seconds |\n|---|---|---|---|---|');

if (parts.has('stock')) {
  const stock = new Workload('stock');
  const { floor, build } = await medians(runs, {
    floor: () => stock.yardstick('Floor'),
    build: () => stock.runCold('build'),
  });
  printRow('Floor, stock', floor);
  printRow('Floor plus Get-Help, stock', await stock.yardstick('GetHelp'), floor);
  printRow('`build --no-cache`, stock', build, floor);
}

if (['3000', 'one-module', 'source', '30000'].some((part) => parts.has(part))) {
  const load = new Workload('3000', [10, 300]);
  const { floor, snapshot, build, unchanged, edited } = await medians(runs, {
    floor: () => load.yardstick('Floor'),
    snapshot: () => load.runCold('snapshot'),
    build: () => load.runCold('build'),
    unchanged: () => load.atlas('build'),
    edited: (run) => {
      editOneFunction(load, run);
      return load.atlas('build');
    },
  });
  printRow('Floor, 3,000', floor);
  printRow('Floor plus Get-Help, only 300 of them', await load.yardstick('GetHelp', 'Load1'), floor);
  printRow('`snapshot --no-cache`, 3,000', snapshot, floor);
  printRow('`build --no-cache`, 3,000', build, floor);
  printRow('`build`, nothing changed', unchanged, floor);
  printRow('`build`, one function edited', edited, floor);
  const bin = packageFile('lib/generator/cli/bin.js');
  const name = namesIn(join(load.content, 'modules/load1')).find((file) => file.startsWith('get-'));
  const { node, show } = await medians(runs, {
    node: () => measure(process.execPath, ['-e', '0'], {}),
    show: () => measure(process.execPath, [bin, 'show', basename(name ?? '', '.md'), '--content', load.content], {}),
  });
  printRow('`show`, against `node -e 0`, 3,000', show, node);
  if (parts.has('source'))
    printRow('`snapshot --no-cache --read source`, 3,000', await load.runCold('snapshot', '--read', 'source'), floor);
  if (parts.has('one-module')) {
    printRow('3,000 in one module, against 10 × 300', await new Workload('one', [1, 3000]).runCold('build'), build);
  }
  if (parts.has('30000')) {
    const large = new Workload('30000', [100, 300]);
    printRow('30,000, against 3,000', await large.runCold('build'), build);
    const bytes = listFiles(large.site).reduce((sum, file) => sum + (statOf(join(large.site, file))?.size ?? 0), 0);
    footnotes.push(`The site of 30,000 commands is ${(bytes / 1e9).toFixed(2)} GB.`);
    const [small, big] = [await compareReleases(load), await compareReleases(large)];
    printRow('`diff`, 3,000', small.diff);
    printRow('`diff`, 30,000, against 3,000', big.diff, small.diff);
    printRow('`render --no-cache --since`, 3,000', small.since);
    printRow('`render --no-cache --since`, 30,000, against 3,000', big.since, small.since);
  }
}

const realFolder: string | undefined = program.opts().real;
if (parts.has('real') && realFolder) {
  const name = basename(resolve(realFolder));
  const real = new Workload('real', undefined, name);
  cpSync(realFolder, join(real.modules, name), { recursive: true });
  const script = listFiles(real.modules)
    .map((file) => join(real.modules, file))
    .find((file) => /\.psm?1$/i.test(file) && /^\s*function /im.test(readFileSync(file, 'utf8')));
  if (!script) throw new Error(`${realFolder} has no function to edit.`);
  const { floor, build, edited } = await medians(runs, {
    floor: () => real.yardstick('Floor'),
    build: () => real.runCold('build'),
    edited: () => {
      appendFileSync(script, '\n');
      return real.atlas('build');
    },
  });
  printRow(`Floor, ${name}`, floor);
  printRow(`\`build --no-cache\`, ${name}`, build, floor);
  printRow(`\`build\`, one file of ${name} edited`, edited, floor);
}

if (parts.has('watch')) {
  const watched = new Workload('watch', [1, 300]);
  await watched.atlas('snapshot');
  const help = join(work, 'watch', 'help');
  await watched.run('export', '--format', 'markdown', '--content', watched.content, '--out', help);
  const flags = ['--pwsh', pwsh, '--module', 'Load1', '--content', watched.content, '--out', watched.site];
  const server = await watchHelp(help, flags, watched.environment);
  const { floor, saved } = await medians(runs, { floor: () => watched.yardstick('Floor'), saved: server.save });
  await server.stop();
  printRow('Floor, 300', floor);
  printRow('`serve --watch`, from saving a help file to its page', saved, floor);
}

for (const line of footnotes) console.log(`\n${line}`);

if (parts.has('search')) {
  const searched = new Workload('10000', [25, 400]);
  await searched.runCold('build');
  await measureSearch(searched.site);
}
