import { fstatSync, writeFileSync } from 'node:fs';
import { EXIT } from '../core/model/problems.ts';
import { errorCode, explained } from '../system/file-errors.ts';
import { reportError } from '../write/terminal/text.ts';

// A reader such as `head` may leave early.
const READER_LEFT = ['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED'];

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    // Windows tells nothing of a file that is open for writing only.
    return false;
  }
}

/** Makes a result that could not be written in full a failure. */
export function guardOutput(): void {
  const { stdout, stderr } = process;
  stderr.on('error', () => {});
  let failure: unknown;
  stdout.on('error', (error) => {
    if (!READER_LEFT.includes(errorCode(error) ?? '')) failure ??= error;
  });
  process.on('exit', () => {
    if (failure === undefined) return;
    reportError(explained(failure, 'Standard output'), false);
    process.exitCode = EXIT.failed;
  });
  if (!isFile(stdout.fd)) return;
  // Node's own stream does not notice when a disk that fills up takes only the start of a text.
  stdout._write = (chunk: Buffer, _encoding, done): void => {
    try {
      writeFileSync(stdout.fd, chunk);
      done();
    } catch (error) {
      done(error as Error);
    }
  };
}
