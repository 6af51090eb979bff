import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { compareNames, fold } from '../../core/model/names.ts';
import { statOf } from '../../system/file-tree.ts';
import { cultureRank, isCulture } from './cultures.ts';

export interface FoundFile {
  path: string;
  /** Folded. */
  name: string;
  rank: number;
}

/** Looks into folders as Windows does, without regard to letter case. Each is listed once. */
export class HelpFolders {
  readonly #culture: string;
  readonly #listings = new Map<string, string[]>();

  constructor(culture: string) {
    this.#culture = culture;
  }

  /** The place at the end of a relative path, if there is one. */
  follow(folder: string, steps: string[]): string | undefined {
    let place = folder;
    for (const step of steps) {
      const names = /^\.{0,2}$/.test(step) ? [step] : this.#list(place).filter((name) => fold(name) === fold(step));
      if (names.length === 0) return undefined;
      place = join(place, names.includes(step) ? step : (names[0] as string));
    }
    return place;
  }

  cultureFolders(folder: string): string[] {
    return this.#list(folder).filter(isCulture);
  }

  /** The files of a kind in some folders and in their culture folders: the best culture first, then in the order given. */
  filesIn(folders: string[], kind: RegExp): FoundFile[] {
    const found = [...new Set(folders)].flatMap((folder) =>
      [...this.cultureFolders(folder), ''].flatMap((culture) =>
        this.#list(join(folder, culture))
          .filter((name) => kind.test(name) && statOf(join(folder, culture, name))?.isFile())
          .map((name) => ({
            path: join(folder, culture, name),
            name: fold(name),
            rank: cultureRank(culture, this.#culture),
          })),
      ),
    );
    return found.sort((a, b) => a.rank - b.rank);
  }

  #list(folder: string): string[] {
    let names = this.#listings.get(folder);
    if (!names) {
      try {
        names = readdirSync(folder).sort(compareNames);
      } catch {
        // Most of the places in which help may be do not exist.
        names = [];
      }
      this.#listings.set(folder, names);
    }
    return names;
  }
}
