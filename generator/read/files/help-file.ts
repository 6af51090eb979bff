import { readFileSync, statSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { messageOf, type Warn } from '../../core/model/problems.ts';
import { decodeText } from '../../system/decoding.ts';

const MEGABYTE = 2 ** 20;
export const LARGEST_TEXT_FILE = 4 * MEGABYTE;
export const LARGEST_PICTURE = 10 * MEGABYTE;
export const LARGEST_COMMENTS_FILE = 64 * MEGABYTE;
export const LARGEST_MAML_FILE = 512 * MEGABYTE;

export function checkSize(file: string, most: number): void {
  if (statSync(file).size > most) throw new Error(`it is larger than the limit of ${most / MEGABYTE} MB`);
}

/** A Markdown file or a topic, with plain line ends, and without the colour codes of pasted output. */
export function readHelpText(file: string): string {
  checkSize(file, LARGEST_TEXT_FILE);
  const text = decodeText(readFileSync(file));
  if (text.includes('\0')) throw new Error('it holds a NUL character, so it is not text');
  return stripVTControlCharacters(text).replace(/\r\n?/g, '\n');
}

export const unreadable = (file: string, cause: unknown): string =>
  `The help in ${file} is left out: ${messageOf(cause).split('\n')[0]?.replace(/[.:]$/, '')}.`;

/** A file that cannot be read costs only its own prose. */
export function orWarn<Result>(file: string, warn: Warn, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    warn(unreadable(file, error));
    return undefined;
  }
}
