import { deserialize, serialize } from 'node:v8';
import { type CacheLocation, readCached, writeCached } from './cache.ts';
import { areCurrent, recordInputs, type StoredInputs } from './inputs.ts';

interface Remembered {
  inputs: StoredInputs;
  /** The value in V8's format and Base64, as the cache record holds it. */
  packed?: string;
  value?: unknown;
}

/**
 * Remembers the results of work on files, each until a file that the work read or looked for changes. A result may be
 * anything that `structuredClone` copies. It is shared between runs, so callers must not modify it.
 */
export class FileMemo {
  readonly #cache: CacheLocation;
  readonly #name: string;
  #remembered: Map<string, Remembered> | undefined;
  #used = new Map<string, Remembered>();
  #isSaved = true;

  constructor(cache: CacheLocation, name: string) {
    this.#cache = cache;
    this.#name = name;
  }

  /** `key` must name all that `work` depends on besides files, unless `isValid` checks it. */
  get<Value>(key: string, work: () => Value, isValid: (value: Value) => boolean = () => true): Value {
    this.#remembered ??= new Map(readCached<[string, Remembered][]>(this.#cache, this.#name));
    let item = this.#used.get(key) ?? this.#remembered.get(key);
    const isCurrent = item !== undefined && areCurrent(item.inputs) && isValid(unpacked(item) as Value);
    if (!item || !isCurrent) {
      item = recordInputs(work);
      this.#isSaved = false;
    }
    this.#used.set(key, item);
    return item.value as Value;
  }

  /** Ends a run, and forgets the results that it did not use. A run that used none forgets nothing. */
  endRun(): void {
    if (this.#used.size === 0) return;
    this.#remembered = this.#used;
    this.#used = new Map();
  }

  /** Writes the results of the last run that ended, for another process. */
  save(): void {
    if (this.#isSaved || !this.#remembered) return;
    const items = [...this.#remembered].map(([key, item]) => {
      item.packed ??= serialize(item.value).toString('base64');
      return [key, { inputs: item.inputs, packed: item.packed }];
    });
    writeCached(this.#cache, this.#name, items);
    this.#isSaved = true;
  }
}

function unpacked(item: Remembered): unknown {
  if (!('value' in item)) item.value = deserialize(Buffer.from(item.packed as string, 'base64'));
  return item.value;
}
