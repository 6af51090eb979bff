import { type Dirent, readdirSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { compareNames, sameName } from '../../core/model/names.ts';
import { hasWildcards, wildcardMatcher } from '../../core/model/wildcard.ts';
import { repositoryRootOf, statOf } from '../../system/file-tree.ts';
import { isInside, realPath } from '../../system/paths.ts';
import { slashed } from './values.ts';

const MOST_LISTED = 200_000;

interface Listed {
  name: string;
  isFolder: boolean;
}

/** The files that a module's loader may name: those of its repository, or else those around its own folder. */
export class SourceTree {
  readonly base: string;
  readonly root: string;
  readonly isRepository: boolean;
  readonly #listings = new Map<string, Listed[]>();
  #listed = 0;

  constructor(base: string) {
    this.base = base;
    const repository = repositoryRootOf(base);
    this.root = repository ?? dirname(base);
    this.isRepository = repository !== undefined;
  }

  holds(path: string): boolean {
    return isInside(this.root, resolve(this.base, slashed(path)));
  }

  /** What a path or pattern names, with either kind of slash. `exact` minds letter case, as Linux does. */
  find(pattern: string, exact = false): string[] {
    if (!this.holds(pattern)) return [];
    const full = resolve(this.base, slashed(pattern));
    const from = isInside(this.base, full) ? this.base : this.root;
    let places = [from];
    for (const step of relative(from, full).split(sep).filter(Boolean)) {
      const matches = hasWildcards(step) ? wildcardMatcher(step) : (name: string) => sameName(name, step);
      places = places.flatMap((place) => {
        const names = this.#list(place).map(({ name }) => name);
        const fitting = names.includes(step) ? [step] : exact && !hasWildcards(step) ? [] : names.filter(matches);
        return fitting.map((name) => join(place, name));
      });
    }
    return places;
  }

  isFolder(path: string): boolean {
    return statOf(path)?.isDirectory() === true;
  }

  /** The files and folders in a folder, and in those below it that `enters` allows. */
  below(folder: string, enters: (folder: string) => boolean): { path: string; isFolder: boolean }[] {
    const found: { path: string; isFolder: boolean }[] = [];
    const folders = [folder];
    // Links can make a circle.
    const visited = new Set([realPath(folder)]);
    for (const parent of folders) {
      for (const { name, isFolder } of this.#list(parent)) {
        const path = join(parent, name);
        found.push({ path, isFolder });
        if (!isFolder || !enters(path) || visited.has(realPath(path))) continue;
        visited.add(realPath(path));
        folders.push(path);
      }
    }
    return found;
  }

  #list(folder: string): Listed[] {
    let listing = this.#listings.get(folder);
    if (!listing) {
      let entries: Dirent[] = [];
      try {
        entries = readdirSync(folder, { withFileTypes: true });
      } catch {
        // A loader may look into a folder that only a build makes.
      }
      this.#listed += entries.length;
      if (this.#listed > MOST_LISTED) {
        throw new Error(
          `There are over ${MOST_LISTED.toLocaleString('en-US')} files around it. Give it a folder of its own.`,
        );
      }
      listing = entries
        .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
        .flatMap((entry) => {
          // A pipe or a device would never end.
          const kind = entry.isSymbolicLink() ? statOf(join(folder, entry.name)) : entry;
          return kind?.isDirectory() || kind?.isFile() ? { name: entry.name, isFolder: kind.isDirectory() } : [];
        })
        .sort((a, b) => compareNames(a.name, b.name));
      this.#listings.set(folder, listing);
    }
    return listing;
  }
}
