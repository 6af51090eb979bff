import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { EXIT } from '../core/model/problems.ts';
import { userCacheFolder } from '../system/machine.ts';
import { packageManifest } from '../system/package.ts';

const NEWER_MAJOR = 24;
// npm only finds the program. Started through npm, it would not get every signal.
const FIND_NODE = `npm exec --yes --prefer-offline --package=node@${NEWER_MAJOR} -- node -p process.execPath`;

const oldestNode = (): string => packageManifest().engines.node.replace('>=', '');

// Not localeCompare, which would load the tables of a language at every start.
const inOrder = (version: string): string => version.replace(/\d+/g, (number) => number.padStart(5, '0'));

export const isNodeTooOld = (version = process.versions.node): boolean => inOrder(version) < inOrder(oldestNode());

function isNewEnough(program: string): boolean {
  const { stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return /^v\d/.test(stdout ?? '') && !isNodeTooOld(stdout.trim().slice(1));
}

function findNewerNode(): string | undefined {
  // npm takes a second to answer, so its answer is kept.
  const memo = join(userCacheFolder(), `node-${NEWER_MAJOR}-path`);
  try {
    const known = readFileSync(memo, 'utf8');
    if (isNewEnough(known)) return known;
  } catch {
    // npm has not been asked yet.
  }
  // Away from the user's project, which may have a package named node of its own.
  const { stdout } = spawnSync(FIND_NODE, {
    shell: true,
    cwd: tmpdir(),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const program = stdout?.trim().split('\n').at(-1);
  if (!program || !isNewEnough(program)) return undefined;
  try {
    mkdirSync(dirname(memo), { recursive: true });
    writeFileSync(memo, program);
  } catch {
    // Then npm is asked again next time.
  }
  return program;
}

/** Runs this command again on a Node from npm, and ends as that does. */
export function rerunOnNewerNode(): void {
  const problem = `Cmdlet Atlas needs Node ${oldestNode()} or newer, and this is ${process.versions.node}`;
  if (!process.argv.includes('--quiet')) process.stderr.write(`${problem}: using Node ${NEWER_MAJOR} from npm.\n`);
  const program = findNewerNode();
  if (!program) {
    process.stderr.write(`error: ${problem}. npm could not provide one: install it from https://nodejs.org/.\n`);
    process.exitCode = EXIT.failed;
    return;
  }
  const child = spawn(program, process.argv.slice(1), { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // Windows tells every process of the console itself, and `kill` would leave no time to tidy up.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 128 + constants.signals[signal as NodeJS.Signals];
  });
}
