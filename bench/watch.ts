import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { moduleFolder } from '../generator/core/model/urls.ts';
import { listFiles } from '../generator/system/file-tree.ts';
import { stageFile } from '../generator/system/owned-folder.ts';
import { BIN } from './checkout.ts';
import type { Measurement } from './measure.ts';
import { processTree, sum, timesOf } from './process-tree.ts';
import type { Workload } from './workload.ts';

const POLL_MS = 10;
const LONGEST_WAIT_MS = 60_000;
const REST_MS = 1000;
const IDLE_PROCESSOR_SECONDS = 0.05;
const GUIDE = '# Setting up\n\n## Synopsis\n\nInstall the module first.\n';

export interface WatchServer {
  /** Edits one file, and waits until its page is served with the edit. */
  save(kind: 'help file' | 'guide'): Promise<Measurement>;
  stop(): Promise<void>;
}

/** Waits until a server has done what it does after serving a page, so that it slows nothing that is timed next. */
async function waitUntilIdle(id: number): Promise<void> {
  const used = (): number => sum(processTree(id).map((member) => timesOf(member)?.seconds ?? 0));
  for (let waited = 0; waited < LONGEST_WAIT_MS; waited += REST_MS) {
    const before = used();
    await setTimeout(REST_MS);
    if (Math.abs(used() - before) <= IDLE_PROCESSOR_SECONDS) return;
  }
}

/** Starts `serve --watch` for the module Load1, with Markdown help and a guide. */
export async function startWatching(workload: Workload): Promise<WatchServer> {
  const { folder, content, site, pwsh, checkout } = workload;
  const [help, guides] = [join(folder, 'help'), join(folder, 'guides')];
  await workload.prepare('snapshot');
  await workload.run('export', '--format', 'markdown', '--content', content, '--out', help);
  stageFile(guides, 'setting-up.md', GUIDE);

  const inputs = ['--pwsh', pwsh, '--module', 'Load1', '--help-path', help, '--guides', guides];
  const args = [BIN, 'serve', '--watch', '--port', '0', ...inputs, '--content', content, '--out', site];
  const server = execa(process.execPath, args, { cwd: checkout, env: workload.environment, reject: false });
  const [started] = await Promise.race([once(server.stdout, 'data'), server.then(({ stderr }) => [stderr])]);
  const address = /http:\S+/.exec(String(started))?.[0];
  if (!address) throw new Error(`serve did not start: ${started}`);
  const helpFile = join(help, listFiles(help).find((path) => basename(path).startsWith('Get-')) ?? '');
  const targets = {
    'help file': { file: helpFile, url: `${moduleFolder('Load1')}/${basename(helpFile, '.md').toLowerCase()}.html` },
    guide: { file: join(guides, 'setting-up.md'), url: 'guides/setting-up.html' },
  };
  await waitUntilIdle(server.pid ?? 0);

  let edits = 0;
  return {
    async save(kind) {
      const { file, url } = targets[kind];
      const edit = `Edit ${edits++}.`;
      const start = performance.now();
      writeFileSync(file, readFileSync(file, 'utf8').replace(/## Synopsis\s+/i, `$&${edit} `));
      while (!(await (await fetch(new URL(url, address))).text()).includes(edit)) {
        if (performance.now() - start > LONGEST_WAIT_MS) throw new Error(`${url} never showed the edit.`);
        await setTimeout(POLL_MS);
      }
      const seconds = (performance.now() - start) / 1000;
      await waitUntilIdle(server.pid ?? 0);
      return { seconds, peakBytes: 0, stages: [] };
    },
    async stop() {
      server.kill();
      await server;
    },
  };
}
