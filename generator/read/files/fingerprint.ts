import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { digestOf } from '../../system/digest.ts';
import { byBestEffort } from '../../system/file-errors.ts';
import { isOwnOutput, signatureOf, statOf } from '../../system/file-tree.ts';
import { realPath } from '../../system/paths.ts';

// A module may be the root of a repository, whose other contents are not part of it.
const NOT_OF_A_MODULE = new Set(['.git', 'node_modules']);
// A lone .psm1 in a home folder must not cost a walk over all of it.
const MOST_FILES = 100_000;

// A script may come from a home folder or from that of temporary files, and no more than its neighbours then count.
const MOST_FOLDERS_OF_SCRIPTS = 500;
const SCRIPTS = '*.ps1';

/** The place that is the PowerShell files in and below a folder. */
export const scriptsBelow = (folder: string): string => join(folder, SCRIPTS);

function scriptsIn(root: string, ignored: string[]): string[] {
  const found: string[][] = [];
  const folders = [root];
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS_OF_SCRIPTS) return found[0] ?? [];
    let items: Dirent[] = [];
    byBestEffort(() => {
      items = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NOT_OF_A_MODULE.has(name));
    });
    const pathsOf = (wanted: (item: Dirent) => boolean): string[] =>
      items
        .filter(wanted)
        .map(({ name }) => join(folder, name))
        .sort();
    found.push(pathsOf(({ name }) => /\.ps[dm]?1$/i.test(name)));
    for (const path of pathsOf((item) => item.isDirectory())) if (!ignored.includes(path)) folders.push(path);
  }
  return found.flat();
}

export interface Fingerprint {
  value: string;
  /** When a file last changed; Infinity if the places were too large to know. */
  newest: number;
}

/**
 * Tells whether anything in some files and folders has changed. It looks at each place once. Of the files whose names
 * match `unread`, only that they exist counts.
 */
export function createFingerprinter(ignored: string[], unread?: RegExp): (places: string[]) => Fingerprint {
  const known = new Map<string, Fingerprint>();

  function scan(place: string): Fingerprint {
    const signatures: string[] = [];
    // Links can make a circle.
    const visited = new Set(ignored);
    let newest = 0;
    const visit = (path: string): void => {
      const stats = statOf(path);
      if (stats?.isFile() && unread?.test(path)) return void signatures.push(path, '');
      if (!stats?.isDirectory()) {
        signatures.push(path, signatureOf(stats));
        newest = Math.max(newest, stats?.ctimeMs ?? 0);
        return;
      }
      const real = realPath(path);
      if (visited.has(real) || (path !== place && isOwnOutput(path))) return;
      visited.add(real);
      for (const name of readdirSync(path).sort()) {
        if (signatures.length > 2 * MOST_FILES) throw new RangeError();
        if (!NOT_OF_A_MODULE.has(name)) visit(join(path, name));
      }
    };
    try {
      for (const path of basename(place) === SCRIPTS ? scriptsIn(dirname(place), ignored) : [place]) visit(path);
      return { value: digestOf(signatures), newest };
    } catch {
      return { value: 'unknown', newest: Number.POSITIVE_INFINITY };
    }
  }

  return (places) => {
    const parts = places.map((place) => known.get(place) ?? (known.set(place, scan(place)).get(place) as Fingerprint));
    return {
      value: digestOf(parts.map(({ value }) => value)),
      newest: parts.reduce((a, b) => Math.max(a, b.newest), 0),
    };
  };
}
