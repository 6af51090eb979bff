import { join, relative, resolve } from 'node:path';
import { fold } from '../core/model/names.ts';
import { isInside, realPath } from './paths.ts';

/** A path in a `.git` folder. On a build server, that folder holds an access token. */
const IN_GIT_FOLDER = /(^|[\\/])\.git[\\/]/i;

const holds = (folder: string, real: string): boolean =>
  isInside(folder, real) && !IN_GIT_FOLDER.test(relative(folder, real));

/** The folders that some work may read. Paths are compared by where they really lead, so no link gets around it. */
export class Boundary {
  readonly #roots: string[];
  readonly #surroundings: { folder: string; real: string }[];

  /** Anything in `roots` may be read. A file in `surroundings` may be read by its own path, but not through a link. */
  constructor(roots: string[], surroundings: string[] = []) {
    this.#roots = [...new Set(roots)].map(realPath);
    this.#surroundings = [...new Set(surroundings)].map((folder) => ({ folder, real: realPath(folder) }));
  }

  allows(path: string): boolean {
    const absolute = resolve(path);
    const real = realPath(absolute);
    if (this.#roots.some((root) => holds(root, real))) return true;
    return this.#surroundings.some(
      (around) => holds(around.real, real) && fold(join(around.real, relative(around.folder, absolute))) === fold(real),
    );
  }

  /** Whether a folder is on the way to a root. */
  leadsToRoot(folder: string): boolean {
    return this.#roots.some((root) => isInside(folder, root));
  }
}
