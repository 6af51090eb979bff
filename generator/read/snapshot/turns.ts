/** Waits for a free PowerShell, and then does the work. */
export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Does the pieces of work that it is given one after another, and lets no other take the PowerShell between them. */
export function inOneTurn(inTurn: InTurn): InTurn {
  const waiting: (() => Promise<void>)[] = [];
  async function drain(): Promise<void> {
    for (; waiting.length > 0; waiting.shift()) await waiting[0]?.();
  }
  return (work) =>
    new Promise((resolve, reject) => {
      if (waiting.push(() => work().then(resolve, reject)) === 1) void inTurn(drain);
    });
}
