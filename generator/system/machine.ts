import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';

export function userCacheFolder(): string {
  const { CMDLET_ATLAS_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (CMDLET_ATLAS_CACHE) return CMDLET_ATLAS_CACHE;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, 'cmdlet-atlas');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'cmdlet-atlas', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'cmdlet-atlas');
}

// Each job runs a pwsh or a renderer, which takes a few hundred megabytes of memory.
const MAX_DEFAULT_JOBS = 8;

/** How many jobs run in parallel: the `--jobs` setting, or else one for each processor. */
export const jobsOf = ({ jobs }: { jobs?: number }): number =>
  jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS);
