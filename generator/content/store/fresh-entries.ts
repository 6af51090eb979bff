import { join } from 'node:path';
import { type Entry, entrySchema } from '../../core/model/entry.ts';
import { withoutDefaults } from '../../core/model/fields.ts';
import { AtlasError } from '../../core/model/problems.ts';
import { type Summary, summarise } from '../../core/model/summary.ts';
import { decodeText } from '../../system/decoding.ts';
import { digest } from '../../system/digest.ts';
import { readWithRetries } from '../../system/file-errors.ts';
import { displayPath } from '../../system/paths.ts';
import { parseEntry } from '../entry-file.ts';

// Enough for about 20,000 commands. Entries beyond this are read from their files, so that memory stays bounded.
const MOST_PACKED_BYTES = 96 * 2 ** 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** An entry as JSON. Bytes lie outside V8's heap, and pass between threads much faster than objects do. */
export type PackedEntry = Uint8Array;

/** Reading a file changes its line ends, and UTF-8 has no place for half a surrogate pair. */
const survivesFile = (body: string): boolean => !body.includes('\r') && body.isWellFormed();

/** Where to get one version of an entry. */
export interface EntryLocation {
  file: string;
  digest: string;
  packed?: PackedEntry;
}

/** The entry that parsing its file gives. The file is read only if there is no packed copy that the schema accepts. */
export function loadEntry(folder: string, location: EntryLocation): Entry {
  const unpacked = location.packed && entrySchema.safeParse(JSON.parse(decoder.decode(location.packed))).data;
  if (unpacked) return unpacked;
  const path = join(folder, location.file);
  const bytes = readWithRetries(path);
  // What is made from an entry is cached under its digest, so another version of the file must not be used.
  if (digest(bytes) !== location.digest) {
    throw new AtlasError(`${displayPath(path)} changed while the site was rendered. Try again.`);
  }
  return parseEntry(decodeText(bytes), displayPath(path));
}

/** The entries that a snapshot has just made, by the digest of their files. They spare the renderer parsing YAML. */
export class FreshEntries {
  readonly summaries = new Map<string, Summary>();
  readonly #packed = new Map<string, PackedEntry>();
  #packedBytes = 0;

  add(digest: string, entry: Entry): void {
    // Copy the summary: V8 keeps a module's whole source in memory as long as a substring of it is alive.
    this.summaries.set(digest, JSON.parse(JSON.stringify(summarise(entry))));
    if (this.#packedBytes > MOST_PACKED_BYTES || !survivesFile(entry.body)) return;
    const packed = encoder.encode(JSON.stringify(withoutDefaults(entry)));
    this.#packed.set(digest, packed);
    this.#packedBytes += packed.length;
  }

  packed(digest: string): PackedEntry | undefined {
    return this.#packed.get(digest);
  }

  /** Lets go of the packed entries, so that each is freed when its last user is done with it. */
  forgetPacked(): void {
    this.#packed.clear();
  }
}
