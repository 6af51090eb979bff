import { existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { AtlasError, messageOf, type Reporter } from '../core/model/problems.ts';
import { count } from '../core/model/wording.ts';
import { onExit } from './exit.ts';
import { listFiles, statOf } from './file-tree.ts';
import { acquireLock, errorCode } from './lock.ts';
import { displayPath, isInside, realPath } from './paths.ts';

const LOCK = '.cmdlet-atlas-lock';
const STAGING = '.cmdlet-atlas-staging';
const JOURNAL = '.journal';

interface Journal {
  moves: string[];
  removals: string[];
}

export interface FolderRole {
  /** The flag that named the folder, for messages. */
  flag: string;
  /** The files that an earlier run wrote there. */
  listOwned(folder: string): Iterable<string>;
}

/** Writes a file that becomes part of the folder at `commit`. Threads call it too, so it needs only the path. */
export function stageFile(staging: string, path: string, contents: string | Uint8Array): void {
  const file = join(staging, path);
  try {
    writeFileSync(file, contents);
  } catch {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, contents);
  }
}

function removeEmpty(folder: string, last: string): void {
  try {
    for (let current = folder; isInside(last, current); current = dirname(current)) rmdirSync(current);
  } catch {
    // The first folder that holds something ends it.
  }
}

/** Can be done twice, so the next run finishes a commit that was killed halfway. */
function replay(folder: string): void {
  const staging = join(folder, STAGING);
  if (existsSync(join(staging, JOURNAL))) {
    const journal: Journal = JSON.parse(readFileSync(join(staging, JOURNAL), 'utf8'));
    const within = (paths: string[]): string[] => paths.filter((path) => !path.split(/[\\/]/).includes('..'));
    for (const path of within(journal.removals)) {
      rmSync(join(folder, path), { force: true });
      if (path.includes('/')) removeEmpty(dirname(join(folder, path)), join(folder, path.split('/')[0] ?? ''));
    }
    const moves = within(journal.moves);
    for (const parent of new Set(moves.map((path) => dirname(path))))
      mkdirSync(join(folder, parent), { recursive: true });
    for (const path of moves) {
      try {
        renameSync(join(staging, path), join(folder, path));
      } catch (error) {
        if (errorCode(error) !== 'ENOENT') throw error;
      }
    }
  }
  rmSync(staging, { recursive: true, force: true });
}

async function lock(folder: string, reporter: Reporter): Promise<() => void> {
  const onWait = (): void => reporter.notice(`Waiting for another run that is using ${displayPath(folder)}.`);
  const release = await acquireLock(join(folder, LOCK), onWait);
  try {
    replay(folder);
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

/** Keeps writers out of a folder while it is read. One that cannot be written needs no lock. */
export async function lockForReading(folder: string, reporter: Reporter): Promise<() => void> {
  try {
    return await lock(folder, reporter);
  } catch (error) {
    if (['EACCES', 'EPERM', 'EROFS', 'ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return () => {};
    throw error;
  }
}

/** A folder that holds only our files and other people's dotfiles, and changes all at once or not at all. */
export class OwnedFolder {
  readonly path: string;
  readonly staging: string;
  /** What it held when it was opened. */
  readonly files: ReadonlySet<string>;
  readonly close: () => void;

  private constructor(path: string, files: string[], close: () => void) {
    this.path = path;
    this.staging = join(path, STAGING);
    this.files = new Set(files);
    this.close = close;
  }

  static async open(given: string, role: FolderRole, reporter: Reporter): Promise<OwnedFolder> {
    const path = realPath(given);
    const named = `${role.flag} ${displayPath(path)}`;
    if (statOf(path)?.isDirectory() === false) throw new AtlasError(`${named} is a file. Name a folder.`);
    let created: string | undefined;
    let release: () => void;
    try {
      created = mkdirSync(path, { recursive: true });
      release = await lock(path, reporter);
    } catch (error) {
      throw new AtlasError(
        `${named} cannot be written (${errorCode(error) ?? messageOf(error)}). Name another folder.`,
      );
    }
    const tidy = (): void => {
      // A commit that failed halfway keeps its journal, for the next run to finish.
      if (!existsSync(join(path, STAGING, JOURNAL)))
        rmSync(join(path, STAGING), { recursive: true, force: true, maxRetries: 3 });
      release();
      if (created) removeEmpty(path, created);
    };
    const forget = onExit(tidy);
    const close = (): void => {
      forget();
      tidy();
    };
    try {
      return new OwnedFolder(path, checkedFiles(path, named, role), close);
    } catch (error) {
      close();
      throw error;
    }
  }

  stage(path: string, contents: string | Uint8Array): void {
    stageFile(this.staging, path, contents);
  }

  /** Puts `staged` in place and removes what is neither that nor `kept`. It never yields, so no signal can split it. */
  commit(staged: Iterable<string>, kept: Iterable<string>): void {
    const moves = [...staged];
    const wanted = new Set([...moves, ...kept]);
    const journal: Journal = { moves, removals: [...this.files].filter((file) => !wanted.has(file)) };
    this.stage(`${JOURNAL}.new`, JSON.stringify(journal));
    renameSync(join(this.staging, `${JOURNAL}.new`), join(this.staging, JOURNAL));
    replay(this.path);
  }
}

function checkedFiles(path: string, named: string, role: FolderRole): string[] {
  const owned = new Set(role.listOwned(path));
  const files = listFiles(path);
  const foreign = files.filter((file) => !owned.has(file));
  if (foreign.length === 0) return files;
  const more = foreign.length > 1 ? ` and ${count(foreign.length - 1, 'other file')}` : '';
  throw new AtlasError(
    `${named} holds ${foreign[0]}${more} that Cmdlet Atlas did not write. Name an empty folder, or move what is there.`,
  );
}
