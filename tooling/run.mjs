// Runs the command line of a checkout from its bundle, which is first made again if a source file has changed.
// It is JavaScript, and compares sizes and times rather than contents, because every run waits for it.
import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sources from '../generator/system/sources.json' with { type: 'json' };

const inCheckout = (path) => join(import.meta.dirname, '..', path);
const STATE_FILE = inCheckout('lib/source-state');

const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

function stateOfSources() {
  const files = [...sources.files.map(inCheckout), ...sources.folders.map(inCheckout).flatMap(filesBelow)];
  const states = files.map((file) => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return [file, stats?.size, stats?.ctimeMs];
  });
  return hash('sha256', states.join());
}

const state = stateOfSources();
if (!existsSync(STATE_FILE) || readFileSync(STATE_FILE, 'utf8') !== state) {
  const { spawnSync } = await import('node:child_process');
  // Standard output is left to the command.
  const { status } = spawnSync(process.execPath, [inCheckout('tooling/compile.ts')], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(2);
  writeFileSync(STATE_FILE, state);
}
await import('../lib/generator/cli/bin.js');
