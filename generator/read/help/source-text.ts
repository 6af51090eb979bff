import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { decodeText } from '../../system/decoding.ts';
import { statOf } from '../../system/file-tree.ts';
import type { RawSource } from '../pwsh/raw-facts.ts';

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

/** PowerShell takes a Windows-1252 file for UTF-8, and garbles it; this reads such a file again. */
export function openSource({ file, text }: RawSource): SourceText {
  const bytes = file && text.includes('\uFFFD') && statOf(file)?.isFile() ? readFileSync(file) : undefined;
  const right = bytes && !isUtf8(bytes) ? decodeText(bytes) : undefined;
  const offsets = right && alignOffsets(text, right);
  return offsets ? (start, end) => right.slice(offsets[start], offsets[end]) : (start, end) => text.slice(start, end);
}
