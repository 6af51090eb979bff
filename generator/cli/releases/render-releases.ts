import { withContent } from '../../content/merge/merged-folder.ts';
import { readNamedFolders } from '../../content/named-folders.ts';
import type { Release } from '../../content/releases.ts';
import { leadingModule, releasesIn } from '../../content/releases.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import type { Reporter } from '../../core/model/problems.ts';
import { UNRELEASED } from '../../core/model/releases.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Summary } from '../../core/model/summary.ts';
import { compareVersions } from '../../core/model/versions.ts';
import type { CachePlace } from '../../system/cache.ts';
import { openCache } from '../../system/cache.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { stepBetween } from '../../write/site/release-survey.ts';
import type { RenderPool } from '../../write/site/render-pool.ts';
import type { RenderResult } from '../../write/site/render-site.ts';
import { renderSite } from '../../write/site/render-site.ts';

// What stands between the settings and `renderSite`: which folders there are to render, and under which versions.

/** The releases of the site, the earliest first. The last is the content folder itself. */
async function gatherReleases(
  settings: Settings,
  content: string,
  cache: CachePlace,
  reporter: Reporter,
): Promise<Release[]> {
  const newest = readSnapshot(content);
  const folders = readNamedFolders(settings.release, '--release');
  const lead = leadingModule(
    newest,
    folders.map(({ snapshot }) => snapshot),
  );
  const releases = await releasesIn(folders, lead, settings.cache, reporter);
  const tagged =
    settings.releaseTags === undefined
      ? undefined
      : await (await import('./tagged-releases.ts')).findTaggedReleases(
          settings,
          newest,
          lead?.version ?? '',
          reporter,
        );
  const own: Release = { version: tagged?.current ?? lead?.version ?? '', content };
  const isEarlier = ({ version }: Release): boolean => own.version !== '' && compareVersions(version, own.version) < 0;

  // A manifest keeps the version of the last release until the next is made, so only the commands tell which this is.
  let isFirst = true;
  function isTheNewest(release: Release): boolean {
    const isSame = isFirst && !isEarlier(release) && stepBetween(release, own, cache).changes.length === 0;
    isFirst = false;
    if (isSame) own.version = release.version;
    return isSame;
  }

  const isGiven = (version: string): boolean => releases.some((one) => compareVersions(one.version, version) === 0);
  const candidates = [
    ...releases.map((release) => ({ version: release.version, isTag: false, read: async () => release })),
    ...(tagged?.earlier ?? []).filter(({ version }) => !isGiven(version)).map((tag) => ({ ...tag, isTag: true })),
  ].sort((a, b) => compareVersions(b.version, a.version));
  const earlier: Release[] = [];
  let tagsLeft = tagged?.count ?? 0;
  for (const { isTag, read } of candidates) {
    if (isTag && tagsLeft === 0) continue;
    const release = await read();
    if (release && isTheNewest(release)) continue;
    if (release) earlier.unshift(release);
    tagsLeft -= +isTag;
  }
  const latest = earlier.at(-1);
  if (latest && !isEarlier(latest)) {
    reporter.notice(
      `The newest pages differ from ${latest.version} and have no later version, so they are "${UNRELEASED}".`,
    );
    own.version = UNRELEASED;
  } else if (!latest && folders.length > 0) {
    reporter.notice(`--release gives only ${own.version}, which is the newest release itself.`);
  }
  return [...earlier, own];
}

/** Content entries → site, with the machines of `--merge` and the earlier releases. */
export const renderReleases = (
  settings: Settings,
  out: OwnedFolder,
  pool: RenderPool,
  reporter: Reporter,
  knownSummaries?: ReadonlyMap<string, Summary>,
): Promise<RenderResult> =>
  withContent(settings, reporter, async (content) => {
    const releases = await gatherReleases(settings, content, openCache(out.path, !settings.cache), reporter);
    return renderSite(releases, settings, out, pool, reporter, knownSummaries);
  });
