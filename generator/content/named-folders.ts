import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Warn } from '../core/model/problems.ts';
import { AtlasError } from '../core/model/problems.ts';
import type { Snapshot } from '../core/model/snapshot.ts';
import { statOf } from '../system/file-tree.ts';
import { displayPath, realPath } from '../system/paths.ts';
import { missingEntries } from './content-folder.ts';
import { readSnapshot, SNAPSHOT_FILE } from './snapshot-file.ts';

/** A content folder that the user named, as `DIR` or `LABEL=DIR`. */
export interface NamedFolder {
  label?: string;
  path: string;
  snapshot: Snapshot;
}

const LONGEST_LABEL = 40;

/** A folder that exists is taken as it is written, whatever its name holds. */
export function splitLabel(value: string): { label?: string; path: string } {
  const [, label, path = value] = (statOf(value) ? undefined : /^([^=\\/]*)=(.*)$/s.exec(value)) ?? [];
  return { label: label?.trim(), path };
}

/** The folder itself or, if it has no snapshot, those directly in it that have one, as a CI job downloads them. */
function snapshotsAt(path: string, flag: string): NamedFolder[] {
  if (!statOf(path)?.isDirectory()) {
    throw new AtlasError(`${flag} ${displayPath(path)} is not a folder. Name the folder that holds ${SNAPSHOT_FILE}.`);
  }
  const below = statOf(join(path, SNAPSHOT_FILE)) ? [] : readdirSync(path).sort();
  const found = below.map((name) => join(path, name)).filter((one) => statOf(join(one, SNAPSHOT_FILE)));
  return (found.length > 0 ? found : [path]).map((one) => ({ path: realPath(one), snapshot: readSnapshot(one) }));
}

export function readNamedFolders(values: string[], flag: string): NamedFolder[] {
  return values.flatMap((value) => {
    const { label, path } = splitLabel(value);
    if (label === '' || path === '' || (label?.length ?? 0) > LONGEST_LABEL) {
      throw new AtlasError(
        `${flag} cannot be "${value}". Give a folder, after a name of up to ${LONGEST_LABEL} characters and = if you like.`,
      );
    }
    return snapshotsAt(resolve(path), flag).map((folder) => ({ ...folder, label }));
  });
}

/** An entry that a folder has lost would pass for a command that its machine or release lacks. */
export function warnIfIncomplete({ path, snapshot }: NamedFolder, warn: Warn): void {
  const missing = missingEntries(path, snapshot);
  if (missing)
    warn(`${missing} What the site says of it may be wrong: restore what is missing, or take the snapshot again.`);
}
