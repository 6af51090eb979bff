import { writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { AtlasError, messageOf, type Reporter } from '../core/model/problems.ts';
import { count } from '../core/model/wording.ts';
import { onExit } from './exit.ts';
import { byBestEffort, errorCode, explained, onFile } from './file-errors.ts';
import { listFiles, makeFolder, statOf } from './file-tree.ts';
import {
  applyJournal,
  clearStaging,
  type Journal,
  recover,
  removeEmpty,
  STAGING,
  undoJournal,
  writeJournal,
} from './journal.ts';
import { acquireLock } from './lock.ts';
import { displayPath, realPath } from './paths.ts';

const LOCK = '.cmdlet-atlas-lock';
// GitHub Pages writes the first, and Windows Explorer the others.
const KEPT_LIKE_DOTFILES = /^(CNAME|(eh)?Thumbs\.db|desktop\.ini)$/i;
const UNWRITABLE = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT', 'ENOENT', 'ENOTDIR'];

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
    onFile(join(dirname(staging), path.startsWith('.') ? '' : path), () => {
      makeFolder(dirname(file));
      writeFileSync(file, contents);
    });
  }
}

const lock = (folder: string, reporter: Reporter): Promise<() => void> =>
  acquireLock(join(folder, LOCK), () =>
    reporter.notice(`Waiting for another run that is using ${displayPath(folder)}.`),
  );

/** Keeps writers out of a folder while it is read. One that cannot be written needs no lock. */
export async function lockForReading(folder: string, reporter: Reporter): Promise<() => void> {
  const release = await lock(folder, reporter).catch((error) => {
    if (!UNWRITABLE.includes(errorCode(error) ?? '')) throw error;
    return () => {};
  });
  try {
    recover(folder);
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

/** A folder that holds only our files and other people's dotfiles, and changes all at once or not at all. */
export class OwnedFolder {
  readonly path: string;
  readonly staging: string;
  /** Our files, as it held them when it was opened. */
  readonly files: ReadonlySet<string>;
  readonly close: () => void;
  #committed: Journal | undefined;
  #isHalfChanged = false;

  private constructor(path: string, files: string[], leave: () => void) {
    this.path = path;
    this.staging = join(path, STAGING);
    this.files = new Set(files);
    const tidy = (): void => {
      // A change that could be neither made nor undone keeps its journal, for the next run to finish.
      if (!this.#isHalfChanged) byBestEffort(() => clearStaging(path));
      this.#committed = undefined;
      leave();
    };
    const forget = onExit(tidy);
    this.close = () => {
      forget();
      tidy();
    };
  }

  static async open(given: string, role: FolderRole, reporter: Reporter): Promise<OwnedFolder> {
    const path = realPath(given);
    const named = `${role.flag} ${displayPath(path)}`;
    if (statOf(path)?.isDirectory() === false) throw new AtlasError(`${named} is a file. Name a folder.`);
    let created: string | undefined;
    let release: (() => void) | undefined;
    const leave = (): void => {
      release?.();
      if (created) removeEmpty(path, created);
    };
    try {
      created = makeFolder(path);
      release = await lock(path, reporter);
      recover(path);
      return new OwnedFolder(path, checkedFiles(path, named, role), leave);
    } catch (error) {
      leave();
      throw release ? explained(error) : refusal(error, named);
    }
  }

  stage(path: string, contents: string | Uint8Array): void {
    stageFile(this.staging, path, contents);
  }

  /** Puts `staged` in place and removes what is neither that nor `kept`. It never yields, so no signal can split it. */
  commit(staged: Iterable<string>, kept: Iterable<string>): void {
    const moves = [...new Set(staged)];
    const wanted = new Set([...moves, ...kept]);
    const removals = [...this.files].filter((file) => !wanted.has(file));
    this.#committed = writeJournal(this.path, moves, removals);
    try {
      applyJournal(this.path, this.#committed);
    } catch (error) {
      this.undo();
      throw error;
    }
  }

  /** Takes back the commit, if there was one. That is possible until the folder is closed. */
  undo(): void {
    const journal = this.#committed;
    this.#committed = undefined;
    try {
      if (journal) undoJournal(this.path, journal);
    } catch (error) {
      this.#isHalfChanged = true;
      throw new AtlasError(`${messageOf(error)} The next run finishes the change to ${displayPath(this.path)}.`);
    }
  }
}

function refusal(error: unknown, named: string): unknown {
  const code = errorCode(error) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EROFS', 'EBUSY'].includes(code)) return explained(error, named);
  const cause = ['EACCES', 'EPERM'].includes(code) ? 'permission is denied' : code || messageOf(error);
  return new AtlasError(`${named} cannot be written (${cause}). Name another folder.`);
}

function checkedFiles(path: string, named: string, role: FolderRole): string[] {
  const owned = new Set(role.listOwned(path));
  const files = listFiles(path, () => false).filter(
    (file) => owned.has(file) || !KEPT_LIKE_DOTFILES.test(posix.basename(file)),
  );
  const foreign = files.filter((file) => !owned.has(file));
  if (foreign.length === 0) return files;
  const more = foreign.length > 1 ? ` and ${count(foreign.length - 1, 'other file')}` : '';
  throw new AtlasError(
    `${named} holds ${foreign[0]}${more} that Cmdlet Atlas did not write. Name an empty folder, or move what is there.`,
  );
}
