import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { readSnapshot, SNAPSHOT_FILE } from '../../content/snapshot-file.ts';
import { AtlasError } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath } from '../../system/paths.ts';
import { userSettings } from '../../system/user-folder.ts';
import { plainLine } from '../../write/terminal/text.ts';
import { configFileOf, resolveSettings } from '../flags.ts';
import { changeWarning } from './installed-record.ts';

export interface OpenSnapshot {
  settings: Settings;
  content: string;
  snapshot: Snapshot;
}

export const tell = (message: string): void => void process.stderr.write(`${plainLine(message)}\n`);

const hasSnapshot = ({ content }: { content: string }): boolean => statOf(join(content, SNAPSHOT_FILE)) !== undefined;

/** The snapshot that a look-up reads: the one that was named, else this folder's, else the user's. */
export async function openSnapshot(command: Command): Promise<OpenSnapshot> {
  let settings = resolveSettings(command);
  if (settings.merge.length > 0) {
    const { foldersToMerge, mergedFolder } = await import('../../content/merge/merged-folder.ts');
    const reporter = {
      warn: (message: string) => tell(`warning: ${message}`),
      notice() {},
      detail() {},
      progress() {},
    };
    const content = await mergedFolder(foldersToMerge(settings), settings.cache, reporter);
    return { settings, content, snapshot: readSnapshot(content) };
  }
  if (!hasSnapshot(settings) && command.getOptionValueSource('content') !== 'cli') {
    if (!hasSnapshot(userSettings())) {
      throw new AtlasError(
        command.getOptionValue('user')
          ? 'There is no snapshot for this user yet. Take one with Update-Atlas, or "cmdlet-atlas build --user".'
          : `There is no snapshot in ${displayPath(resolve(settings.content))}. Take one with "cmdlet-atlas snapshot", add --user for one that serves every folder, or name the folder that holds ${SNAPSHOT_FILE}.`,
      );
    }
    // In a project, answers about other modules than its own would mislead.
    if (configFileOf(command) && !settings.quiet) tell("This project has no snapshot yet, so the user's is read.");
    command.setOptionValue('user', true);
    settings = resolveSettings(command);
  }
  const content = resolve(settings.content);
  const snapshot = readSnapshot(content);
  const warning = changeWarning(content);
  if (warning) tell(`warning: ${warning}`);
  return { settings, content, snapshot };
}
