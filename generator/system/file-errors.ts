import { readFileSync } from 'node:fs';
import { AtlasError } from '../core/model/problems.ts';
import { displayPath } from './paths.ts';

const FIRST_PAUSE_MS = 10;
const LONGEST_PAUSE_MS = 1_000;
const PATIENCE_MS = 8_000;

// An error that crosses from a thread keeps its message, and loses its fields.
const SYSTEM_MESSAGE = /^(E[A-Z]+|UNKNOWN): [^,]+, \w+(?: '(.*?)'(?: -> '.*')?)?$/s;

const readMessage = (error: unknown): (string | undefined)[] =>
  (error instanceof Error && SYSTEM_MESSAGE.exec(error.message)?.slice(1)) || [];

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code ?? readMessage(error)[0];

/** It comes from the system, and so is no fault of a module or of this tool. */
export const isSystemError = (error: unknown): boolean =>
  error instanceof Error && ('syscall' in error || readMessage(error).length > 0);

/** Windows has one answer for a file that is open elsewhere and for one that may never be changed. */
function mayBeHeld(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'EPERM' || code === 'EBUSY' || (code === 'EACCES' && process.platform === 'win32');
}

/** Tries again for some seconds while a virus scanner, an indexer or a sync client holds the file. It never yields. */
export function patiently<Result>(work: () => Result, patienceMs = PATIENCE_MS): Result {
  for (let pause = FIRST_PAUSE_MS, waited = 0; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return work();
    } catch (error) {
      if (!mayBeHeld(error) || waited >= patienceMs) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      waited += pause;
    }
  }
}

/** For clean-up, whose failure spoils no result. */
export function byBestEffort(work: () => void): void {
  try {
    work();
  } catch {
    // What is left is removed by a later run, or does no harm.
  }
}

const NO_ROOM = 'cannot be written: the disk is full. Free some space, and try again.';
const TROUBLES: Record<string, string> = {
  ENOSPC: NO_ROOM,
  EDQUOT: NO_ROOM,
  EFBIG: 'cannot be written: it is larger than a file may be here. Raise that limit, or use another disk.',
  EROFS: 'cannot be written: the disk is read-only. Use a folder on another disk.',
  EACCES: 'cannot be used: permission is denied. Change its permissions, or use another folder.',
  EIO: 'cannot be used: the disk reports an error. Check the disk, or use another.',
};
const HELD = 'is held by another program, or may not be changed. Close the program that has it open, and try again.';

/** An error of the file system as one with cause and fix; any other as it is. `subject` replaces the error's path. */
export function explained(error: unknown, subject?: string): unknown {
  if (!isSystemError(error)) return error;
  const code = errorCode(error) ?? '';
  const path = (error as NodeJS.ErrnoException).path ?? readMessage(error)[1];
  const trouble = mayBeHeld(error) ? HELD : TROUBLES[code];
  const message = trouble
    ? `${subject ?? (path ? displayPath(path) : 'A file')} ${trouble}`
    : `${subject ? `${subject} cannot be used: ` : ''}${(error as Error).message}`;
  return new AtlasError(message, { cause: error });
}

/** Does `work` on one file, patiently, and names that file if it fails. */
export function onFile<Result>(path: string, work: () => Result): Result {
  try {
    return patiently(work);
  } catch (error) {
    throw explained(error, displayPath(path));
  }
}

export const readPatiently = (path: string): Buffer => onFile(path, () => readFileSync(path));
