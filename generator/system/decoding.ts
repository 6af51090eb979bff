import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

// UTF-32 comes first: its little-endian mark begins like that of UTF-16.
const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];

function markedEncoding(bytes: Buffer): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];
  // These files start with an ASCII character, so a zero beside it means UTF-16 without a mark.
  if (bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0)) return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
  return undefined;
}

/** A file as people save it: by its byte-order mark, else as UTF-8, else as Windows-1252. Line ends are kept. */
export function decodeText(bytes: Buffer): string {
  return iconv.decode(bytes, markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252'));
}
