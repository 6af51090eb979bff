import { readFileSync } from 'node:fs';
import { AtlasError } from '../core/model/problems.ts';
import { displayPath } from './paths.ts';

const FIRST_PAUSE_MS = 10;
const MAX_PAUSE_MS = 1_000;
const DEFAULT_RETRY_MS = 8_000;

/** Node's message for a failed system call: `EACCES: permission denied, rename 'a' -> 'b'`. */
const SYSTEM_MESSAGE = /^(?<code>E[A-Z]+|UNKNOWN): [^,]+, \w+(?: '(?<path>.*?)'(?: -> '.*')?)?$/s;

/** An error from a worker thread keeps its message but loses its fields, so they are read back from the message. */
const fieldsInMessage = (error: unknown): { code?: string; path?: string } | undefined =>
  error instanceof Error ? SYSTEM_MESSAGE.exec(error.message)?.groups : undefined;

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code ?? fieldsInMessage(error)?.code;

/** Whether an error comes from the operating system, and so is not the fault of a module or of this tool. */
export const isSystemError = (error: unknown): boolean =>
  error instanceof Error && ('syscall' in error || fieldsInMessage(error) !== undefined);

/** Windows reports the same error for a file that another program has open and for a file that is read-only. */
function mayBeInUse(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'EPERM' || code === 'EBUSY' || (code === 'EACCES' && process.platform === 'win32');
}

function sleepSync(milliseconds: number): void {
  const neverNotified = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  Atomics.wait(neverNotified, 0, 0, milliseconds);
}

/**
 * Retries `work` while a virus scanner, an indexer or a sync client has the file open. It waits synchronously, so no
 * signal handler can run between two attempts.
 */
export function withRetries<Result>(work: () => Result, retryMs = DEFAULT_RETRY_MS): Result {
  let pauseMs = FIRST_PAUSE_MS;
  let waitedMs = 0;
  while (true) {
    try {
      return work();
    } catch (error) {
      if (!mayBeInUse(error) || waitedMs >= retryMs) throw error;
    }
    sleepSync(pauseMs);
    waitedMs += pauseMs;
    pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS);
  }
}

/** Runs `work` and ignores any error. It is meant for clean-up, whose failure does not affect the result. */
export function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch {
    // Files that stay behind are harmless, or a later run removes them.
  }
}

const DISK_FULL = 'cannot be written: the disk is full. Free some space, and try again.';
const ADVICE_BY_CODE: Record<string, string> = {
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: 'cannot be written: it is larger than a file may be here. Raise that limit, or use another disk.',
  EROFS: 'cannot be written: the disk is read-only. Use a folder on another disk.',
  EACCES: 'cannot be used: permission is denied. Change its permissions, or use another folder.',
  EISDIR: 'is a folder, where a file is needed. Move it, or use another name.',
  ENOTDIR: 'cannot be used: a file is in the place of one of its folders. Move that file, or use another name.',
  EIO: 'cannot be used: the disk reports an error. Check the disk, or use another.',
};
const IN_USE = 'is held by another program, or may not be changed. Close the program that has it open, and try again.';

/**
 * Turns a file system error into an error that names the cause and the fix, and returns any other error unchanged.
 * The message starts with `subject`, or else with the error's path.
 */
export function explainFileError(error: unknown, subject?: string): unknown {
  if (!isSystemError(error)) return error;
  const advice = mayBeInUse(error) ? IN_USE : ADVICE_BY_CODE[errorCode(error) ?? ''];
  if (!advice) {
    const { message } = error as Error;
    return new AtlasError(subject ? `${subject} cannot be used: ${message}` : message, { cause: error });
  }
  const path = (error as NodeJS.ErrnoException).path ?? fieldsInMessage(error)?.path;
  const file = path ? displayPath(path) : 'A file';
  return new AtlasError(`${subject ?? file} ${advice}`, { cause: error });
}

/** Runs an operation on one file with retries. If it fails, the error names the file, the cause and the fix. */
export function runFileOperation<Result>(path: string, work: () => Result): Result {
  try {
    return withRetries(work);
  } catch (error) {
    throw explainFileError(error, displayPath(path));
  }
}

export const readWithRetries = (path: string): Buffer => runFileOperation(path, () => readFileSync(path));
