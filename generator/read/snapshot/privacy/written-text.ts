import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../../system/decoding.ts';
import { statOf } from '../../../system/file-tree.ts';
import { isInside } from '../../../system/paths.ts';
import { namesIn } from '../../files/module-files.ts';
import type { RawModule } from '../../pwsh/raw-facts.ts';
import type { Finding } from './anonymity.ts';

const CODE_FILE = /\.(ps[dm]?1|ps1xml|cdxml)$/i;
const LARGEST_FILE = 16 * 2 ** 20;
const REACH = 60;

function readCode(file: string): string[] {
  const stats = CODE_FILE.test(file) ? statOf(file) : undefined;
  try {
    return stats?.isFile() && stats.size <= LARGEST_FILE ? [decodeText(readFileSync(file))] : [];
  } catch {
    // Then its words count as made by code, which is the safe side.
    return [];
  }
}

/** The code that a module's author wrote: what was loaded, and what lies at the top of its folder or one below. */
export function writtenCodeOf(
  { manifest, sources, scripts }: RawModule,
  folders: string[],
  temporary: string,
): string[] {
  const below = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const near = manifest.base ? below(manifest.base).flatMap((path) => [path, ...below(path)]) : [];
  const isGenerated = (file: string): boolean =>
    isInside(temporary, file) && !folders.some((folder) => isInside(folder, file));
  const loaded = [...scripts, ...sources.flatMap(({ file }) => file ?? [])].filter((file) => !isGenerated(file));
  return [...new Set([...near, ...loaded])].flatMap(readCode);
}

const sidesOf = (text: string, { start, end }: Finding): [before: string, found: string, after: string] => [
  text.slice(Math.max(0, start - REACH), start),
  text.slice(start, end),
  text.slice(end, end + REACH),
];

/** A finding with the word before it, and with the word after it. Help is reflowed, so only words are compared. */
function phrasesOf(text: string, finding: Finding): string[] {
  const [before, found, after] = sidesOf(text, finding);
  const previous = before.match(/[\p{L}\p{N}]+/gu)?.at(-1);
  const next = after.match(/[\p{L}\p{N}]+/u)?.[0];
  return [previous && `${previous}<${found}`, next && `${found}>${next}`].flatMap((phrase) => phrase ?? []);
}

function standsAlone(text: string, finding: Finding): boolean {
  const [before, , after] = sidesOf(text, finding);
  return /(^|['"\n>])[^\p{L}\p{N}]*$/u.test(before) && /^[^\p{L}\p{N}]*(['"\r\n<]|$)/u.test(after);
}

/** Tells what an author wrote from what code put together. It reads the code only when it is first asked. */
export class WrittenText {
  readonly #read: () => string[];
  readonly #find: (text: string) => Finding[];
  #code: string[] | undefined;
  #phrases: Set<string> | undefined;
  #literals: Set<string> | undefined;

  constructor(read: () => string[], find: (text: string) => Finding[]) {
    this.#read = read;
    this.#find = find;
  }

  /** Whether the code spells out this finding, beside one of the words that it has in `text`. */
  hasPhrase(text: string, finding: Finding): boolean {
    this.#phrases ??= new Set(
      this.#allCode().flatMap((code) =>
        this.#find(code).flatMap((own) => [
          ...phrasesOf(code, own),
          ...(standsAlone(code, own) ? [code.slice(own.start, own.end)] : []),
        ]),
      ),
    );
    const phrases = phrasesOf(text, finding);
    if (phrases.length === 0) phrases.push(text.slice(finding.start, finding.end));
    return phrases.some((phrase) => this.#phrases?.has(phrase));
  }

  /** Whether the code has this value between quotes. */
  hasLiteral(value: string): boolean {
    this.#literals ??= new Set(this.#allCode().flatMap((code) => code.match(/(?<=['"])[^'"\n]{1,200}(?=['"])/g) ?? []));
    return this.#literals.has(value);
  }

  #allCode(): string[] {
    this.#code ??= this.#read();
    return this.#code;
  }
}
