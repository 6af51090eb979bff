import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chronicle } from '../../compare/history/chronicle.ts';
import type { Step } from '../../compare/history/step.ts';
import { compareReleases, unreadModules } from '../../compare/history/step.ts';
import { readPair } from '../../content/content-folder.ts';
import type { Release } from '../../content/releases.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import type { ReleasesData, StepChanges } from '../../core/model/releases.ts';
import { slugOf } from '../../core/model/urls.ts';
import type { CachePlace } from '../../system/cache.ts';
import { readCached, writeCached } from '../../system/cache.ts';
import { digest, digestOf } from '../../system/digest.ts';
import { listFiles } from '../../system/file-tree.ts';
/** Changes with any file of a content folder. */
export const digestOfContent = (folder: string): string =>
  digestOf(listFiles(folder).map((file) => [file, digest(readFileSync(join(folder, file)))]));

/** No more than these two releases are ever in memory whole, and only when one of them has changed. */
export function stepBetween(old: Release, next: Release, cache: CachePlace): Step {
  const record = `step from ${slugOf(old.version)}`;
  const key = digestOf([old, next].map(({ content }) => digestOfContent(content)));
  const before = readCached<[key: string, step: Step]>(cache, record);
  if (before?.[0] === key) return before[1];
  // A copy, since a slice of an entry's text keeps all of that text in memory.
  const step: Step = JSON.parse(JSON.stringify(compareReleases(...readPair(old.content, next.content))));
  writeCached(cache, record, [key, step]);
  return step;
}

/** Looks at each release in turn, and returns what the pages of the release with a given number need of them all. */
export async function surveyReleases(
  releases: Release[],
  urlsIn: (release: Release) => Promise<string[]>,
  cache: CachePlace,
): Promise<(own: number) => ReleasesData> {
  const having = new Map<string, number[]>();
  const chronicle = new Chronicle();
  const moves: ReleasesData['moves'] = [];
  const steps: StepChanges[] = [];
  for (const [at, release] of releases.entries()) {
    for (const url of await urlsIn(release)) having.set(url, [...(having.get(url) ?? []), at]);
    const old = releases[at - 1];
    const step = old && stepBetween(old, release, cache);
    moves.push(step?.moves ?? []);
    if (!step) continue;
    chronicle.add(step, release.version, at);
    steps.unshift({ version: release.version, since: old.version, changes: step.changes });
  }
  const newest = releases.length - 1;
  const past = chronicle.result((url) => having.get(url)?.at(-1) === newest);
  const shared = {
    versions: releases.map(({ version }) => version),
    presence: [...having].filter(([, some]) => some.length < releases.length),
    moves,
    unread: releases.map(({ content }) => unreadModules(readSnapshot(content))),
  };
  return (own) =>
    own === newest
      ? { ...shared, own, steps, ...past }
      : { ...shared, own, steps: steps.slice(newest - own, newest - own + 1), ...past, histories: [] };
}
