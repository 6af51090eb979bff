import { posix } from 'node:path';
import ignore from 'ignore';
import { isInside } from '../../../system/paths.ts';
import { pathIn } from '../project.ts';

export type FileTest = (file: string) => boolean;

/** `*` and `drafts/**` match each file by itself, and not through its folder. */
const EVERY_FILE = /^\*$|(^|\/)\*\*$/;
const MOST_ALTERNATIVES = 100;

/**
 * Matches files below `folder` against gitignore patterns, without regard to letter case. Unlike git, and as in MkDocs,
 * `!pattern` brings back a file from an excluded folder.
 */
export function gitignoreMatcher(lines: string[], folder: string): FileTest {
  const rules = lines
    .map((line) => line.replace(/(^|\s+)#.*/, ''))
    .filter((line) => line.trim())
    .map((line) => {
      const text = line.replace(/^!/, '');
      return { isNegated: text !== line, isOfFiles: EVERY_FILE.test(text), pattern: ignore().add(text) };
    });
  return (file) => {
    const path = pathIn(folder, file);
    if (!isInside(folder, file) || !ignore.isPathValid(path)) return false;
    const parent = posix.dirname(path);
    const matching = rules.filter(({ pattern }) => pattern.ignores(path));
    // Bringing back a folder does not bring back a file that a pattern excludes by its own name.
    const byName = matching.filter(
      ({ isOfFiles, pattern }) => isOfFiles || parent === '.' || !pattern.ignores(`${parent}/`),
    );
    return [matching.at(-1), byName.at(-1)].some((rule) => rule?.isNegated === false);
  };
}

/** `*.{md,yml}` is `*.md` and `*.yml`. */
function withoutBraces(glob: string): string[] {
  const parts = glob.split(/\{([^{}]*)\}/);
  return parts.reduce(
    (starts, part, index) =>
      starts
        .flatMap((start) => (index % 2 === 1 ? part.split(',') : [part]).map((choice) => start + choice))
        .slice(0, MOST_ALTERNATIVES),
    [''],
  );
}

/** Matches files against globs that start at `folder`. DocFX's `**.md` stands for Markdown files at any depth. */
export function globMatcher(globs: string[], folder: string): FileTest {
  const patterns = globs.flatMap(withoutBraces).map((glob) => {
    const path = glob
      .replaceAll('\\', '/')
      .replace(/^\.?\//, '')
      .replace(/\*\*(?=[^/*])/g, '**/*');
    return `/${path}`;
  });
  return gitignoreMatcher(patterns, folder);
}
