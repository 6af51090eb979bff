import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { decodeText, decodeUnmarked } from '../../system/decoding.ts';

/** Names are in lower case, without their prefix. */
export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: (Element | string)[];
}

const DEEPEST_XML = 64;
const MARKED = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'];
const CHUNK = 2 ** 20;
const LARGEST_ELEMENT = 32 * CHUNK;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();

/** Undefined when the bytes must tell. A file's declaration often outlives its encoding, so a mark comes first. */
function statedEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 200);
  const text = decodeText(start);
  const isMarked = text !== start.toString('latin1') && /^\s*</.test(text);
  const marked = isMarked && MARKED.find((one) => iconv.decode(start, one) === text);
  if (marked && (marked !== 'utf-8' || start[0] === 0xef)) return marked;
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(text)?.[1];
  if (!declared || /^(utf|ucs|unicode|(us-)?ascii)/i.test(declared) || !iconv.encodingExists(declared))
    return undefined;
  // As in a browser: files that claim Latin-1 were written on Windows.
  return /^(iso-8859-1|latin-?1)$/i.test(declared) ? 'windows-1252' : declared;
}

/** How many bytes are whole UTF-8 characters, when a chunk may end in the middle of one. */
function wholeLength(bytes: Buffer): number {
  let end = bytes.length;
  while (end > bytes.length - 4 && (bytes[end - 1] ?? 0) >= 0x80) if ((bytes[--end] as number) >= 0xc0) break;
  return end;
}

/** The text of a file, a piece at a time. With no stated encoding, each piece tells its own. */
async function* textOf(file: string): AsyncGenerator<string> {
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let held: Buffer | undefined;
  for await (const chunk of createReadStream(file, { highWaterMark: CHUNK }) as AsyncIterable<Buffer>) {
    const stated = held ? undefined : statedEncoding(chunk);
    if (stated) decoder = iconv.getDecoder(stated);
    const bytes: Buffer = held?.length ? Buffer.concat([held, chunk]) : chunk;
    const whole = bytes.subarray(0, wholeLength(bytes));
    held = bytes.subarray(decoder ? bytes.length : whole.length);
    yield decoder ? decoder.write(bytes) : decodeUnmarked(whole);
  }
  yield decoder ? (decoder.end() ?? '') : decodeUnmarked(held ?? Buffer.alloc(0));
}

/**
 * Hands over each element of one name as it ends, and keeps nothing else, so a large file needs little memory.
 * Entities that the document declares are not expanded: a reference to one stays as it was written.
 */
export async function streamElements(file: string, wanted: string, take: (element: Element) => void): Promise<void> {
  const parser = new SaxesParser();
  const open: Element[] = [];
  let depth = 0;
  let lastTaken = 0;
  parser.ENTITIES = new Proxy(parser.ENTITIES, {
    get: (known, name: string) => (typeof known[name] === 'string' ? known[name] : `&${name};`),
  });
  parser.on('error', ({ message }) => {
    throw new Error(`it is not well-formed XML (${message.replace(/^(\d+):\d+: (.*?)\.?$/, 'line $1: $2')})`);
  });
  parser.on('opentag', (tag) => {
    if (++depth > DEEPEST_XML) throw new Error(`its elements nest deeper than the limit of ${DEEPEST_XML}`);
    const name = localName(tag.name);
    if (open.length === 0 && name !== wanted) return;
    const element: Element = { name, attributes: tag.attributes, children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    depth--;
    const element = open.pop();
    if (!element || open.length > 0) return;
    lastTaken = parser.position;
    take(element);
  });
  const addText = (text: string): void => void open.at(-1)?.children.push(text);
  parser.on('text', addText);
  parser.on('cdata', addText);

  let started = false;
  for await (const text of textOf(file)) {
    // A blank line above the declaration is a common slip.
    parser.write(started ? text : text.trimStart());
    started = true;
    if (parser.position - lastTaken > LARGEST_ELEMENT) {
      throw new Error(`one ${wanted} in it is larger than the limit of ${LARGEST_ELEMENT / CHUNK} MB`);
    }
  }
  parser.close();
}

/** The elements at the end of a path of names. */
export function elementsAt(parent: Element, ...path: string[]): Element[] {
  return path.reduce(
    (parents, name) =>
      parents.flatMap(({ children }) =>
        children.filter((child): child is Element => typeof child !== 'string' && child.name === name),
      ),
    [parent],
  );
}

export const textIn = ({ children }: Element): string =>
  children.map((child) => (typeof child === 'string' ? child : textIn(child))).join('');
