import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

// iconv-lite is loaded on first use, because most runs read nothing but UTF-8.
const decode: typeof Iconv.decode = (bytes, encoding) =>
  (createRequire(import.meta.url)('iconv-lite') as typeof Iconv).decode(bytes, encoding);

// UTF-32 comes first, because its little-endian mark begins with the mark of UTF-16.
const BYTE_ORDER_MARKS = [
  { encoding: 'utf-32le', mark: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32be', mark: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-16le', mark: [0xff, 0xfe] },
  { encoding: 'utf-16be', mark: [0xfe, 0xff] },
  { encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf] },
];

/** The encoding that the first bytes of a file reveal, if any. */
function detectEncoding(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked.encoding;
  if (bytes.length < 2) return undefined;
  // Scripts and help files start with an ASCII character, so a zero byte beside it means UTF-16 without a mark.
  if (bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be';
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return undefined;
}

/** In bytes read as Latin-1: a multi-byte UTF-8 character (C3 A9 for "é"), or else a single non-ASCII byte (E9). */
const NON_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/**
 * Decodes bytes that have no byte-order mark, as UTF-8 or else as Windows-1252. If a text is mostly UTF-8 with a few
 * Windows-1252 bytes, each character is decoded in its own encoding.
 */
export function decodeUnmarked(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const latin1 = bytes.toString('latin1');
  let utf8Characters = 0;
  let singleBytes = 0;
  for (const [sequence] of latin1.matchAll(NON_ASCII)) {
    if (sequence.length > 1) utf8Characters++;
    else singleBytes++;
  }
  if (utf8Characters <= singleBytes) return decode(bytes, 'windows-1252');
  return latin1.replace(NON_ASCII, (sequence) => {
    const characterBytes = Buffer.from(sequence, 'latin1');
    return sequence.length > 1 ? characterBytes.toString() : decode(characterBytes, 'windows-1252');
  });
}

/** Decodes a file by its byte-order mark, else as UTF-8, else as Windows-1252. Line ends are kept. */
export function decodeText(bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  return encoding ? decode(bytes, encoding) : decodeUnmarked(bytes);
}

/** Common UTF-8 characters that were decoded as Windows-1252: `Ã©` for "é", `Â©` for "©", `â€œ` for a quotation mark. */
const UTF8_AS_ANSI = /Ã[\xa1-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ˜™š›œžŸ–]|Â[\xa0-\xba]|â[€‚]/;

/**
 * Whether a text was decoded in the wrong encoding. PowerShell 7 reads a Windows-1252 file as UTF-8, and Windows
 * PowerShell 5.1 reads a UTF-8 file without a mark as Windows-1252.
 */
export const looksMisread = (text: string): boolean => text.includes('\uFFFD') || UTF8_AS_ANSI.test(text);
