import { join } from 'node:path';
import { formatEntry } from '../../../content/entry-file.ts';
import type { Entry } from '../../../core/model/entry.ts';
import { arrange } from '../../../core/model/layout.ts';
import { type Summary, summarise } from '../../../core/model/summary.ts';
import type { SharedShape } from '../../../core/model/type-entry.ts';
import { moduleFolder } from '../../../core/model/urls.ts';
import { digest } from '../../../system/digest.ts';
import { readWithRetries } from '../../../system/file-errors.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import type { ModuleEntries } from '../../help/help-reader.ts';
import type { ModuleTypes } from '../facts/module-types.ts';
import type { HelpNames } from '../facts/unmatched-help.ts';

/** What stays in memory, and in the cache, once a module's entries are written. */
export interface ModuleResult {
  name: string;
  version: string;
  commands: number;
  withoutHelp: number;
  warnings: string[];
  notices: string[];
  /** The patterns of `--exclude-command` that matched a command. */
  usedPatterns: string[];
  /** How many lists of values were computed on this machine. */
  computedLists: number;
  /** Only kept with `--help-path`. */
  helpNames?: HelpNames;
  /** The first error that did not stop the import, with private details removed. */
  problem?: string;
  files: [path: string, digest: string][];
  shapes: SharedShape[];
}

/** The files that this snapshot has put in the content folder's staging area. */
export interface StagedFiles {
  paths: Set<string>;
  /**
   * The summary of each entry, by the digest of its file. With these, `build` need not parse what it has just written.
   */
  summaries: Map<string, Summary>;
}

/** A file that has the same bytes in the content folder is left alone, so that it keeps its date. */
export function stageIfChanged(path: string, bytes: Buffer, content: OwnedFolder, staged: StagedFiles): void {
  if (content.files.has(path) && bytes.equals(readWithRetries(join(content.path, path)))) return;
  content.stage(path, bytes);
  staged.paths.add(path);
}

/** Stages the entries that differ from those in the folder, and adds them to `staged`. */
export function stageEntries(
  { module, commands, topics, attachments, types, shapes }: ModuleEntries & ModuleTypes,
  content: OwnedFolder,
  staged: StagedFiles,
): Omit<ModuleResult, 'warnings' | 'notices' | 'usedPatterns' | 'computedLists'> {
  const pages = arrange<Entry>([module, ...commands, ...topics, ...types]).flatMap((layout) => layout.pages);
  const files = [{ slug: 'index', item: module }, ...pages].map(({ slug, item }): [string, string] => {
    const path = `${moduleFolder(module.name)}/${slug}.md`;
    const bytes = Buffer.from(formatEntry(item));
    stageIfChanged(path, bytes, content, staged);
    const hash = digest(bytes);
    // Copy the summary: V8 keeps a module's whole source in memory as long as a substring of it is alive.
    staged.summaries.set(hash, JSON.parse(JSON.stringify(summarise(item))));
    return [path, hash];
  });
  for (const [path, bytes] of attachments?.pictures ?? []) {
    stageIfChanged(path, bytes, content, staged);
    files.push([path, digest(bytes)]);
  }
  const withoutHelp = commands.filter(({ helpSource }) => !helpSource).length;
  return { name: module.name, version: module.version, commands: commands.length, withoutHelp, files, shapes };
}
