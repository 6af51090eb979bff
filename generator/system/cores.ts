import { availableParallelism } from 'node:os';

// Each job holds a pwsh or a renderer of a few hundred megabytes.
const MOST_JOBS_BY_DEFAULT = 8;

export const jobsOf = ({ jobs }: { jobs?: number }): number =>
  jobs ?? Math.min(availableParallelism(), MOST_JOBS_BY_DEFAULT);
