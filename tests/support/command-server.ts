// Runs the compiled command line once for each request of `command-line.ts`. Loading Node's modules, starting PowerShell
// and starting the render threads take most of a small build, so this process does each once, as `serve --watch` does.
import { availableParallelism, tmpdir } from 'node:os';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../generator/system/package.ts';

const { runProgram, WorkerPool, RenderPool } = await import(
  pathToFileURL(packageFile('lib/generator/test-hooks.js')).href
);

/** Makes each pool of a class pass its calls on to a shared pool, which no run closes or starts ahead of need. */
function sharePool(Pool, sharedPoolFor) {
  for (const name of Object.getOwnPropertyNames(Pool.prototype)) {
    if (name === 'constructor') continue;
    const method = Pool.prototype[name];
    Pool.prototype[name] = function (...args) {
      return method.apply(sharedPoolFor(this), args);
    };
  }
  Pool.prototype.warm = async () => {};
  Pool.prototype.close = async () => {};
}

const closeWorkerPool = WorkerPool.prototype.close;
const workerPools = new Map();
const MOST_WORKER_POOLS = 3;

/** A running pwsh cannot be given another environment, so each environment has its own pool. */
function sharedWorkerPool({ pwsh }) {
  const key = JSON.stringify([pwsh, process.env.PATH, process.env.PSModulePath, process.env.XDG_DATA_HOME]);
  const pool = workerPools.get(key) ?? new WorkerPool(pwsh);
  // Adding the pool again keeps the map in the order of last use.
  workerPools.delete(key);
  workerPools.set(key, pool);
  if (workerPools.size > MOST_WORKER_POOLS) {
    const [[oldestKey, oldestPool]] = workerPools;
    workerPools.delete(oldestKey);
    void closeWorkerPool.call(oldestPool);
  }
  return pool;
}

sharePool(WorkerPool, sharedWorkerPool);
const renderPool = new RenderPool(availableParallelism());
sharePool(RenderPool, () => renderPool);

// Each run adds its own listeners for signals and for errors of output.
for (const emitter of [process, process.stdout, process.stderr]) emitter.setMaxListeners(0);

function captureWrites(stream) {
  const chunks = [];
  stream.write = (chunk) => {
    chunks.push(chunk);
    return true;
  };
  return chunks;
}

const startEnvironment = { ...process.env };

process.on('message', async ({ args, cwd, env }) => {
  const stdout = captureWrites(process.stdout);
  const stderr = captureWrites(process.stderr);
  process.argv = [process.execPath, packageFile('lib/generator/cli/bin.js'), ...args];
  process.exitCode = 0;
  process.chdir(cwd);
  Object.assign(process.env, env);
  await runProgram(args);
  for (const name of Object.keys(env)) delete process.env[name];
  Object.assign(process.env, startEnvironment);
  // Windows cannot remove a folder that is the current one of a process.
  process.chdir(tmpdir());
  process.send({ exitCode: process.exitCode, stdout: stdout.join(''), stderr: stderr.join('') });
});

// Exiting runs the handlers that end every pwsh.
process.on('disconnect', () => process.exit());
