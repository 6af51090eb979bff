/** Waits until a PowerShell worker is free, and then runs the task. */
export type Scheduler = <Result>(task: () => Promise<Result>) => Promise<Result>;

/** A scheduler that runs its tasks one after another in a single slot of `scheduler`, so that they share a worker. */
export function inOneSlot(scheduler: Scheduler): Scheduler {
  const queue: (() => Promise<void>)[] = [];

  async function runQueue(): Promise<void> {
    while (queue.length > 0) {
      // A task stays in the queue while it runs, so an empty queue means that no slot is held.
      await queue[0]?.();
      queue.shift();
    }
  }

  return (task) =>
    new Promise((resolve, reject) => {
      const needsSlot = queue.length === 0;
      queue.push(() => task().then(resolve, reject));
      if (needsSlot) void scheduler(runQueue);
    });
}
