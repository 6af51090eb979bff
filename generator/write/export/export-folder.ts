import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fold } from '../../core/model/names.ts';
import { AtlasError, type Warn } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { decodeText } from '../../system/decoding.ts';
import { digest } from '../../system/digest.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath } from '../../system/paths.ts';
import { listFolder } from '../../system/walk.ts';
import type { HelpFiles } from './help-files.ts';

/**
 * A file in each exported folder that lists the digests of the files that the export wrote. The user's own files may
 * be in the same folder.
 */
const RECORD = '.cmdlet-atlas-export.json';
const recordSchema = z.record(z.string(), z.string());

interface FolderPlan {
  path: string;
  writes: HelpFiles['files'];
  removals: string[];
  /** The digests to save in the record file, by file name. */
  record: Map<string, string>;
  /** Paths that are in the way, and that no export wrote. */
  foreign: string[];
  /** Exported files that the user has edited since, and that are kept. */
  edited: string[];
}

// Line endings are ignored, because Git may change them without anyone editing the file.
const digestOfContents = (contents: string | Buffer): string =>
  digest(Buffer.from(contents).toString('latin1').replaceAll('\r\n', '\n'));

const digestOfFile = (file: string): string | undefined =>
  lstatSync(file).isFile() ? digestOfContents(readFileSync(file)) : undefined;

function readRecord(folder: string): Map<string, string> {
  try {
    return new Map(Object.entries(recordSchema.parse(JSON.parse(decodeText(readFileSync(join(folder, RECORD)))))));
  } catch {
    // Without a readable record, every file counts as the user's own, so nothing is overwritten.
    return new Map();
  }
}

function planFolder(out: string, { folder, files }: HelpFiles): FolderPlan {
  const path = join(out, folder);
  const earlier = readRecord(path);
  const plan: FolderPlan = { path, writes: new Map(), removals: [], record: new Map(), foreign: [], edited: [] };
  const ancestors = folder.split('/').map((_, index, parts) => join(out, ...parts.slice(0, index + 1)));
  plan.foreign.push(...ancestors.filter((step) => statOf(step)?.isDirectory() === false));
  const present = statOf(path)?.isDirectory() ? listFolder(path).map(({ name }) => name) : [];
  const untouched = new Set(
    present.filter((name) => earlier.has(name) && earlier.get(name) === digestOfFile(join(path, name))),
  );
  // On Windows and macOS, names that differ only in letter case are one file.
  const others = new Map(present.filter((name) => !untouched.has(name)).map((name) => [fold(name), name]));
  plan.removals = [...untouched].filter((name) => !files.has(name));
  for (const [name, text] of files) {
    const other = others.get(fold(name));
    const wanted = digestOfContents(text);
    const recordedDigest = other === undefined ? undefined : earlier.get(other);
    if (other === undefined) {
      if (!untouched.has(name) || earlier.get(name) !== wanted) plan.writes.set(name, text);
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
  for (const { path, writes, removals, record } of plans) {
    mkdirSync(path, { recursive: true });
    for (const name of removals) rmSync(join(path, name));
    for (const [name, text] of writes) writeFileSync(join(path, name), text);
    rmSync(join(path, RECORD), { force: true });
    writeFileSync(join(path, RECORD), `${JSON.stringify(Object.fromEntries(record), null, 2)}\n`);
  }
  const edited = plans.flatMap((plan) => plan.edited);
  if (edited.length > 0) warn(`Kept the edits in ${describeFiles(edited)}. Delete a file to have it exported anew.`);
  const recorded = plans.reduce((sum, { record }) => sum + record.size, 0);
  return recorded - edited.length;
}
