import { withContent } from '../../content/merge/merged-folder.ts';
import { readNamedFolders } from '../../content/named-folders.ts';
import type { Release } from '../../content/releases.ts';
import { leadingModule, releasesIn } from '../../content/releases.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import type { Reporter } from '../../core/model/problems.ts';
import { UNRELEASED } from '../../core/model/releases.ts';
import type { Settings } from '../../core/model/settings.ts';
import { compareVersions } from '../../core/model/versions.ts';
import type { CacheLocation } from '../../system/cache.ts';
import { openCache } from '../../system/cache.ts';
import type { SiteSettings } from '../../write/site/branding.ts';
import { stepBetween } from '../../write/site/release-history.ts';
import type { SiteInputs } from '../../write/site/site-version.ts';
import type { TaggedReleases } from './tagged-releases.ts';

// Decides from the settings which content folders the site is made from, and under which versions.

/** The releases of the site, the earliest first. The last is the content folder itself. */
async function gatherReleases(
  settings: Settings,
  content: string,
  cache: CacheLocation,
  reporter: Reporter,
): Promise<Release[]> {
  const newest = readSnapshot(content);
  const folders = readNamedFolders(settings.release, '--release');
  const leading = leadingModule(
    newest,
    folders.map(({ snapshot }) => snapshot),
  );
  const releases = await releasesIn(folders, leading, settings.cache, reporter);
  let tagged: TaggedReleases | undefined;
  if (settings.releaseTags !== undefined) {
    const { findTaggedReleases } = await import('./tagged-releases.ts');
    tagged = await findTaggedReleases(settings, newest, leading?.version ?? '', reporter);
  }
  const current: Release = { version: tagged?.current ?? leading?.version ?? '', content };
  const isEarlier = ({ version }: Release): boolean =>
    current.version !== '' && compareVersions(version, current.version) < 0;

  // A manifest keeps the last release's version until the next release is made, so only comparing the commands shows
  // whether the content folder is that release.
  const isSameAsCurrent = (release: Release): boolean =>
    !isEarlier(release) && stepBetween(release, current, cache).changes.length === 0;

  const isGiven = (version: string): boolean =>
    releases.some((release) => compareVersions(release.version, version) === 0);
  const candidates = [
    ...releases.map((release) => ({ version: release.version, isTag: false, read: async () => release })),
    ...(tagged?.earlier ?? []).filter(({ version }) => !isGiven(version)).map((tag) => ({ ...tag, isTag: true })),
  ].sort((a, b) => compareVersions(b.version, a.version));
  const earlier: Release[] = [];
  let tagsLeft = tagged?.count ?? 0;
  let hasReadAny = false;
  for (const { isTag, read } of candidates) {
    if (isTag && tagsLeft === 0) continue;
    const release = await read();
    if (release) {
      // Only the latest release that can be read may be the content folder itself.
      const isCurrent = !hasReadAny && isSameAsCurrent(release);
      hasReadAny = true;
      if (isCurrent) {
        current.version = release.version;
        continue;
      }
      earlier.unshift(release);
    }
    if (isTag) tagsLeft--;
  }
  const latest = earlier.at(-1);
  if (latest && !isEarlier(latest)) {
    reporter.notice(
      `The newest pages differ from ${latest.version} and have no later version, so they are "${UNRELEASED}".`,
    );
    current.version = UNRELEASED;
  } else if (!latest && folders.length > 0) {
    reporter.notice(`--release gives only ${current.version}, which is the newest release itself.`);
  }
  return [...earlier, current];
}

/**
 * Runs `work` on the inputs of the site, with the machines of `--merge` and the earlier releases. `cacheOwner` is the
 * folder whose cache is used.
 */
export const withSiteInputs = <Result>(
  settings: SiteSettings,
  cacheOwner: string,
  reporter: Reporter,
  work: (inputs: SiteInputs) => Promise<Result>,
): Promise<Result> =>
  withContent(settings, reporter, async (content) => {
    const cache = openCache(cacheOwner, !settings.cache);
    return work({ releases: await gatherReleases(settings, content, cache, reporter), settings, cache });
  });
