import { join } from 'node:path';
import { formatEntry } from '../../../content/entry-file.ts';
import type { Entry } from '../../../core/model/entry.ts';
import { arrange } from '../../../core/model/layout.ts';
import { type Summary, summarise } from '../../../core/model/summary.ts';
import type { SharedShape } from '../../../core/model/type-entry.ts';
import { moduleFolder } from '../../../core/model/urls.ts';
import { digest } from '../../../system/digest.ts';
import { readPatiently } from '../../../system/file-errors.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import type { ModuleEntries } from '../../help/help-reader.ts';
import type { ModuleTypes } from '../facts/module-types.ts';
import type { HelpNames } from '../unmatched-help.ts';

/** What is kept of a module once its entries are on disk. */
export interface ModuleResult {
  name: string;
  version: string;
  commands: number;
  withoutHelp: number;
  warnings: string[];
  notices: string[];
  /** Those of `--exclude-command` that matched. */
  usedPatterns: string[];
  computedLists: number;
  /** Only kept with `--help-path`. */
  helpNames?: HelpNames;
  /** The first error that did not stop its import, fit to be published. */
  problem?: string;
  files: [path: string, digest: string][];
  shapes: SharedShape[];
}

export interface Staged {
  paths: Set<string>;
  /** By the digest of the file. They spare `build` from parsing what it has just written. */
  summaries: Map<string, Summary>;
}

/** Stages the pictures that the folder lacks. Returns them all, as a result's `files`. */
function stagePictures(pictures: Map<string, Buffer>, content: OwnedFolder, staged: Staged): ModuleResult['files'] {
  return [...pictures].map(([path, bytes]) => {
    if (!content.files.has(path) || !bytes.equals(readPatiently(join(content.path, path)))) {
      content.stage(path, bytes);
      staged.paths.add(path);
    }
    return [path, digest(bytes)];
  });
}

/** Stages the entries that differ from those in the folder, and adds them to `staged`. */
export function stageEntries(
  { module, commands, topics, attachments, types, shapes }: ModuleEntries & ModuleTypes,
  content: OwnedFolder,
  staged: Staged,
): Omit<ModuleResult, 'warnings' | 'notices' | 'usedPatterns' | 'computedLists'> {
  const pages = arrange<Entry>([module, ...commands, ...topics, ...types]).flatMap((layout) => layout.pages);
  const files = [{ slug: 'index', item: module }, ...pages].map(({ slug, item }): [string, string] => {
    const path = `${moduleFolder(module.name)}/${slug}.md`;
    const bytes = Buffer.from(formatEntry(item));
    // A file that stays untouched need not be read again by `render`.
    if (!content.files.has(path) || !bytes.equals(readPatiently(join(content.path, path)))) {
      content.stage(path, bytes);
      staged.paths.add(path);
    }
    const hash = digest(bytes);
    // A copy, since a slice of a module's source keeps all of that source in memory.
    staged.summaries.set(hash, JSON.parse(JSON.stringify(summarise(item))));
    return [path, hash];
  });
  files.push(...stagePictures(attachments?.pictures ?? new Map(), content, staged));
  const withoutHelp = commands.filter(({ helpSource }) => !helpSource).length;
  return { name: module.name, version: module.version, commands: commands.length, withoutHelp, files, shapes };
}
