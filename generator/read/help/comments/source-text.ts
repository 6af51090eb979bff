import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../../system/decoding.ts';
import { readPatiently } from '../../../system/file-errors.ts';
import { statOf } from '../../../system/file-tree.ts';
import type { RawSource } from '../../pwsh/raw-facts.ts';

/** The text between two of PowerShell's offsets into a source. */
export type SourceText = (start: number, end: number) => string;

const isAscii = (text: string, at: number): boolean => text.charCodeAt(at) < 0x80;

/** For each offset in `garbled`, the one in `right`. Both have the same ASCII characters, unless the file changed. */
function alignOffsets(garbled: string, right: string): Uint32Array | undefined {
  const offsets = new Uint32Array(garbled.length + 1).fill(right.length);
  let there = 0;
  for (let here = 0; here < garbled.length; here++) {
    if (isAscii(garbled, here)) {
      while (there < right.length && !isAscii(right, there)) there++;
      if (right[there] !== garbled[here]) return undefined;
      offsets[here] = there++;
    } else offsets[here] = there;
  }
  return offsets;
}

/**
 * Without a byte-order mark, PowerShell 7 takes Windows-1252 for UTF-8, and Windows PowerShell does the opposite. This
 * reads such a file again.
 */
export function openSource({ file, text }: RawSource): SourceText {
  const bytes = file && /\P{ASCII}/u.test(text) && statOf(file)?.isFile() ? readPatiently(file) : undefined;
  const isMisread = bytes && (isUtf8(bytes) ? !bytes.toString().endsWith(text) : text.includes('\uFFFD'));
  const right = isMisread ? decodeText(bytes) : undefined;
  const offsets = right && alignOffsets(text, right);
  return offsets ? (start, end) => right.slice(offsets[start], offsets[end]) : (start, end) => text.slice(start, end);
}
