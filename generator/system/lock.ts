import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onExit } from './exit.ts';
import { byBestEffort, errorCode, patiently } from './file-errors.ts';

const POLL_MS = 100;
const HEARTBEAT_MS = 5_000;
// Process ids are used again, so a lock that nobody touches is stale even if its id is alive.
const SILENCE_MS = 120_000;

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

const remove = (file: string): void => patiently(() => rmSync(file, { force: true }));

function tryCreate(file: string): boolean {
  try {
    // On Windows, a lock that was just removed blocks its name until its last reader has closed it.
    patiently(() => writeFileSync(file, String(process.pid), { flag: 'wx' }), POLL_MS);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    // A full disk has room for the name, and none for the number.
    if ((error as NodeJS.ErrnoException).syscall === 'write') byBestEffort(() => remove(file));
    throw error;
  }
}

// Under a second lock, or two waiters could both find it stale and the slower remove the faster one's new lock.
function breakIfStale(file: string): void {
  if (!isStale(file)) return;
  const guard = `${file}.break`;
  if (!tryCreate(guard)) {
    if (isStale(guard)) remove(guard);
    return;
  }
  if (isStale(file)) remove(file);
  remove(guard);
}

/** Waits until no living process holds `file`, takes it, and returns the function that gives it back. */
export async function acquireLock(file: string, onWait?: () => void): Promise<() => void> {
  for (let tries = 0; !tryCreate(file); tries++) {
    if (tries === 2) onWait?.();
    breakIfStale(file);
    await sleep(POLL_MS);
  }
  const touch = (): void => utimesSync(file, new Date(), new Date());
  const heartbeat = setInterval(() => byBestEffort(touch), HEARTBEAT_MS).unref();
  // A lock that stays behind is stale.
  const giveBack = (): void => byBestEffort(() => remove(file));
  const forget = onExit(giveBack);
  return () => {
    clearInterval(heartbeat);
    forget();
    giveBack();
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
