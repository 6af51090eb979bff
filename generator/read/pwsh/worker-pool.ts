import { join } from 'node:path';
import { isInside } from '../../system/paths.ts';
import { type Reply, startWorker, type Worker, type WorkerRequest } from './worker.ts';

const MAX_WORKER_BYTES = 450 * 2 ** 20;

export interface WorkerRequirements {
  /** The module ships with PowerShell, so it may share a process with the assemblies of other such modules. */
  shipped?: boolean;
  /** The request needs a process in which no module has run. */
  fresh?: boolean;
}

interface PooledWorker {
  worker: Worker;
  hasRunModule: boolean;
  holdsShippedAssemblies: boolean;
}

/** A reply, or the error of the worker's `crash`. If the worker `wasReused`, an earlier module may be the cause. */
export type Attempt = { wasReused: boolean } & ({ reply: Reply } | { crash: unknown });

/**
 * Reuses pwsh processes, since each takes about a second to start, but never after a module has left something
 * behind that the next module could see. The caller limits how many requests run at once.
 */
export class WorkerPool {
  readonly pwsh: string;
  readonly #idle: PooledWorker[] = [];
  readonly #all = new Set<Worker>();
  #closed = false;

  constructor(pwsh: string) {
    this.pwsh = pwsh;
  }

  /** Starts processes ahead of need. */
  warm(count: number): void {
    while (this.#all.size < count) this.#idle.push(this.#start());
  }

  async run(request: WorkerRequest, requirements: WorkerRequirements = {}): Promise<Attempt> {
    const pooled = this.#take(requirements);
    const wasReused = pooled.hasRunModule;
    try {
      const reply = await pooled.worker.run(request);
      if (this.#canReuse(pooled, reply, requirements)) this.#idle.push(pooled);
      else await this.#retire(pooled.worker);
      return { wasReused, reply };
    } catch (crash) {
      await this.#retire(pooled.worker);
      return { wasReused, crash };
    }
  }

  /** Runs one of the inspector's own scripts, which loads no module, and passes on its messages. */
  async runScript(script: string, request: Omit<WorkerRequest, 'kind'>): Promise<void> {
    const attempt = await this.run(
      { ...request, kind: 'script', fields: [script, ...request.fields] },
      { shipped: true },
    );
    if ('crash' in attempt) throw attempt.crash;
    if (attempt.reply.error !== undefined) throw new Error(attempt.reply.error);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#all].map((worker) => this.#retire(worker)));
  }

  #start(): PooledWorker {
    if (this.#closed) throw new Error('The snapshot has ended.');
    const worker = startWorker(this.pwsh);
    this.#all.add(worker);
    return { worker, hasRunModule: false, holdsShippedAssemblies: false };
  }

  #take({ shipped, fresh }: WorkerRequirements): PooledWorker {
    const isSuitable = (pooled: PooledWorker): boolean =>
      fresh ? !pooled.hasRunModule : shipped === true || !pooled.holdsShippedAssemblies;
    // The worker that ran last has the most code compiled.
    const index = this.#idle.findLastIndex(isSuitable);
    if (index >= 0) return this.#idle.splice(index, 1)[0] as PooledWorker;
    // An unsuitable worker is stopped, so that there are never more processes than jobs.
    const unsuitable = this.#idle.shift();
    if (unsuitable) void this.#retire(unsuitable.worker);
    return this.#start();
  }

  /** Records what a request left in the worker, and decides whether the worker may serve another. */
  #canReuse(pooled: PooledWorker, { error, sideEffects, memory }: Reply, { shipped }: WorkerRequirements): boolean {
    if (error !== undefined || memory > MAX_WORKER_BYTES) return false;
    if (!sideEffects) return true;
    pooled.hasRunModule = true;
    const { home, runtimeFolder, assemblies, definedTypes } = sideEffects;
    const isPlatform = (file: string): boolean =>
      isInside(runtimeFolder, file) || (isInside(home, file) && !isInside(join(home, 'Modules'), file));
    if (!definedTypes && assemblies.every(isPlatform)) return true;
    pooled.holdsShippedAssemblies = true;
    return shipped === true && assemblies.every((file) => isPlatform(file) || isInside(home, file));
  }

  async #retire(worker: Worker): Promise<void> {
    await worker.stop();
    this.#all.delete(worker);
  }
}
