import { posix } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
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

const isModulePage = (text: string): boolean => /^(Module Guid:|document type: *module)/im.test(text.slice(0, 2000));

/** The PlatyPS files that each describe a command. */
export const commandHelpFiles = (files: RepositoryFiles): string[] =>
  writtenFiles(files, /\.(md|markdown)$/i).filter((file) => !TOPIC.test(file) && isPlatyPs(files.text(file)));

function commonFolder(paths: string[]): string {
  let folder = posix.dirname(paths[0] ?? '');
  while (!paths.every((path) => isBelow(folder, path))) folder = posix.dirname(folder);
  return folder;
}

/** For each top folder with help, the nearest folder that holds all of it: commands, topics and the module's page. */
export function helpFoldersOf(
  files: RepositoryFiles,
  commandHelp: string[],
  moduleFiles: string[],
  isOurs: (file: string) => boolean,
): string[] {
  const homes = moduleFiles.map(posix.dirname);
  const isFoundAnyway = (file: string): boolean =>
    [posix.dirname(file), `./${posix.dirname(file)}`.replace(CULTURE_FOLDER, '')].some((folder) =>
      homes.includes(posix.normalize(folder)),
    );
  const isOfNestedModule = (file: string): boolean =>
    homes.some((home) => isBelow(home, file) && /(^|\/)modules\//i.test(posix.relative(home, file)));
  const names = new Set(moduleFiles.map(stemOf));
  const modulePages = writtenFiles(files, /\.md$/i).filter(
    (file) => (names.has(stemOf(file)) || /^(readme|index)$/i.test(stemOf(file))) && isModulePage(files.text(file)),
  );
  const others = [...writtenFiles(files, TOPIC), ...(commandHelp.length > 0 ? [] : files.own(/-help\.xml$/i))];
  const all = [
    ...commandHelp,
    ...modulePages,
    ...others.filter((file) => isOurs(file) && !isFoundAnyway(file) && !isOfNestedModule(file)),
  ];
  const folders = [...Map.groupBy(all, (file) => file.split('/')[0]).values()].map(commonFolder);
  return folders.includes('.') ? ['.'] : folders;
}

/** The one that GitHub shows on the repository's page. */
export const readmeOf = (files: RepositoryFiles): string | undefined =>
  ['.github/README.md', 'README.md', 'README.markdown', 'docs/README.md']
    .map((path) => files.spellingOf(path))
    .find((file) => file && files.text(file).trim() && Buffer.byteLength(files.text(file)) <= 2 ** 20);

const GUIDE = /\.(mdx?|markdown)$/i;
const GUIDE_FOLDER =
  /^((?:[^/]+\/){0,2}?(?:docs?|documentation|guides?|wiki|wikisource|tutorials?|manual|faqs?|how-?tos?))\//i;
// Astro's Starlight keeps its pages deep in a project of its own.
const STARLIGHT_FOLDER = /^((?:[^/]+\/){0,2}src\/content\/docs)\//i;
const OF_LIBRARIES = /^(libs?|externals?|submodules|deps|tools)\/[^/]+\//i;
// For those who work on the repository, not for those who use the module.
const NOT_FOR_USERS =
  /(^|\/)((plans|proposals|rfcs|specs|trackers|prompts|adrs?|_drafts|_includes|_posts|_pages)\/|(licen[sc]e|notice|third.?party.?notices|code.of.conduct|contribut\w+|security|support|governance|maintainers|codeowners|authors|backers|sponsors|agents|claude|gemini|copilot.instructions|todo|summary|pitchme|[\w-]*template|_[^/]*|\d{4}(-\d\d){0,2})\.\w+$)/i;
// What is left of a page that now lives elsewhere, and one that was never written.
const MOVED = /^\s*$|^(?=[\s\S]{0,300}$)[\s\S]*\bmoved\b/i;
const CHANGELOG = /^(change.?log|changes|history|release.?notes|releases|news)$/i;
const USER_PAGE =
  /^(usage|faqs?|tutorial|getting.?started|quick.?start|install(ation)?|examples|troubleshooting|migrat.*|upgrad.*|configuration)$/i;

const mkdocsSetting = (files: RepositoryFiles, key: string): string | undefined =>
  new RegExp(`^${key}: *['"]?([^'"#\\s]+)`, 'm').exec(files.text(files.spellingOf('mkdocs.yml') ?? 'mkdocs.yaml'))?.[1];

/** A folder in which most pages are wanted; else its wanted pages, and likewise for each folder in it. */
function fewestPaths(folder: string, pages: string[], wanted: Set<string>): string[] {
  if (pages.filter((page) => wanted.has(page)).length * 2 > pages.length) return [folder];
  // Among pages that repeat the reference, an index is the list of those.
  if (pages.every((page) => !wanted.has(page) || /^(index|readme)$/i.test(stemOf(page)))) return [];
  const stepTo = (page: string): string => `${folder}/${page.slice(folder.length + 1).split('/')[0]}`;
  return [...Map.groupBy(pages, stepTo)].flatMap(([path, some]) =>
    some.includes(path) ? some.filter((page) => wanted.has(page)) : fewestPaths(path, some, wanted),
  );
}

/** Folders of guides, or their files where most others would repeat the reference; and the changelog. */
export function guidesOf(files: RepositoryFiles, commandHelp: string[], commands: string[]): string[] {
  const [helpFiles, readme] = [new Set(commandHelp), readmeOf(files)];
  const names = new Set(commands.map((name) => fold(name).replace(/\.ps1$/, '')));
  // A page may be named for an alias, or for a command that is gone.
  const isOfCommand = (file: string): boolean =>
    names.has(fold(stemOf(file))) ||
    (/^\w+(-\w+)+$/.test(stemOf(file)) && /^#+ *synopsis\b/im.test(files.text(file))) ||
    fold(files.text(file).split('\n', 1).join()).includes(`${fold(stemOf(file))}.ps1`);
  const configured = posix.normalize(`${mkdocsSetting(files, 'docs_dir') ?? 'docs'}/`);
  const folderOf = (file: string): string | undefined =>
    STARLIGHT_FOLDER.exec(file)?.[1] ??
    (file.startsWith(configured) ? configured.slice(0, -1) : GUIDE_FOLDER.exec(file)?.[1]);
  // Below a folder of guides, "examples" and "tests" are what guides are about.
  const pages = files.matching(GUIDE).filter((file) => {
    const folder = folderOf(file);
    return (
      folder &&
      !files.asideOf(`${folder}/file`) &&
      !OF_LIBRARIES.test(file) &&
      !helpFiles.has(file) &&
      !TOPIC.test(file) &&
      !isModulePage(files.text(file))
    );
  });
  const guides = [...Map.groupBy(pages, (file) => folderOf(file) ?? '')].flatMap(([folder, all]) => {
    const wanted = all.filter(
      (file) => file !== readme && !NOT_FOR_USERS.test(file) && !isOfCommand(file) && files.text(file).trim(),
    );
    // Beside command help, an index is the list of those commands.
    if (
      wanted.every((file) => /^(index|readme)$/i.test(stemOf(file))) &&
      commandHelp.some((file) => isBelow(folder, file))
    )
      return [];
    return fewestPaths(folder, all, new Set(wanted));
  });
  const isPublished = (file: string): boolean =>
    pages.some(
      (page) => guides.some((one) => one === page || isBelow(one, page)) && sameName(stemOf(page), stemOf(file)),
    );
  const beside = files
    .own(GUIDE)
    .filter((file) => !file.includes('/') && !isPublished(file) && !MOVED.test(files.text(file)));
  return [...guides, ...[USER_PAGE, CHANGELOG].flatMap((name) => beside.filter((file) => name.test(stemOf(file))))];
}

/** Where the site that the repository has today is served, if its files say. */
export function oldSiteOf(files: RepositoryFiles): string | undefined {
  const domain = files.text(files.own(/(^|\/)CNAME$/)[0] ?? '').trim();
  return mkdocsSetting(files, 'site_url') ?? (domain ? `https://${domain}/` : undefined);
}
