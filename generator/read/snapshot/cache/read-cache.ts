import { WorkerPool } from '../../pwsh/worker-pool.ts';
import type { ReadResult } from '../loading/read-module.ts';
import type { Target } from '../selection/selection.ts';
import type { ModuleCache } from './module-cache.ts';

// An author works on few modules at a time, and the results for a whole machine would not fit in memory.
const MAX_CACHED_MODULES = 4;

type Notice = (message: string) => void;

/** What `--watch` keeps from one snapshot for the next: the running PowerShell, and the modules that it read last. */
export class ReadCache {
  #inspectors: WorkerPool | undefined;
  readonly #results = new Map<string, { key: string; result: ReadResult; notices: string[] }>();

  async inspectorsFor(pwsh: string): Promise<WorkerPool> {
    if (this.#inspectors?.pwsh === pwsh) return this.#inspectors;
    await this.close();
    this.#inspectors = new WorkerPool(pwsh);
    return this.#inspectors;
  }

  /** Calls `read`, unless the module's code is unchanged since the last call. The caller may modify the result. */
  async readOrReuse(
    target: Target,
    cache: ModuleCache,
    notice: Notice,
    read: (notice: Notice) => Promise<ReadResult>,
  ): Promise<ReadResult> {
    const cached = this.#results.get(target.name);
    // Deleting and setting again keeps the map in order of last use.
    this.#results.delete(target.name);
    const isCurrent = cached !== undefined && cached.key === cache.keyOfCode(target, cached.result.raw);
    const notices = isCurrent ? cached.notices : [];
    const result = isCurrent ? cached.result : await read((message) => notices.push(message));
    notices.forEach(notice);

    const key = result.provisional ? undefined : cache.keyOfCode(target, result.raw);
    if (key) this.#results.set(target.name, { key, result, notices });
    const leastRecentlyUsed = [...this.#results.keys()].slice(0, -MAX_CACHED_MODULES);
    for (const name of leastRecentlyUsed) this.#results.delete(name);
    return structuredClone(result);
  }

  async close(): Promise<void> {
    await this.#inspectors?.close();
  }
}
