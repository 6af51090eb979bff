import { posix } from 'node:path';
import { isBelow, type RepositoryFiles, stemOf } from './repository-files.ts';

const TOPIC = /(^|\/)about_[^/]+\.(md|markdown|txt)$/i;
const CULTURE_FOLDER = /\/[a-z]{2,3}(-[a-z]+)*$/i;

/** Hidden folders hold tools, but for this one. */
const writtenFiles = (files: RepositoryFiles, pattern: RegExp): string[] => [
  ...files.own(pattern),
  ...files.own(pattern, '.docs'),
];

// Pages that were written by hand may have a synopsis too, but lay out their parameters in ways of their own.
const isPlatyPs = (text: string): boolean =>
  /^(external help file:|document type: *cmdlet)/im.test(text.slice(0, 2000)) ||
  (/^## SYNOPSIS\b/im.test(text) && /^## SYNTAX\b/im.test(text));

/** The PlatyPS files that each describe a command. */
export const commandHelpFiles = (files: RepositoryFiles): string[] =>
  writtenFiles(files, /\.(md|markdown)$/i).filter((file) => !TOPIC.test(file) && isPlatyPs(files.text(file)));

function commonFolder(paths: string[]): string {
  let folder = posix.dirname(paths[0] ?? '');
  while (!paths.every((path) => isBelow(folder, path))) folder = posix.dirname(folder);
  return folder;
}

/** For each top folder with help, the nearest folder that holds all of it: commands, topics and the module's page. */
export function helpFoldersOf(files: RepositoryFiles, commandHelp: string[], moduleFiles: string[]): string[] {
  const homes = moduleFiles.map(posix.dirname);
  const isFoundAnyway = (file: string): boolean =>
    [posix.dirname(file), `./${posix.dirname(file)}`.replace(CULTURE_FOLDER, '')].some((folder) =>
      homes.includes(posix.normalize(folder)),
    );
  const isOfNestedModule = (file: string): boolean =>
    homes.some((home) => isBelow(home, file) && /(^|\/)modules\//i.test(posix.relative(home, file)));
  const names = new Set(moduleFiles.map(stemOf));
  const modulePages = writtenFiles(files, /\.md$/i).filter(
    (file) =>
      (names.has(stemOf(file)) || /^(readme|index)$/i.test(stemOf(file))) &&
      /^(Module Guid:|document type: *module)/im.test(files.text(file).slice(0, 2000)),
  );
  const others = [...writtenFiles(files, TOPIC), ...(commandHelp.length > 0 ? [] : files.own(/-help\.xml$/i))];
  const all = [
    ...commandHelp,
    ...modulePages,
    ...others.filter((file) => !isFoundAnyway(file) && !isOfNestedModule(file)),
  ];
  const folders = [...Map.groupBy(all, (file) => file.split('/')[0]).values()].map(commonFolder);
  return folders.includes('.') ? ['.'] : folders;
}

/** The one that GitHub shows on the repository's page. */
export const readmeOf = (files: RepositoryFiles): string | undefined =>
  ['.github/README.md', 'README.md', 'README.markdown', 'docs/README.md']
    .map((path) => files.spellingOf(path))
    .find((file) => file && files.text(file).trim() && Buffer.byteLength(files.text(file)) <= 2 ** 20);
