import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fold } from '../../core/model/names.ts';
import { AtlasError, type Warn } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { decodeText } from '../../system/decoding.ts';
import { digest } from '../../system/digest.ts';
import { statOf } from '../../system/file-tree.ts';
import { displayPath } from '../../system/paths.ts';
import type { HelpFiles } from './help-files.ts';

/** In each folder: the digests of the files that an export wrote there. Other people's files may stand beside them. */
const RECORD = '.cmdlet-atlas-export.json';
const recordSchema = z.record(z.string(), z.string());

interface FolderPlan {
  path: string;
  writes: HelpFiles['files'];
  removals: string[];
  record: Map<string, string>;
  foreign: string[];
  edited: string[];
}

// Git may change the ends of lines, which is no edit.
const digestOfContents = (contents: string | Buffer): string =>
  digest(Buffer.from(contents).toString('latin1').replaceAll('\r\n', '\n'));

const digestOfFile = (file: string): string | undefined =>
  lstatSync(file).isFile() ? digestOfContents(readFileSync(file)) : undefined;

function readRecord(folder: string): Map<string, string> {
  try {
    return new Map(Object.entries(recordSchema.parse(JSON.parse(decodeText(readFileSync(join(folder, RECORD)))))));
  } catch {
    // Without it every file counts as somebody else's, which loses nothing.
    return new Map();
  }
}

function planFolder(out: string, { folder, files }: HelpFiles): FolderPlan {
  const path = join(out, folder);
  const earlier = readRecord(path);
  const plan: FolderPlan = { path, writes: new Map(), removals: [], record: new Map(), foreign: [], edited: [] };
  const steps = folder.split('/').map((_, at, parts) => join(out, ...parts.slice(0, at + 1)));
  plan.foreign.push(...steps.filter((step) => statOf(step)?.isDirectory() === false));
  const present = statOf(path)?.isDirectory() ? readdirSync(path) : [];
  const untouched = new Set(
    present.filter((name) => earlier.has(name) && earlier.get(name) === digestOfFile(join(path, name))),
  );
  // On Windows and macOS, names that differ only in letter case are one file.
  const others = new Map(present.filter((name) => !untouched.has(name)).map((name) => [fold(name), name]));
  plan.removals = [...untouched].filter((name) => !files.has(name));
  for (const [name, text] of files) {
    const [other, wanted] = [others.get(fold(name)), digestOfContents(text)];
    const before = other === undefined ? undefined : earlier.get(other);
    if (other === undefined) {
      if (!untouched.has(name) || earlier.get(name) !== wanted) plan.writes.set(name, text);
      plan.record.set(name, wanted);
    } else if (digestOfFile(join(path, other)) === wanted) plan.record.set(other, wanted);
    else if (before === undefined) plan.foreign.push(join(path, other));
    else {
      plan.edited.push(join(path, other));
      plan.record.set(other, before);
    }
  }
  return plan;
}

const named = ([first = '', ...others]: string[]): string =>
  displayPath(first) + (others.length > 0 ? ` and ${count(others.length, 'other file')}` : '');

/** Writes nothing if a file of somebody else's is in the way. Returns how many files now are as the snapshot has them. */
export function writeExport(out: string, folders: HelpFiles[], warn: Warn): number {
  if (statOf(out)?.isDirectory() === false) throw new AtlasError(`--out ${displayPath(out)} is a file. Name a folder.`);
  const plans = folders.map((folder) => planFolder(out, folder));
  const foreign = plans.flatMap((plan) => plan.foreign);
  if (foreign.length > 0) {
    throw new AtlasError(
      `The export would overwrite ${named(foreign)}, which Cmdlet Atlas did not write. Name another folder with --out, or move what is there.`,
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
  if (edited.length > 0) warn(`Kept the edits in ${named(edited)}. Delete a file to have it exported anew.`);
  return plans.reduce((sum, { record }) => sum + record.size, -edited.length);
}
