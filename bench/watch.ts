import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { moduleFolder } from '../generator/core/model/urls.ts';
import { listFiles } from '../generator/system/file-tree.ts';
import { packageFile } from '../generator/system/package.ts';
import type { Measurement } from './measure.ts';

const POLL_MS = 25;
const LONGEST_WAIT_MS = 60_000;
// A pause after each step, so that the server is idle when the baseline is measured next.
const REST_MS = 2000;

interface WatchServer {
  /** Edits one help file, and waits until its page is served with the edit. */
  save(run: number): Promise<Measurement>;
  stop(): Promise<void>;
}

/** Starts `serve --watch` for the module Load1, whose Markdown help is in `help`. */
export async function watchHelp(help: string, flags: string[], env: Record<string, string>): Promise<WatchServer> {
  const args = [packageFile('generator/cli/main.ts'), 'serve', '--watch', '--port', '0', '--help-path', help, ...flags];
  const server = execa(process.execPath, args, { cwd: packageFile(), env, reject: false });
  const [started] = await Promise.race([once(server.stdout, 'data'), server.then(({ stderr }) => [stderr])]);
  const address = /http:\S+/.exec(String(started))?.[0];
  if (!address) throw new Error(`serve did not start: ${started}`);
  const file = join(help, listFiles(help).find((path) => basename(path).startsWith('Get-')) ?? '');
  const page = new URL(`${moduleFolder('Load1')}/${basename(file, '.md').toLowerCase()}.html`, address);
  await setTimeout(REST_MS);

  async function save(run: number): Promise<Measurement> {
    const start = performance.now();
    writeFileSync(file, readFileSync(file, 'utf8').replace(/## SYNOPSIS\s+/, `$&Edit ${run}. `));
    while (!(await (await fetch(page)).text()).includes(`Edit ${run}.`)) {
      if (performance.now() - start > LONGEST_WAIT_MS) throw new Error(`${page} never showed the edit.`);
      await setTimeout(POLL_MS);
    }
    const seconds = (performance.now() - start) / 1000;
    await setTimeout(REST_MS);
    return { seconds, peakBytes: 0, stages: [] };
  }

  async function stop(): Promise<void> {
    server.kill();
    await server;
  }
  return { save, stop };
}
