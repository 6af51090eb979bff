import { stripVTControlCharacters } from 'node:util';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { decodeText } from '../../system/decoding.ts';
import { readInput, statOf } from '../../system/inputs.ts';

const MEGABYTE = 2 ** 20;

// Size limits for input files, in bytes.
export const LARGEST_TEXT_FILE = 4 * MEGABYTE;
export const LARGEST_PICTURE = 10 * MEGABYTE;
export const LARGEST_COMMENTS_FILE = 64 * MEGABYTE;
export const LARGEST_MAML_FILE = 512 * MEGABYTE;

/** Throws if a file is too large. The message is a clause, which the caller puts after the file's name. */
export function checkSize(file: string, maxBytes: number): void {
  if ((statOf(file)?.size ?? 0) > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes / MEGABYTE} MB`);
}

/** Reads a Markdown or text file, with LF line ends and without the colour codes of pasted terminal output. */
export function readTextFile(file: string): string {
  checkSize(file, LARGEST_TEXT_FILE);
  const text = decodeText(readInput(file));
  if (text.includes('\0')) throw new Error('it holds a NUL character, so it is not text');
  return stripVTControlCharacters(text).replace(/\r\n?/g, '\n');
}

/** The warning for a help file that cannot be read. */
export function unreadableHelpWarning(file: string, cause: unknown): string {
  const reason = messageOf(cause).split('\n')[0]?.replace(/[.:]$/, '');
  return `The help in ${file} is left out: ${reason}.`;
}

/** Runs `read`, and turns its error into a warning, so that one unreadable help file does not stop the others. */
export function readOrWarn<Result>(file: string, warn: Warn, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    warn(unreadableHelpWarning(file, error));
    return undefined;
  }
}
