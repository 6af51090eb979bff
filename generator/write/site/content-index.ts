import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listEntryFiles } from '../../content/content-folder.ts';
import type { Summary } from '../../core/model/summary.ts';
import { type CachePlace, readCached, writeCached } from '../../system/cache.ts';
import { digest } from '../../system/digest.ts';
import type { RenderPool } from './render-pool.ts';

const RECORD = 'summaries';
const FILES_PER_TASK = 400;

export interface EntryFile {
  file: string;
  digest: string;
}

export const digestEntryFiles = (content: string): EntryFile[] =>
  listEntryFiles(content).map((file) => ({ file, digest: digest(readFileSync(join(content, file))) }));

/** The summary of each file. Only those that are not `given`, and that the last build has not seen, are parsed. */
export async function summariseContent(
  content: string,
  entries: EntryFile[],
  cache: CachePlace,
  pool: RenderPool,
  given: ReadonlyMap<string, Summary>,
): Promise<Summary[]> {
  const known = new Map([...(readCached<[string, Summary][]>(cache, RECORD) ?? []), ...given]);
  const unknown = entries.filter((entry) => !known.has(entry.digest));
  const batches = Map.groupBy(unknown, (_, index) => Math.floor(index / FILES_PER_TASK));
  await Promise.all(
    [...batches.values()].map(async (batch) => {
      const summaries = await pool.run('summariseFiles', { content, files: batch.map(({ file }) => file) });
      for (const [index, entry] of batch.entries()) known.set(entry.digest, summaries[index] as Summary);
    }),
  );
  const summaries = entries.map((entry) => known.get(entry.digest) as Summary);
  if (unknown.length + given.size > 0)
    writeCached(
      cache,
      RECORD,
      entries.map((entry, index) => [entry.digest, summaries[index]]),
    );
  return summaries;
}
