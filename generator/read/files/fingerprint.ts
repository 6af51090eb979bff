import { basename, dirname, join } from 'node:path';
import { digestOf } from '../../system/digest.ts';
import { isOwnOutput } from '../../system/file-tree.ts';
import { isEditorFile, signatureOf, statOf } from '../../system/inputs.ts';
import { type FolderEntry, walk } from '../../system/walk.ts';

// A module may be a single .psm1 in a home folder, and its fingerprint must not cost a walk over that whole folder.
const MAX_FILES = 100_000;
// A script may be in a home or temporary folder. Past this limit, only the scripts in its own folder count.
const MAX_SCRIPT_FOLDERS = 500;
const SCRIPTS_PATTERN = '*.ps1';
const POWERSHELL_FILE = /\.ps[dm]?1$/i;
const SCRIPT_FILE = /\.psm?1$/i;
// An import is taken to depend only on the names of these files: `Get-Room.md`, `Rooms-help.xml`, `plan.png`.
const HELP_FILE = /(\.(mdx?|markdown|maml|png|jpe?g|gif|webp|avif|svg)|-help\.xml|\.help\.txt)$/i;

export interface Fingerprint {
  /** A digest of the files' paths, and of the sizes and times of those that are neither help nor scripts. */
  value: string;
  scripts: [file: string, signature: string][];
  /** The time of the latest change to any file but help. Infinity if they are too many or cannot be listed. */
  newest: number;
}

const UNKNOWN: Fingerprint = { value: 'unknown', scripts: [], newest: Number.POSITIVE_INFINITY };

/** A module may be at the root of a repository, but these folders are not part of the module. */
const isToolFolder = ({ name }: FolderEntry): boolean => name === '.git' || name === 'node_modules';

/** A path that, given to a fingerprinter, stands for the PowerShell files in and below a folder. */
export const scriptsBelow = (folder: string): string => join(folder, SCRIPTS_PATTERN);

function listScripts(root: string, ignoredFolders: string[]): string[] {
  const skip = (entry: FolderEntry): boolean => isToolFolder(entry) || ignoredFolders.includes(entry.path);
  const scripts: string[] = [];
  const scriptsInRoot: string[] = [];
  let folderCount = 1;
  for (const { name, path, kind, parents } of walk(root, { ignoreErrors: true, breadthFirst: true, skip })) {
    const isInSubfolder = parents.length > 1;
    if (isInSubfolder && folderCount > MAX_SCRIPT_FOLDERS) break;
    if (kind === 'folder') folderCount++;
    if (!POWERSHELL_FILE.test(name) || kind === 'folder') continue;
    scripts.push(path);
    if (!isInSubfolder) scriptsInRoot.push(path);
  }
  return folderCount > MAX_SCRIPT_FOLDERS ? scriptsInRoot : scripts;
}

/** The files that a path stands for: the file itself, the files below a folder, or the scripts of `scriptsBelow`. */
function* filesAt(path: string, ignoredFolders: string[]): Generator<string> {
  if (basename(path) === SCRIPTS_PATTERN) {
    yield* listScripts(dirname(path), ignoredFolders);
  } else if (statOf(path)?.isDirectory()) {
    const entries = walk(path, {
      followLinks: true,
      visited: new Set(ignoredFolders),
      skip: (entry) => isToolFolder(entry) || isEditorFile(entry.name),
      enter: (folder) => !isOwnOutput(folder.path),
    });
    yield* entries.filter(({ kind }) => kind !== 'folder').map((file) => file.path);
  } else {
    yield path;
  }
}

/**
 * Returns a function that fingerprints files and folders, to detect whether anything in them has changed. Each path is
 * scanned only once.
 */
export function createFingerprinter(ignoredFolders: string[]): (paths: string[]) => Fingerprint {
  const scanned = new Map<string, Fingerprint>();

  function scan(path: string): Fingerprint {
    const signatures: { file: string; signature: string }[] = [];
    const scripts: Fingerprint['scripts'] = [];
    let newest = 0;
    try {
      for (const file of filesAt(path, ignoredFolders)) {
        if (signatures.length > MAX_FILES) return UNKNOWN;
        const stats = statOf(file);
        const isHelp = stats?.isFile() && HELP_FILE.test(file);
        const isScript = stats?.isFile() && SCRIPT_FILE.test(file);
        signatures.push({ file, signature: isHelp || isScript ? 'file' : signatureOf(stats) });
        if (isScript) scripts.push([file, signatureOf(stats)]);
        if (!isHelp) newest = Math.max(newest, stats?.ctimeMs ?? 0);
      }
    } catch {
      return UNKNOWN;
    }
    return { value: digestOf(signatures), scripts, newest };
  }

  function scanOnce(path: string): Fingerprint {
    const fingerprint = scanned.get(path) ?? scan(path);
    scanned.set(path, fingerprint);
    return fingerprint;
  }

  return (paths) => {
    const parts = paths.map(scanOnce);
    return {
      value: digestOf(parts.map(({ value }) => value)),
      scripts: [...new Map(parts.flatMap(({ scripts }) => scripts))],
      newest: parts.reduce((latest, part) => Math.max(latest, part.newest), 0),
    };
  };
}
