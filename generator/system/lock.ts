import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onExit } from './exit.ts';

const POLL_MS = 100;
const HEARTBEAT_MS = 5_000;
// Process ids are used again, so a lock that nobody touches is stale even if its id is alive.
const SILENCE_MS = 120_000;

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

function isStale(file: string): boolean {
  try {
    const age = Date.now() - statSync(file).mtimeMs;
    const holder = Number(readFileSync(file, 'utf8'));
    // A lock is empty for an instant after it is made.
    if (!(holder > 0)) return age > HEARTBEAT_MS;
    process.kill(holder, 0);
    return age > SILENCE_MS;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function tryCreate(file: string): boolean {
  try {
    writeFileSync(file, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

// Under a second lock, or two waiters could both find it stale and the slower remove the faster one's new lock.
function breakIfStale(file: string): void {
  if (!isStale(file)) return;
  const guard = `${file}.break`;
  if (!tryCreate(guard)) {
    if (isStale(guard)) rmSync(guard, { force: true });
    return;
  }
  if (isStale(file)) rmSync(file, { force: true });
  rmSync(guard, { force: true });
}

/** Waits until no living process holds `file`, takes it, and returns the function that gives it back. */
export async function acquireLock(file: string, onWait?: () => void): Promise<() => void> {
  for (let tries = 0; !tryCreate(file); tries++) {
    if (tries === 2) onWait?.();
    breakIfStale(file);
    await sleep(POLL_MS);
  }
  const heartbeat = setInterval(() => {
    if (statSync(file, { throwIfNoEntry: false })) utimesSync(file, new Date(), new Date());
  }, HEARTBEAT_MS).unref();
  const remove = (): void => rmSync(file, { force: true });
  const forget = onExit(remove);
  return () => {
    clearInterval(heartbeat);
    forget();
    remove();
  };
}

export async function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const release = await acquireLock(file);
  try {
    return await work();
  } finally {
    release();
  }
}
