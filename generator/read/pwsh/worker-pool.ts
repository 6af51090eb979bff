import { join } from 'node:path';
import { isInside } from '../../system/paths.ts';
import { type Reply, startWorker, type Worker, type WorkerRequest } from './worker.ts';

const MOST_WORKER_MEMORY = 450 * 2 ** 20;

export interface Placement {
  /** The module ships with PowerShell, and so gets along with the assemblies of the others that do. */
  shipped?: boolean;
  /** Needs a process in which no module has run. */
  fresh?: boolean;
}

interface Slot {
  worker: Worker;
  used: boolean;
  holdsShippedAssemblies: boolean;
}

/** An outcome either way; `shared` tells whether an earlier module could be to blame for a failure. */
export type Attempt = { shared: boolean } & ({ reply: Reply } | { lost: unknown });

/**
 * Reuses pwsh processes, since one costs about a second to start, but never after a module has left something in it
 * that the next could see. The caller limits how many requests run at once.
 */
export class WorkerPool {
  readonly pwsh: string;
  readonly #idle: Slot[] = [];
  readonly #all = new Set<Worker>();
  #closed = false;

  constructor(pwsh: string) {
    this.pwsh = pwsh;
  }

  /** Starts processes ahead of need. */
  warm(count: number): void {
    while (this.#all.size < count) this.#idle.push(this.#start());
  }

  async run(request: WorkerRequest, placement: Placement = {}): Promise<Attempt> {
    const slot = this.#take(placement);
    const shared = slot.used;
    try {
      const reply = await slot.worker.run(request);
      if (this.#staysFit(slot, reply, placement)) this.#idle.push(slot);
      else await this.#retire(slot.worker);
      return { shared, reply };
    } catch (lost) {
      await this.#retire(slot.worker);
      return { shared, lost };
    }
  }

  /** Runs one of the inspector's own scripts, which loads no module, and passes on its messages. */
  async runScript(script: string, request: Omit<WorkerRequest, 'kind'>): Promise<void> {
    const attempt = await this.run(
      { ...request, kind: 'script', fields: [script, ...request.fields] },
      { shipped: true },
    );
    if ('lost' in attempt) throw attempt.lost;
    if (attempt.reply.error !== undefined) throw new Error(attempt.reply.error);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#all].map((worker) => this.#retire(worker)));
  }

  #start(): Slot {
    if (this.#closed) throw new Error('The snapshot has ended.');
    const worker = startWorker(this.pwsh);
    this.#all.add(worker);
    return { worker, used: false, holdsShippedAssemblies: false };
  }

  #take({ shipped, fresh }: Placement): Slot {
    // The one that worked last has the most code compiled.
    const index = this.#idle.findLastIndex((slot) => (fresh ? !slot.used : shipped || !slot.holdsShippedAssemblies));
    const [slot] = this.#idle.splice(Math.max(index, 0), 1);
    if (slot && index >= 0) return slot;
    // The one that does not fit makes room, so that there are never more processes than jobs.
    if (slot) void this.#retire(slot.worker);
    return this.#start();
  }

  #staysFit(slot: Slot, { error, traces, memory }: Reply, { shipped }: Placement): boolean {
    if (error !== undefined || memory > MOST_WORKER_MEMORY) return false;
    if (!traces) return true;
    slot.used = true;
    const { home, runtimeFolder, assemblies, definedTypes } = traces;
    const isPlatform = (file: string): boolean =>
      isInside(runtimeFolder, file) || (isInside(home, file) && !isInside(join(home, 'Modules'), file));
    if (!definedTypes && assemblies.every(isPlatform)) return true;
    slot.holdsShippedAssemblies = true;
    return shipped === true && assemblies.every((file) => isPlatform(file) || isInside(home, file));
  }

  async #retire(worker: Worker): Promise<void> {
    await worker.stop();
    this.#all.delete(worker);
  }
}
