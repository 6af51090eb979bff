import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

// Most runs read nothing but UTF-8, and need not load it.
const decode: typeof Iconv.decode = (bytes, encoding) =>
  (createRequire(import.meta.url)('iconv-lite') as typeof Iconv).decode(bytes, encoding);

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

// Over bytes that were read as Latin-1: one UTF-8 character, or else one byte that is not ASCII.
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8, else Windows-1252. A UTF-8 text into which a few other bytes have strayed keeps the letters of both. */
export function decodeUnmarked(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const text = bytes.toString('latin1');
  let balance = 0;
  for (const [piece] of text.matchAll(BEYOND_ASCII)) balance += piece.length > 1 ? 1 : -1;
  if (balance <= 0) return decode(bytes, 'windows-1252');
  return text.replace(BEYOND_ASCII, (piece) => {
    const own = Buffer.from(piece, 'latin1');
    return piece.length > 1 ? own.toString() : decode(own, 'windows-1252');
  });
}

/** A file as people save it: by its byte-order mark, else as UTF-8, else as Windows-1252. Line ends are kept. */
export function decodeText(bytes: Buffer): string {
  const encoding = markedEncoding(bytes);
  return encoding ? decode(bytes, encoding) : decodeUnmarked(bytes);
}

// What Windows-1252 makes of the commonest UTF-8: a Latin letter with an accent, a sign, a dash or a quotation mark.
const UTF8_AS_ANSI = /Ã[\xa1-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ˜™š›œžŸ–]|Â[\xa0-\xba]|â[€‚]/;

/** Whether a text was decoded as UTF-8 and is none, as by PowerShell 7, or the other way round, as by 5.1. */
export const looksMisread = (text: string): boolean => text.includes('\uFFFD') || UTF8_AS_ANSI.test(text);
