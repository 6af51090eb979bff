import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Reporter } from '../../core/model/problems.ts';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { settingsSchema } from '../../core/model/settings.ts';
import { openCache, readCached, writeCached } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { listFiles, signatureOf, statOf } from '../../system/file-tree.ts';
import type { FolderRole } from '../../system/owned-folder.ts';
import { OwnedFolder } from '../../system/owned-folder.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';
import { keptFolder } from '../../system/temporary.ts';
import { listEntryFiles, readEntry } from '../content-folder.ts';
import type { NamedFolder } from '../named-folders.ts';
import { readNamedFolders } from '../named-folders.ts';
import { findSnapshot, readSnapshot } from '../snapshot-file.ts';
import { mergeFolders } from './folders.ts';
import type { MachineFolders } from './machines.ts';
import { groupByMachine } from './machines.ts';

// Merging writes one ordinary content folder into the cache, so that nothing which reads entries needs to know of it.

type MergeSettings = Pick<Settings, 'content' | 'merge' | 'cache'>;
type Told = [level: 'warn' | 'notice', message: string];

const DEFAULT_CONTENT = settingsSchema.shape.content.parse(undefined);
const DERIVED: FolderRole = { flag: 'The cache folder', listOwned: listFiles };

export const signatureOfFolder = (folder: string): string =>
  digestOf(listFiles(folder).map((file) => [file, signatureOf(statOf(join(folder, file)))]));

function fill(derived: OwnedFolder, machines: MachineFolders[]): Told[] {
  const told: Told[] = [];
  const [written, staged] = [new Set<string>(), new Set<string>()];
  mergeFolders({
    machines,
    warn: (message) => told.push(['warn', message]),
    notice: (message) => told.push(['notice', message]),
    write(path, contents) {
      if (written.has(path)) return;
      written.add(path);
      if (derived.files.has(path) && readFileSync(join(derived.path, path)).equals(Buffer.from(contents))) return;
      derived.stage(path, contents);
      staged.add(path);
    },
  });
  derived.commit(staged, written);
  return told;
}

/** The path of one content folder that holds what all of these do. It is made again only when one of them changes. */
export async function mergedFolder(folders: NamedFolder[], useCache: boolean, reporter: Reporter): Promise<string> {
  for (const outer of folders) {
    const inner = folders.find(({ path }) => path !== outer.path && isInside(outer.path, path));
    if (inner) {
      throw new AtlasError(
        `${displayPath(inner.path)} is inside the content folder ${displayPath(outer.path)}. Move it out.`,
      );
    }
  }
  const machines = groupByMachine(folders);
  const named = machines.map(({ label, folders: own }) => [label, own.map(({ path }) => path)]);
  const cache = openCache((folders[0] as NamedFolder).path, !useCache);
  const derived = await OwnedFolder.open(keptFolder(cache, 'merged', named), DERIVED, reporter);
  const name = basename(derived.path);
  try {
    const inputs = folders.map(({ path }) => signatureOfFolder(path));
    const keyNow = (): string => digestOf([inputs, signatureOfFolder(derived.path)]);
    const before = readCached<[key: string, told: Told[]]>(cache, name);
    const isCurrent = before?.[0] === keyNow();
    const told = isCurrent ? before[1] : fill(derived, machines);
    if (!isCurrent) writeCached(cache, name, [keyNow(), told]);
    for (const [level, message] of told) reporter[level](message);
    return derived.path;
  } finally {
    derived.close();
  }
}

/** Those of `--merge`, after that of `--content`. A job that only joins what others made needs none of its own. */
export function foldersToMerge({ content, merge }: MergeSettings): NamedFolder[] {
  const others = readNamedFolders(merge, '--merge');
  const own = realPath(content);
  const isNamed = others.some(({ path }) => path === own);
  const isUnused = resolve(content) === resolve(DEFAULT_CONTENT) && !findSnapshot(own);
  return isNamed || isUnused ? others : [{ path: own, snapshot: readSnapshot(own) }, ...others];
}

/** Runs `work` on the content folder that the settings describe: that of `--content`, joined with those of `--merge`. */
export async function withContent<Result>(
  settings: MergeSettings,
  reporter: Reporter,
  work: (folder: string) => Result | Promise<Result>,
): Promise<Result> {
  if (settings.merge.length === 0) return work(resolve(settings.content));
  const folders = foldersToMerge(settings);
  const merged = await mergedFolder(folders, settings.cache, reporter);
  try {
    return await work(merged);
  } catch (error) {
    // Most entries are copied unread, and the message about a bad one must name the file that the user can mend.
    if (messageOf(error).includes(displayPath(merged))) {
      for (const { path } of folders) for (const file of listEntryFiles(path)) readEntry(path, file);
    }
    throw error;
  }
}
