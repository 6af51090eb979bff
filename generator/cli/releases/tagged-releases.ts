import { mkdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { signatureOfFolder } from '../../content/merge/merged-folder.ts';
import type { Release } from '../../content/releases.ts';
import { CONTENT_FOLDER, readSnapshot } from '../../content/snapshot-file.ts';
import type { Reporter } from '../../core/model/problems.ts';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { SNAPSHOT_SETTINGS } from '../../core/model/settings.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { compareVersions } from '../../core/model/versions.ts';
import { takeSnapshot } from '../../read/snapshot/take-snapshot.ts';
import type { GitTag } from '../../read/tags/git.ts';
import { GitRepository } from '../../read/tags/git.ts';
import { codePaths, settingsInTree } from '../../read/tags/tag-settings.ts';
import { openCache, readCached, writeCached } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { statOf } from '../../system/file-tree.ts';
import { withLock } from '../../system/lock.ts';
import { OwnedFolder } from '../../system/owned-folder.ts';
import { isInside } from '../../system/paths.ts';
import { keptFolder, temporaryFolder } from '../../system/temporary.ts';
import { findSourceFolders } from '../config/source-folders.ts';

const DEFAULT_COUNT = 5;

interface Run {
  settings: Settings;
  repository: GitRepository;
  newest: Snapshot;
  reporter: Reporter;
}

type Folders = Settings['sourceFolders'];

export interface TaggedReleases {
  /** The version of the tag that is checked out, if it is the latest. */
  current?: string;
  /** The latest first. Each is read when it is asked for, and is undefined if it cannot be. */
  earlier: { version: string; read(): Promise<Release | undefined> }[];
  count: number;
}

async function snapshotTag(
  tag: GitTag,
  content: string,
  { settings, repository, newest, reporter }: Run,
): Promise<Folders> {
  const scratch = temporaryFolder();
  // A module without a manifest, or with one named "source", goes by the name of its repository.
  const tree = join(scratch.path, basename(repository.root) || 'repository');
  // Nobody can mend a tag, so what is amiss in its help must not fail --strict.
  const detail = (message: string): void => reporter.detail(`${tag.name}: ${message}`);
  const quiet: Reporter = { warn: detail, notice: detail, detail, progress: () => {} };
  try {
    // Help and guides may reach for files as far as the root of their repository, which they know by this.
    mkdirSync(join(tree, '.git'), { recursive: true });
    await repository.extract(tag.commit, tree, scratch.path);
    const names = newest.modules.map(({ name }) => name);
    const there = { ...settingsInTree(settings, repository.root, tree, names), content };
    if (!codePaths(there).some((path) => isInside(tree, path))) throw new Error('It has none of the modules.');
    rmSync(content, { recursive: true, force: true });
    const folder = await OwnedFolder.open(content, CONTENT_FOLDER, quiet);
    const { snapshot } = await takeSnapshot(there, folder, quiet, () => {}).finally(folder.close);
    if (snapshot.modules.every(({ commands }) => commands === 0)) {
      throw new Error('It has no commands. If its module must be built first, use --read either.');
    }
    return findSourceFolders(there, tree);
  } catch (error) {
    throw new Error(
      messageOf(error).replaceAll(tree, tag.name).replace('No module could be read, so nothing was changed. ', ''),
    );
  } finally {
    scratch.remove();
  }
}

async function readTag(tag: GitTag, run: Run): Promise<Release | undefined> {
  const { settings, repository, newest, reporter } = run;
  const cache = openCache(repository.root, !settings.cache);
  const options = SNAPSHOT_SETTINGS.filter((name) => !['timeout', 'shard', 'updateHelp'].includes(name));
  const content = keptFolder(cache, 'tag', [
    tag.name,
    options.map((name) => settings[name]),
    settings.moduleNames,
    settings.repository,
  ]);
  const keyNow = (): string => digestOf([tag.commit, newest.powerShell, statOf(content) && signatureOfFolder(content)]);
  try {
    const found = await withLock(`${content}.lock`, async () => {
      const before = readCached<[key: string, folders: Folders]>(cache, basename(content));
      if (before?.[0] === keyNow()) return before[1];
      reporter.notice(`Reading the tag ${tag.name}.`);
      const folders = await snapshotTag(tag, content, run);
      const troubled = readSnapshot(content).modules.filter(({ cause }) => cause !== undefined);
      for (const { name, cause } of troubled)
        reporter.warn(`In the tag ${tag.name}, ${name} could not be read in full: ${cause}`);
      // What it lacked may be there next time.
      if (troubled.length === 0) writeCached(cache, basename(content), [keyNow(), folders]);
      return folders;
    });
    const source = { sourceRef: tag.name, sourceFolders: { ...settings.sourceFolders, ...found } };
    return { version: tag.version, content, source };
  } catch (error) {
    reporter.warn(`The tag ${tag.name} could not be read, and is left out: ${messageOf(error)}`);
    return undefined;
  }
}

async function repositoryOf(settings: Settings): Promise<GitRepository> {
  const paths = codePaths(settings);
  if (paths.length === 0) {
    throw new AtlasError(
      'releaseTags needs to know where the code is. Give "module" or "script" a path in the repository.',
    );
  }
  let folder = paths[0] as string;
  while (!statOf(folder)?.isDirectory() && dirname(folder) !== folder) folder = dirname(folder);
  return GitRepository.around(folder);
}

/** The tags of the `releaseTags` setting. `version` is what the newest snapshot says of itself. */
export async function findTaggedReleases(
  settings: Settings,
  newest: Snapshot,
  version: string,
  reporter: Reporter,
): Promise<TaggedReleases> {
  const wanted = settings.releaseTags ?? '';
  const { pattern, count = DEFAULT_COUNT } = typeof wanted === 'string' ? { pattern: wanted } : wanted;
  try {
    const repository = await repositoryOf(settings);
    const matching = await repository.tags(pattern);
    if (matching.length === 0) {
      reporter.warn(
        `No git tag matches "${pattern}" and ends in a version, so there are no earlier releases. A shallow clone has no tags: give actions/checkout "fetch-depth: 0".`,
      );
    }
    const tags: GitTag[] = [];
    for (const tag of matching) {
      // A later version is that of another branch, unless the manifest's is a placeholder that the build fills.
      const isPast = compareVersions(tag.version, version) <= 0 || (await repository.isBehindHead(tag.commit));
      if (isPast && tags.push(tag) > count) break;
    }
    const current = tags[0] && (await repository.isAt(tags[0].commit)) ? tags.shift()?.version : undefined;
    const run = { settings, repository, newest, reporter };
    return { current, count, earlier: tags.map((tag) => ({ version: tag.version, read: () => readTag(tag, run) })) };
  } catch (error) {
    if (error instanceof AtlasError) throw error;
    reporter.warn(`The git tags could not be listed, so there are no earlier releases: ${messageOf(error)}`);
    return { count, earlier: [] };
  }
}
