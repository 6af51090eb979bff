import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Reporter } from '../../core/model/problems.ts';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { settingsSchema } from '../../core/model/settings.ts';
import { memo, openCache } from '../../system/cache.ts';
import { digestOf } from '../../system/digest.ts';
import { listFiles } from '../../system/file-tree.ts';
import type { FolderRole } from '../../system/owned-folder.ts';
import { OwnedFolder } from '../../system/owned-folder.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';
import { cachedFolder } from '../../system/temporary.ts';
import { listEntryFiles, readEntry, signatureOfFolder } from '../content-folder.ts';
import type { NamedFolder } from '../named-folders.ts';
import { readNamedFolders } from '../named-folders.ts';
import { findSnapshot, readSnapshot } from '../snapshot-file.ts';
import { mergeFolders } from './folders.ts';
import type { MachineFolders } from './machines.ts';
import { groupByMachine } from './machines.ts';

// Merging writes an ordinary content folder into the cache, so that code which reads entries need not know about
// merging.

type MergeSettings = Pick<Settings, 'content' | 'merge' | 'cache'>;

/** Messages are cached with the merged folder, so that each run repeats them. */
interface Message {
  level: 'warn' | 'notice';
  text: string;
}

const DEFAULT_CONTENT = settingsSchema.shape.content.parse(undefined);
const MERGED_FOLDER: FolderRole = { flag: 'The cache folder', listOwned: listFiles };

function writeMerged(merged: OwnedFolder, machines: MachineFolders[]): Message[] {
  const messages: Message[] = [];
  const written = new Set<string>();
  const staged = new Set<string>();
  mergeFolders({
    machines,
    warn: (message) => messages.push({ level: 'warn', text: message }),
    notice: (message) => messages.push({ level: 'notice', text: message }),
    write(path, contents) {
      if (written.has(path)) return;
      written.add(path);
      if (merged.files.has(path) && readFileSync(join(merged.path, path)).equals(Buffer.from(contents))) return;
      merged.stage(path, contents);
      staged.add(path);
    },
  });
  merged.commit(staged, written);
  return messages;
}

/** Merges the folders, and returns the path of the result. The result is reused until a folder changes. */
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
  const pathsByMachine = machines.map(({ label, folders: machineFolders }) => [
    label,
    machineFolders.map(({ path }) => path),
  ]);
  const cache = openCache((folders[0] as NamedFolder).path, !useCache);
  const merged = await OwnedFolder.open(cachedFolder(cache, 'merged', pathsByMachine), MERGED_FOLDER, reporter);
  const name = basename(merged.path);
  try {
    const inputs = folders.map(({ path }) => signatureOfFolder(path));
    const currentKey = (): string => digestOf([inputs, signatureOfFolder(merged.path)]);
    const messages = memo(cache, name, currentKey, () => writeMerged(merged, machines));
    for (const { level, text } of messages) reporter[level](text);
    return merged.path;
  } finally {
    merged.close();
  }
}

/**
 * The folder of `--content`, then the folders of `--merge`. A CI job that only merges may lack the default content
 * folder.
 */
export function foldersToMerge({ content, merge }: MergeSettings): NamedFolder[] {
  const others = readNamedFolders(merge, '--merge');
  const contentFolder = realPath(content);
  const isNamed = others.some(({ path }) => path === contentFolder);
  const isUnused = resolve(content) === resolve(DEFAULT_CONTENT) && !findSnapshot(contentFolder);
  return isNamed || isUnused ? others : [{ path: contentFolder, snapshot: readSnapshot(contentFolder) }, ...others];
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
    // Most entries are copied without being parsed. Parse the originals, so that the error names a file that the user
    // can fix.
    if (messageOf(error).includes(displayPath(merged))) {
      for (const { path } of folders) for (const file of listEntryFiles(path)) readEntry(path, file);
    }
    throw error;
  }
}
