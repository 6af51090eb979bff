import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { CONTENT_FOLDER } from '../../generator/content/snapshot-file.ts';
import { settingsSchema } from '../../generator/core/model/settings.ts';
import { ReadCache } from '../../generator/read/snapshot/cache/read-cache.ts';
import { takeSnapshot } from '../../generator/read/snapshot/take-snapshot.ts';
import { InputTracker } from '../../generator/system/input-tracker.ts';
import { OwnedFolder } from '../../generator/system/owned-folder.ts';
import { PWSH } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles } from '../support/files.ts';

// File times are coarser than the clock, and a file that is as new as a run is not trusted by its caches.
const TICK_MS = 20;

async function snapshot(options, readCache) {
  const messages = [];
  const add = (message) => messages.push(message);
  const reporter = { warn: add, notice: add, detail() {}, progress() {} };
  const settings = settingsSchema.parse({ pwsh: PWSH, out: join(options.content, '../site'), ...options });
  const content = await OwnedFolder.open(settings.content, CONTENT_FOLDER, reporter);
  try {
    return { ...(await takeSnapshot(settings, content, reporter, () => {}, readCache)), messages };
  } finally {
    content.close();
  }
}

/**
 * A repository whose snapshots share a cache, and with `watch` a session too. `LOG` in a file becomes code that logs the
 * import. `optionsIn` gets a function that resolves a path in the repository.
 */
export function createProject(files, optionsIn, { watch = false } = {}) {
  const root = writeFiles(scratch(), { '.git/HEAD': '' });
  const log = join(scratch(), 'imports');
  const content = join(root, 'content');
  const options = optionsIn((path) => join(root, path));
  const [readCache, forFresh] = [watch ? new ReadCache() : undefined, new ReadCache()];
  onTestFinished(() => Promise.all([readCache?.close(), forFresh.close()]));
  const tracker = new InputTracker();
  tracker.ignore([content, join(root, 'site')]);

  function write(changes) {
    for (const [path, text] of Object.entries(changes)) {
      const logged = typeof text === 'string' && text.replace('LOG', `[IO.File]::AppendAllText('${log}', 'x')`);
      if (text === null) rmSync(join(root, path));
      else writeFiles(root, { [path]: logged || text });
    }
  }

  async function run() {
    await setTimeout(TICK_MS);
    rmSync(log, { force: true });
    const result = await tracker.during(() => snapshot({ ...options, content }, readCache));
    const redone = [...result.entries.summaries.values()].map(({ name }) => name).sort();
    return { ...result, redone, imports: existsSync(log) ? readFileSync(log).length : 0 };
  }

  /** Makes an edit, which the tracker must notice, and holds the next snapshot against one without a cache. */
  async function edit(changes) {
    await setTimeout(TICK_MS);
    write(changes);
    expect(tracker.hasChanged()).toBe(true);
    const cached = await run();
    const freshContent = join(scratch(), 'content');
    const fresh = await snapshot({ ...options, content: freshContent, cache: false }, forFresh);
    expect(treeOf(content)).toEqual(treeOf(freshContent));
    expect(cached.messages).toEqual(fresh.messages);
    return cached;
  }

  write(files);
  return { root, tracker, write, run, edit };
}
