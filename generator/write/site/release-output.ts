import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { SiteFile } from '../../core/model/site.ts';
import { dataPath, SEARCH_PROGRAMS } from '../../core/query/search-index.ts';
import type { CachePlace } from '../../system/cache.ts';
import type { SiteOutput, Unit } from './site-output.ts';

/** What the rendering of one release needs of the site's output. */
export type ReleaseOutput = Pick<SiteOutput, 'destination' | 'intact' | 'add' | 'unit'>;

// Hosts and crawlers look at the root alone, and the 404 page takes llms.txt for the sign of it.
const ROOT_FILES = /^(\.nojekyll|llms\.txt|sitemap(-\d+)?\.xml)$/;

const isOwn = ({ path }: SiteFile): boolean => !ROOT_FILES.test(path) && !SEARCH_PROGRAMS.map(dataPath).includes(path);

const renamed = ({ id, key, paths, staged }: Unit, rename: (path: string) => string): Unit => ({
  id: rename(id),
  key,
  paths: paths.map(rename),
  staged: staged.map(rename),
});

/** The part of a site below `folder`, which ends in a slash, as if it were a site. It gets no file that all share. */
export function outputBelow(site: SiteOutput, folder: string): ReleaseOutput {
  const { path, staging } = site.destination;
  return {
    destination: { path: join(path, folder), staging: join(staging, folder) },
    intact(id) {
      const unit = site.intact(folder + id);
      return unit && renamed(unit, (one) => one.slice(folder.length));
    },
    add: (unit) => site.add(renamed(unit, (one) => folder + one)),
    unit: (id, key, produce) =>
      site.unit(folder + id, key, async () =>
        (await produce()).filter(isOwn).map((file) => ({ ...file, path: folder + file.path })),
      ),
  };
}

/** Records of their own for the pages of one release. */
export function cacheBelow(cache: CachePlace, folder: string): CachePlace {
  const place = { ...cache, folder: join(cache.folder, folder) };
  try {
    mkdirSync(place.folder, { recursive: true });
  } catch {
    // Without a cache, a run is only slower.
  }
  return place;
}
