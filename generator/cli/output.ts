import { fstatSync, writeFileSync } from 'node:fs';
import { EXIT } from '../core/model/problems.ts';
import { errorCode, explainFileError } from '../system/file-errors.ts';
import { reportError } from '../write/terminal/text.ts';

// These errors mean that the reader closed the pipe early, as `head` does. That is not a failure.
const CLOSED_PIPE_CODES = ['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    // On Windows, fstat fails for a file that is open only for writing.
    return false;
  }
}

/** Makes the process fail if standard output could not be written in full. */
export function guardOutput(): void {
  const { stdout, stderr } = process;
  stderr.on('error', () => {});
  let failure: unknown;
  stdout.on('error', (error) => {
    if (!CLOSED_PIPE_CODES.includes(errorCode(error) ?? '')) failure ??= error;
  });
  process.on('exit', () => {
    if (failure === undefined) return;
    reportError(explainFileError(failure, 'Standard output'), false);
    process.exitCode = EXIT.failed;
  });
  if (!isFile(stdout.fd)) return;
  // Node's stream for a file ignores a partial write to a full disk, while writeFileSync reports it.
  stdout._write = (chunk: Buffer, _encoding, done): void => {
    try {
      writeFileSync(stdout.fd, chunk);
      done();
    } catch (error) {
      done(error as Error);
    }
  };
}
