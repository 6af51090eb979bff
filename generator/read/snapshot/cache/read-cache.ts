import type { CacheLocation } from '../../../system/cache.ts';
import { FileMemo } from '../../../system/file-memo.ts';
import { WorkerPool } from '../../pwsh/worker-pool.ts';
import { ModuleMemory } from './module-memory.ts';

// An author works on few modules at a time, and the results for a whole machine would not fit in memory.
const MAX_CACHED_MODULES = 4;
// Long enough for the page that shows an edit to be served first.
const IDLE_MS = 300;

/** What `--watch` keeps from one snapshot for the next: the running PowerShell, and the modules that it read last. */
export class ReadCache {
  #inspectors: WorkerPool | undefined;
  readonly #modules = new Map<string, ModuleMemory>();
  readonly #memos = new Map<string, FileMemo>();
  readonly #unsaved = new Set<{ save(): void }>();
  #timer: NodeJS.Timeout | undefined;

  async inspectorsFor(pwsh: string): Promise<WorkerPool> {
    clearTimeout(this.#timer);
    if (this.#inspectors?.pwsh === pwsh) return this.#inspectors;
    await this.close();
    this.#inspectors = new WorkerPool(pwsh);
    return this.#inspectors;
  }

  memoryOf(place: CacheLocation, module: string): ModuleMemory {
    const key = JSON.stringify([place, module]);
    const memory = this.#modules.get(key) ?? new ModuleMemory(place, module);
    // Deleting and setting again keeps the map in order of last use.
    this.#modules.delete(key);
    this.#modules.set(key, memory);
    for (const [oldKey, old] of [...this.#modules].slice(0, -MAX_CACHED_MODULES)) {
      if (this.#unsaved.delete(old)) old.save();
      this.#modules.delete(oldKey);
    }
    return memory;
  }

  memo(place: CacheLocation, name: string): FileMemo {
    const key = JSON.stringify([place, name]);
    const memo = this.#memos.get(key) ?? new FileMemo(place, name);
    this.#memos.set(key, memo);
    return memo;
  }

  /** Only another process reads these records, so they can wait until `rest`. */
  saveLater(record: ModuleMemory | FileMemo): void {
    const isKept = record instanceof FileMemo || [...this.#modules.values()].includes(record);
    if (isKept) this.#unsaved.add(record);
    else record.save();
  }

  /** Unless another snapshot starts soon, saves the records and gets a PowerShell ready. */
  rest(): void {
    this.#timer = setTimeout(() => {
      this.#save();
      try {
        this.#inspectors?.warm(1);
      } catch {
        // The failure recurs, and is reported, when a snapshot needs PowerShell.
      }
    }, IDLE_MS).unref();
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#save();
    await this.#inspectors?.close();
  }

  #save(): void {
    for (const record of this.#unsaved) record.save();
    this.#unsaved.clear();
  }
}

/** Runs `work` with the memo of this name: that of the watch session if there is one, else that of the cache. */
export async function withMemo<Result>(
  name: string,
  { place, readCache }: { place: CacheLocation; readCache?: ReadCache },
  work: (memo: FileMemo) => Promise<Result>,
): Promise<Result> {
  const memo = readCache?.memo(place, name) ?? new FileMemo(place, name);
  const result = await work(memo);
  memo.endRun();
  if (readCache) readCache.saveLater(memo);
  else memo.save();
  return result;
}
