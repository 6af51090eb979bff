import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fold } from '../../core/model/names.ts';
import { AtlasError, type Warn } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { decodeText } from '../../system/decoding.ts';
import { digest } from '../../system/digest.ts';
import { readWithRetries } from '../../system/file-errors.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath } from '../../system/paths.ts';
import { listFolder } from '../../system/walk.ts';
import { changeFiles, type FileChange } from '../../system/whole-files.ts';
import type { HelpFiles } from './help-files.ts';

/**
 * A file in each exported folder that lists the digests of the files that the export wrote. The user's own files may
 * be in the same folder. While a file is being replaced, it has two digests: the old and the new.
 */
const RECORD = '.cmdlet-atlas-export.json';
const recordSchema = z.record(z.string(), z.union([z.string(), z.array(z.string())]));

/** The digests that each exported file may have, by file name. */
type ExportRecord = Map<string, string | string[]>;

interface FolderPlan {
  path: string;
  writes: HelpFiles['files'];
  removals: string[];
  /** The digests of the exported files that are as an earlier export wrote them, by file name. */
  untouched: Map<string, string>;
  /** The record after this export. */
  record: ExportRecord;
  /** Paths that are in the way, and that no export wrote. */
  foreign: string[];
  /** Exported files that the user has edited since, and that are kept. */
  edited: string[];
}

// Line endings are ignored, because Git may change them without anyone editing the file.
const digestOfContents = (contents: string | Buffer): string =>
  digest(Buffer.from(contents).toString('latin1').replaceAll('\r\n', '\n'));

const digestOfFile = (file: string): string | undefined =>
  lstatSync(file).isFile() ? digestOfContents(readWithRetries(file)) : undefined;

function readRecord(folder: string): ExportRecord {
  const file = join(folder, RECORD);
  // A record that another program holds is an error: without it, the last export would pass for the user's files.
  const text = statOf(file)?.isFile() ? decodeText(readWithRetries(file)) : '{}';
  try {
    return new Map(Object.entries(recordSchema.parse(JSON.parse(text))));
  } catch {
    // With a damaged record, every file counts as the user's own, so nothing is overwritten.
    return new Map();
  }
}

function untouchedFiles(folder: string, present: string[], record: ExportRecord): Map<string, string> {
  const untouched = new Map<string, string>();
  for (const name of present.filter((name) => record.has(name))) {
    const actual = digestOfFile(join(folder, name));
    if (actual && [record.get(name)].flat().includes(actual)) untouched.set(name, actual);
  }
  return untouched;
}

function planFolder(out: string, { folder, files }: HelpFiles): FolderPlan {
  const path = join(out, folder);
  const earlier = readRecord(path);
  const present = statOf(path)?.isDirectory() ? listFolder(path).map(({ name }) => name) : [];
  const untouched = untouchedFiles(path, present, earlier);
  const plan: FolderPlan = {
    path,
    writes: new Map(),
    removals: [],
    untouched,
    record: new Map(),
    foreign: [],
    edited: [],
  };
  const ancestors = folder.split('/').map((_, index, parts) => join(out, ...parts.slice(0, index + 1)));
  plan.foreign.push(...ancestors.filter((step) => statOf(step)?.isDirectory() === false));
  // On Windows and macOS, names that differ only in letter case are one file.
  const others = new Map(present.filter((name) => !untouched.has(name)).map((name) => [fold(name), name]));
  plan.removals = [...untouched.keys()].filter((name) => !files.has(name));
  for (const [name, text] of files) {
    const other = others.get(fold(name));
    const wanted = digestOfContents(text);
    const recordedDigest = other === undefined ? undefined : earlier.get(other);
    if (other === undefined) {
      if (untouched.get(name) !== wanted) plan.writes.set(name, text);
      plan.record.set(name, wanted);
    } else if (digestOfFile(join(path, other)) === wanted) plan.record.set(other, wanted);
    else if (recordedDigest === undefined) plan.foreign.push(join(path, other));
    else {
      plan.edited.push(join(path, other));
      plan.record.set(other, recordedDigest);
    }
  }
  return plan;
}

/**
 * The changes to a folder, in order. The record first gets both the old and the new digests, so that after a run that
 * was killed halfway, no exported file is taken for the user's.
 */
function changesOf({ path, writes, removals, untouched, record }: FolderPlan): FileChange[] {
  const recordFile = (digests: ExportRecord): FileChange => ({
    path: join(path, RECORD),
    contents: `${JSON.stringify(Object.fromEntries(digests), null, 2)}\n`,
  });
  const fileChanges = [
    ...removals.map((name) => ({ path: join(path, name) })),
    ...[...writes].map(([name, contents]) => ({ path: join(path, name), contents })),
  ];
  if (fileChanges.length === 0) return [recordFile(record)];
  const oldAndNew = new Map(record);
  for (const [name, old] of untouched) oldAndNew.set(name, [old, record.get(name) ?? []].flat());
  return [recordFile(oldAndNew), ...fileChanges, recordFile(record)];
}

const describeFiles = ([first = '', ...others]: string[]): string =>
  displayPath(first) + (others.length > 0 ? ` and ${count(others.length, 'other file')}` : '');

/**
 * Writes the export, or nothing at all if one of the user's files is in the way. Returns the number of files that
 * match the snapshot afterwards.
 */
export function writeExport(out: string, folders: HelpFiles[], warn: Warn): number {
  if (statOf(out)?.isDirectory() === false) throw new AtlasError(`--out ${displayPath(out)} is a file. Name a folder.`);
  const plans = folders.map((folder) => planFolder(out, folder));
  const foreign = plans.flatMap((plan) => plan.foreign);
  if (foreign.length > 0) {
    throw new AtlasError(
      `The export would overwrite ${describeFiles(foreign)}, which Cmdlet Atlas did not write. Name another folder with --out, or move what is there.`,
    );
  }
  changeFiles(plans.flatMap(changesOf));
  const edited = plans.flatMap((plan) => plan.edited);
  if (edited.length > 0) warn(`Kept the edits in ${describeFiles(edited)}. Delete a file to have it exported anew.`);
  const recorded = plans.reduce((sum, { record }) => sum + record.size, 0);
  return recorded - edited.length;
}
