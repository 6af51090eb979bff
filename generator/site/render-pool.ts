import { Tinypool } from 'tinypool';
import { AtlasError } from '../model/problems.ts';
import { runsFromSource } from '../system/package-root.ts';
import type * as thread from './render-thread.ts';

type Tasks = typeof thread;

/** The threads that read entries and have Astro render them. None starts before it is needed. */
export class RenderPool {
  readonly #threads: number;
  #pool: Tinypool | undefined;

  constructor(threads: number) {
    this.#threads = threads;
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    ...[job]: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.#pool ??= new Tinypool({
      filename: new URL(`./render-thread.${runsFromSource ? 'ts' : 'js'}`, import.meta.url).href,
      minThreads: 1,
      maxThreads: this.#threads,
      idleTimeout: 60_000,
    });
    try {
      return await this.#pool.run(job, { name });
    } catch (error) {
      // An error loses its class on the way out of a thread.
      throw error instanceof Error && error.stack?.startsWith('AtlasError') ? new AtlasError(error.message) : error;
    }
  }

  async close(): Promise<void> {
    await this.#pool?.destroy();
  }
}
