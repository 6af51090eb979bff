import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { decodeText } from '../../system/decoding.ts';
import { isOwnOutput, statOf } from '../../system/file-tree.ts';
import { askGit, type Repository } from './repository.ts';

const DEEPEST_FOLDER = 8;
const LARGEST_FILE = 16 * 2 ** 20;

export const BUILD_OUTPUT = 'build output';
export const TOOLING = 'build tools';

/** Folders that do not hold the product, by what they hold. */
const ASIDE: [holds: string, folder: RegExp][] = [
  [
    'an archive',
    /^_?(archived?s?|old|legacy|deprecated|obsolete|backups?|attic|versioned_docs)$|[_-](archived?|old|legacy)$/i,
  ],
  [
    'tests',
    /^(__)?(([\w.]+[._-])?|unit|integration|pester)(tests?|tst|specs?)(__)?$|^(fixtures|mocks?|stubs?|test-?data|tests?_\w+)$/i,
  ],
  ['examples', /^_?(examples?|samples?|demos?|playground|sandbox|scratch)$/i],
  ['templates', /^_?(plaster)?templates?$/i],
  ['code of others', /^(node_modules|vendor|third[-_]?party|requiredmodules|dependencies)$/i],
  [BUILD_OUTPUT, /^_?(bin|obj|out|(build)?output|dist|releases?|art[ie]facts?|site)$/i],
  [TOOLING, /^(\..*|_?(build|ci|cicd|eng|pipelines?|docker|packers?|publish|analyzers?))$/i],
];

const OF_CODE = /^(public|private|functions|commands|cmdlets|classes)$/i;

export function textOf(file: string): string {
  const stats = statOf(file);
  return stats?.isFile() && stats.size <= LARGEST_FILE ? decodeText(readFileSync(file)) : '';
}

export const isBelow = (folder: string, path: string): boolean => folder === '.' || path.startsWith(`${folder}/`);
export const stemOf = (file: string): string => posix.basename(file, posix.extname(file));
const depthOf = (file: string): number => file.split('/').length;

function walk(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((item) => {
    if (!item.isDirectory()) return folder + item.name;
    const enters = depthOf(folder) <= DEEPEST_FOLDER && !/^(\.(?!docs$)|node_modules$)/.test(item.name);
    return enters ? walk(root, `${folder}${item.name}/`) : [];
  });
}

/** The files that a runner will have. Paths are from the repository's root, with forward slashes. */
export class RepositoryFiles {
  readonly repository: Repository;
  /** The shallowest first. */
  readonly #all: string[];
  readonly #spellings: Map<string, string>;

  constructor(repository: Repository) {
    const { root, isGit } = repository;
    const listed = isGit ? askGit(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']) : undefined;
    this.repository = repository;
    const all = listed?.split('\0') ?? walk(root, '');
    // What an earlier build wrote looks like help and guides.
    const built = all
      .filter((file) => ['snapshot.json', 'index.html'].includes(posix.basename(file)) && depthOf(file) > 1)
      .map(posix.dirname)
      .filter((folder) => isOwnOutput(join(root, folder)));
    this.#all = all
      .filter((file) => !built.some((folder) => isBelow(folder, file)))
      .sort()
      .sort((a, b) => depthOf(a) - depthOf(b));
    this.#spellings = new Map(this.#all.map((file) => [fold(file), file]));
  }

  matching(pattern: RegExp, folder = '.'): string[] {
    return this.#all.filter(
      (file) => isBelow(folder, file) && pattern.test(file) && statOf(join(this.repository.root, file))?.isFile(),
    );
  }

  /** The matching files below a folder, but for those that lie aside from there. */
  own(pattern: RegExp, folder = '.'): string[] {
    return this.matching(pattern, folder).filter((file) => !this.asideOf(file, folder));
  }

  /** A file as the repository spells it, in whatever letter case it is asked for. */
  spellingOf(path: string): string | undefined {
    return this.#spellings.get(fold(posix.normalize(path)));
  }

  text(file: string): string {
    return textOf(join(this.repository.root, file));
  }

  /** The outermost folder between `from` and a file that is not for the product. */
  asideOf(file: string, from = '.'): { folder: string; holds: string } | undefined {
    const parts = file.split('/').slice(0, -1);
    for (let at = from === '.' ? 0 : depthOf(from); at < parts.length; at++) {
      const part = parts[at] as string;
      if (sameName(part, this.repository.name) && at + 1 === parts.length && sameName(part, stemOf(file))) continue;
      const [holds] = ASIDE.find(([, name]) => name.test(part)) ?? [];
      // Below a folder of functions, "Releases" and "Templates" are what those are about.
      const isSubject = holds !== 'tests' && parts.slice(0, at).some((outer) => OF_CODE.test(outer));
      if (holds && !isSubject) return { folder: parts.slice(0, at + 1).join('/'), holds };
    }
    return undefined;
  }
}
