import { mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { AtlasError } from '../core/model/problems.ts';
import { Boundary } from './boundary.ts';
import { decodeText } from './decoding.ts';
import { errorCode, explainFileError, readWithRetries } from './file-errors.ts';
import { readInput, statOf, unrecorded } from './inputs.ts';
import { displayPath, isInside } from './paths.ts';
import { walk } from './walk.ts';

export { signatureOf, statOf } from './inputs.ts';

/** The file, in each site, that lists the files that the build wrote. */
export const SITE_FILE_LIST = '.cmdlet-atlas-files';

/** How a content folder's snapshot.json starts: `{ "format": 2, … "powerShell"`. */
const SNAPSHOT_START = /^\{\s*"format": \d+,.*?"powerShell"/s;

/** Whether a folder is a site or a content folder. Such output may lie among a build's inputs, and must be skipped. */
export function isOwnOutput(folder: string): boolean {
  // These files change with every build, so they must not count as inputs.
  return unrecorded(() => {
    if (statOf(join(folder, SITE_FILE_LIST))) return true;
    const snapshot = join(folder, 'snapshot.json');
    if (!statOf(snapshot)?.isFile() || !statOf(join(folder, 'modules'))) return false;
    return SNAPSHOT_START.test(decodeText(readWithRetries(snapshot)));
  });
}

export function repositoryRootOf(folder: string): string | undefined {
  if (statOf(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryRootOf(dirname(folder));
}

/**
 * Creates a folder and its missing parents, and returns the outermost folder that it created. Node's recursive mkdir
 * is not used, because it reports a full or read-only disk as a missing path.
 */
export function makeFolder(path: string): string | undefined {
  if (statOf(path) || dirname(path) === path) return undefined;
  const createdParent = makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another thread may have created the folder in the meantime.
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  return createdParent ?? path;
}

/** The sorted relative paths of the files below a folder, with forward slashes. Skips dotfiles; lists links as files. */
export function listFiles(folder: string, isLeftOut: (subfolder: string) => boolean = isOwnOutput): string[] {
  const entries = walk(folder, { skip: ({ name }) => name.startsWith('.'), enter: ({ path }) => !isLeftOut(path) });
  const files = entries.filter(({ kind }) => kind !== 'folder').map(({ relativePath }) => relativePath);
  return files.toArray().sort();
}

/** The repository that a path seems to be in; without one, the current folder if that holds the path. */
function apparentRootOf(path: string): string | undefined {
  return repositoryRootOf(dirname(path)) ?? (isInside(process.cwd(), path) ? process.cwd() : undefined);
}

/** Refuses a path that seems to be in a repository, but that a link leads out of it. */
export function refuseLinkToOutside(flag: string, given: string): void {
  const path = resolve(given);
  const root = apparentRootOf(path);
  if (root && !new Boundary([root]).allows(path)) {
    throw new AtlasError(
      `${flag} ${displayPath(path)} leads outside its repository. Copy it into the repository, or give its real path.`,
    );
  }
}

/** Refuses a folder with a link that leads out of it, and out of its repository. */
export function refuseLinksToOutside(folder: string): void {
  unrecorded(() => {
    const boundary = new Boundary([folder, repositoryRootOf(resolve(folder)) ?? folder]);
    const entries = walk(folder, { ignoreErrors: true, skip: ({ name }) => name.startsWith('.') });
    const link = entries.find(({ kind, path }) => kind === 'other' && !boundary.allows(path));
    if (link) {
      throw new AtlasError(
        `${displayPath(resolve(link.path))} leads outside its repository. Replace the link by a copy, or remove it.`,
      );
    }
  });
}

/** The bytes of a file that the user named with `flag`. */
export function readNamedFile(flag: string, path: string, maxMegabytes: number): Buffer {
  const argument = `${flag} ${displayPath(resolve(path))}`;
  const stats = statOf(path);
  if (!stats?.isFile())
    throw new AtlasError(`${argument} ${stats ? 'is not a file' : 'does not exist'}. Give the path of a file.`);
  if (stats.size > maxMegabytes * 2 ** 20)
    throw new AtlasError(`${argument} is over ${maxMegabytes} MB. Give a smaller file.`);
  try {
    return readInput(path);
  } catch (error) {
    throw explainFileError(error, displayPath(path));
  }
}
