import { type Entry, entrySchema } from '../../core/model/entry.ts';
import { withoutDefaults } from '../../core/model/fields.ts';
import { type Summary, summarise } from '../../core/model/summary.ts';

// Enough for about 20,000 commands. Entries beyond this are read from their files, so that memory stays bounded.
const MOST_PACKED_BYTES = 96 * 2 ** 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** An entry as JSON. Bytes lie outside V8's heap, and pass between threads much faster than objects do. */
export type PackedEntry = Uint8Array;

/** Reading a file changes its line ends, and UTF-8 has no place for half a surrogate pair. */
const survivesFile = (body: string): boolean => !body.includes('\r') && body.isWellFormed();

/** The entry that reading the entry's file would give. Undefined if the schema refuses it. */
export const unpackEntry = (packed: PackedEntry): Entry | undefined =>
  entrySchema.safeParse(JSON.parse(decoder.decode(packed))).data;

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
}
