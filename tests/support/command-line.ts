import { fork } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, dirname } from 'node:path';
import { execa } from 'execa';
import pLimit from 'p-limit';
import { packageFile } from '../../generator/system/package.ts';
import { scratch } from './files.ts';

export const PWSH = process.env.ATLAS_TEST_PWSH;
const PATH = [PWSH && dirname(PWSH), process.env.PATH].filter(Boolean).join(delimiter);

/** Like `atlas`, but always in a new process, for tests of exit, signals or streams. Returns execa's subprocess. */
export const spawnAtlas = (args, { cwd = scratch(), env = {} } = {}) =>
  execa(process.execPath, [packageFile('lib/generator/cli/bin.js'), ...args], {
    cwd,
    env: { PATH, ...env },
    stdin: 'ignore',
    reject: false,
  });

let idleServer = null;
const oneAtATime = pLimit(1);
const busyFolders = new Set();

function startServer() {
  const server = fork(packageFile('tests/support/command-server.ts'), {
    env: { ...process.env, PATH },
    execArgv: ['--import', new URL('../../tooling/compile-cache.mjs', import.meta.url).href],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  // A server ends when its channel closes, so it must not keep the tests' process alive.
  server.unref();
  server.channel.unref();
  return server;
}

const withoutFinalNewline = (text) => text.replace(/\r?\n$/, '');

async function runInServer(args, cwd, env) {
  const server = idleServer ?? startServer();
  // A server that crashes is not put back.
  idleServer = null;
  const crash = new AbortController();
  const onExit = (code, signal) => crash.abort(new Error(`${args.join(' ')} ended its process: ${signal ?? code}.`));
  server.once('exit', onExit);
  server.send({ args, cwd, env });
  const [{ exitCode, stdout, stderr }] = await once(server, 'message', { signal: crash.signal });
  server.off('exit', onExit);
  idleServer = server;
  return { exitCode, stdout: withoutFinalNewline(stdout), stderr: withoutFinalNewline(stderr) };
}

// `serve` never returns. The flags are about how workers start, are shared and end, which a server's pools would hide.
const NEEDS_OWN_PROCESS = ['serve', '--jobs', '--timeout', '--pwsh'];
// A server can change these variables between runs. Others, such as NODE_OPTIONS, act when a process starts or ends.
const CHANGEABLE = ['PATH', 'PSModulePath', 'XDG_DATA_HOME', 'CMDLET_ATLAS_CACHE', 'CMDLET_ATLAS_HOME', 'NO_COLOR'];

/**
 * Runs the compiled command line in `cwd`, and gives its `exitCode`, `stdout` and `stderr`, also when it fails.
 * Where they can, runs take turns in one process that keeps the real pwsh running: see `command-server.ts`.
 */
export function atlas(args, { cwd = scratch(), env = {} } = {}) {
  const needsOwnProcess =
    args.some((arg) => NEEDS_OWN_PROCESS.includes(arg)) ||
    Object.keys(env).some((name) => !CHANGEABLE.includes(name)) ||
    // Two runs at once in one folder must really overlap, or they would not test the locks.
    busyFolders.has(cwd);
  if (needsOwnProcess) return spawnAtlas(args, { cwd, env });
  busyFolders.add(cwd);
  return oneAtATime(runInServer, args, cwd, env).finally(() => busyFolders.delete(cwd));
}
