import { once } from 'node:events';
import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { isInside, realPath } from '../../system/paths.ts';

// One save is often several writes, so a rebuild waits until the files have been quiet for this long.
const DEBOUNCE_MS = 120;
// Only code, help and pictures trigger a rebuild. Otherwise a module that writes a log as it loads would be rebuilt for
// ever.
const CODE_OR_HELP =
  /\.(ps[dm]?1|ps1xml|cdxml|dll|cs|xml|mdx?|markdown|png|jpe?g|gif|webp|avif|svg)$|^_category_\.|^about_.*\.txt$|\.help\.txt$/i;

export interface Inputs {
  /** Single files, and folders in which code and help are watched. */
  paths: string[];
  /** Folders that a build writes. */
  written: string[];
  /** When the build that read these inputs began. */
  readAt: number;
}

/** Runs `rebuild` after changes, one run at a time, and then watches the inputs that it returns. */
export class InputWatcher {
  readonly #rebuild: () => Promise<Inputs | undefined>;
  readonly #warn: Warn;
  #watcher: FSWatcher | undefined;
  #watchedKey = '';
  #timer: NodeJS.Timeout | undefined;
  #building = false;
  #changed = false;

  constructor(rebuild: () => Promise<Inputs | undefined>, warn: Warn) {
    this.#rebuild = rebuild;
    this.#warn = warn;
  }

  async watch({ paths, written, readAt }: Inputs): Promise<void> {
    const roots = new Set(paths.map(realPath));
    const skipped = written.map(realPath);
    const key = JSON.stringify([[...roots], skipped]);
    if (key === this.#watchedKey) return;
    this.#watchedKey = key;
    await this.#watcher?.close();
    const ignored = (path: string, stats?: Stats): boolean => {
      const real = realPath(path);
      // Never ignore a watched path, or a folder on the way to one.
      if ([...roots].some((root) => isInside(real, root))) return false;
      const name = basename(path);
      if (name.startsWith('.') || name === 'node_modules') return true;
      return skipped.some((folder) => isInside(folder, real)) || (stats?.isFile() === true && !CODE_OR_HELP.test(name));
    };
    let scanned = false;
    this.#watcher = watch([...roots], { ignored, alwaysStat: true, ignorePermissionErrors: true })
      .on('error', (error) => this.#warn(`Some changes may go unnoticed: ${messageOf(error)}`))
      .on('all', (event, _path, stats) => {
        // The first scan finds what was saved while the build ran.
        if (event !== 'addDir' && (scanned || (stats?.ctimeMs ?? 0) > readAt)) this.#scheduleRebuild();
      });
    await once(this.#watcher, 'ready').catch(() => {});
    scanned = true;
  }

  #scheduleRebuild(): void {
    this.#changed = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#rebuildWhileChanged(), DEBOUNCE_MS);
  }

  async #rebuildWhileChanged(): Promise<void> {
    if (this.#building) return;
    this.#building = true;
    while (this.#changed) {
      this.#changed = false;
      const inputs = await this.#rebuild();
      if (inputs) await this.watch(inputs);
    }
    this.#building = false;
  }
}
