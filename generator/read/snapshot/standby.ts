import { WorkerPool } from '../pwsh/worker-pool.ts';
import type { ModuleCache } from './cache/module-cache.ts';
import type { Reading } from './reading.ts';
import type { Target } from './selection/selection.ts';

// An author works on few modules at a time, and a whole machine's would not fit in memory.
const MOST_READINGS = 4;

type Notice = (message: string) => void;

/** What one snapshot leaves ready for the next under `--watch`: a running PowerShell, and what it last read. */
export class Standby {
  #inspectors: WorkerPool | undefined;
  readonly #readings = new Map<string, { key: string; reading: Reading; notices: string[] }>();

  async inspectorsFor(pwsh: string): Promise<WorkerPool> {
    if (this.#inspectors?.pwsh === pwsh) return this.#inspectors;
    await this.close();
    this.#inspectors = new WorkerPool(pwsh);
    return this.#inspectors;
  }

  /** Calls `read`, unless only the module's help has changed since it last did. */
  async reading(
    target: Target,
    cache: ModuleCache,
    notice: Notice,
    read: (notice: Notice) => Promise<Reading>,
  ): Promise<Reading> {
    const known = this.#readings.get(target.name);
    this.#readings.delete(target.name);
    const isCurrent = known !== undefined && known.key === cache.keyOfCode(target, known.reading.raw);
    const notices = isCurrent ? known.notices : [];
    const reading = isCurrent ? known.reading : await read((message) => notices.push(message));
    notices.forEach(notice);
    const key = reading.provisional ? undefined : cache.keyOfCode(target, reading.raw);
    if (key) this.#readings.set(target.name, { key, reading, notices });
    for (const name of [...this.#readings.keys()].slice(0, -MOST_READINGS)) this.#readings.delete(name);
    return structuredClone(reading);
  }

  async close(): Promise<void> {
    await this.#inspectors?.close();
  }
}
