import { join } from 'node:path';
import type { SiteFile } from '../../core/model/site.ts';
import { type CachePlace, readCached, writeCached } from '../../system/cache.ts';
import { readPatiently } from '../../system/file-errors.ts';
import { SITE_FILE_LIST, signatureOf, statOf } from '../../system/file-tree.ts';
import { type FolderRole, type OwnedFolder, stageFile } from '../../system/owned-folder.ts';

const RECORD = 'site';

export const SITE_FOLDER: FolderRole = {
  flag: '--out',
  listOwned: (folder) =>
    statOf(join(folder, SITE_FILE_LIST)) ? readPatiently(join(folder, SITE_FILE_LIST)).toString().split(/\r?\n/) : [],
};

/** Files that are made together, and are current as long as `key` is the same. */
export interface Unit {
  id: string;
  key: string;
  paths: string[];
  /** Those of `paths` that wait in the staging folder. */
  staged: string[];
}

interface SiteRecord {
  key: string;
  units: [id: string, key: string, files: [path: string, signature: string][]][];
}

/** Plain data, so that it can be handed to a thread. */
export interface Destination {
  path: string;
  staging: string;
}

/** Stages the files whose bytes differ from those in the site, so that the others keep their dates. */
export function stageUnit({ path: site, staging }: Destination, id: string, key: string, files: SiteFile[]): Unit {
  const staged = files.flatMap(({ path, contents }) => {
    const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
    const present = join(site, path);
    if (statOf(present)?.size === bytes.length && readPatiently(present).equals(bytes)) return [];
    stageFile(staging, path, bytes);
    return path;
  });
  return { id, key, paths: files.map(({ path }) => path), staged };
}

/** Gathers the units of a site, new and kept, and puts them in place together. */
export class SiteOutput {
  readonly destination: Destination;
  readonly #folder: OwnedFolder;
  readonly #cache: CachePlace;
  readonly #before: SiteRecord | undefined;
  readonly #intact = new Map<string, Unit>();
  readonly #units: Unit[] = [];
  #bytesBefore = 0;

  constructor(folder: OwnedFolder, cache: CachePlace) {
    this.destination = { path: folder.path, staging: folder.staging };
    this.#folder = folder;
    this.#cache = cache;
    this.#before = readCached<SiteRecord>(cache, RECORD);
    for (const [id, key, files] of this.#before?.units ?? []) {
      const intact = files.every(([path, signature]) => {
        const stats = statOf(join(folder.path, path));
        this.#bytesBefore += stats?.size ?? 0;
        return signatureOf(stats) === signature;
      });
      if (intact) this.#intact.set(id, { id, key, paths: files.map(([path]) => path), staged: [] });
    }
  }

  /** The size of the site, if it is whole and was made under this `key`. */
  bytesIfCurrent(key: string): number | undefined {
    return this.#before?.key === key && this.#intact.size === this.#before.units.length ? this.#bytesBefore : undefined;
  }

  /** A unit of the last build whose files nobody has touched. */
  intact(id: string): Unit | undefined {
    return this.#intact.get(id);
  }

  add(unit: Unit): void {
    this.#units.push(unit);
  }

  async unit(id: string, key: string, produce: () => SiteFile[] | Promise<SiteFile[]>): Promise<void> {
    const before = this.intact(id);
    this.add(before?.key === key ? before : stageUnit(this.destination, id, key, await produce()));
  }

  /** Returns the size of the site. */
  commit(key: string): number {
    const paths = this.#units.flatMap((unit) => unit.paths).sort();
    this.add(
      stageUnit(this.destination, SITE_FILE_LIST, '', [{ path: SITE_FILE_LIST, contents: `${paths.join('\n')}\n` }]),
    );
    this.#folder.commit(
      this.#units.flatMap((unit) => unit.staged),
      paths,
    );
    let bytes = 0;
    const signed = (path: string): [string, string] => {
      const stats = statOf(join(this.#folder.path, path));
      bytes += stats?.size ?? 0;
      return [path, signatureOf(stats)];
    };
    const record: SiteRecord = { key, units: this.#units.map((unit) => [unit.id, unit.key, unit.paths.map(signed)]) };
    writeCached(this.#cache, RECORD, record);
    return bytes;
  }
}
