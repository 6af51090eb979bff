import { posix } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { chooseModules, isProduct, type PassedOver } from './module-choice.ts';
import { type ModuleSource, topLevelFunctionsIn } from './module-source.ts';
import { BUILD_TOOLS, isBelow, type RepositoryFiles } from './repository-files.ts';

/** Fewer scripts than this, in a repository that has modules, are taken to be the maintainer's own tools. */
const MIN_SCRIPTS_BESIDE_MODULES = 10;
/** A folder is named in the config only if it has this many chosen scripts for each script that must be excluded. */
const MIN_SCRIPTS_PER_EXCLUSION = 10;
/** `build.ps1`, `Shop.Tests.ps1`, `psakefile.ps1`, `Publish-ToGallery.ps1` */
const BUILD_SCRIPT =
  /(^|[./])(tests?|build|psake(file)?|depend|(ps)?deploy|publish|release|bootstrap|appveyor|resolve-dependency|(build|publish|install)-?(module|togallery))\.ps1$/i;
// Outside a module, only this name marks public functions: a folder called Export or External may hold any scripts.
const IN_PUBLIC_FOLDER = /(^|\/)public\//i;
const OTHER_LANGUAGE_FILE = /\.(cs|fs|vb|[cm]?[jt]sx?|py|go|rs|java|kt|c|cpp|rb|php|swift)$/i;

/** What a repository has to document. Paths are from the repository's root, with forward slashes. */
export interface Discovery {
  modules: ModuleSource[];
  /** Script files, and folders of scripts. */
  scripts: string[];
  /** The file names of the unwanted scripts in those folders. */
  excludedScripts: string[];
  /** True if the scripts are the public functions of a module that only its build assembles. */
  isUnbuiltModule?: boolean;
  passedOver: PassedOver[];
}

/** For `a/b/c.ps1`, the folders `a` and `a/b`. */
function foldersLeadingTo(file: string): string[] {
  const names = file.split('/').slice(0, -1);
  return names.map((_, index) => names.slice(0, index + 1).join('/'));
}

/** Replaces scripts by their folder where few others must be excluded, so that a script added later is found too. */
function groupIntoFolders(chosen: string[], files: RepositoryFiles): Pick<Discovery, 'scripts' | 'excludedScripts'> {
  const chosenPaths = new Set(chosen);
  const chosenNames = new Set(chosen.map((file) => fold(posix.basename(file))));
  const unwanted = files.matching(/\.ps1$/i).filter((file) => !chosenPaths.has(file));
  const unwantedNamesIn = (folder: string): string[] =>
    unwanted.filter((file) => isBelow(folder, file)).map((file) => posix.basename(file));
  // A script is excluded by a name pattern, which must not match a chosen script too.
  const canBeExcluded = (name: string): boolean => !chosenNames.has(fold(name)) && !hasWildcards(name);

  function isUsable(folder: string): boolean {
    const names = unwantedNamesIn(folder);
    const chosenCount = chosen.filter((file) => isBelow(folder, file)).length;
    return names.every(canBeExcluded) && chosenCount >= names.length * MIN_SCRIPTS_PER_EXCLUSION;
  }

  const usableFolders = new Set([...new Set(chosen.flatMap(foldersLeadingTo))].filter(isUsable));
  const paths = chosen.map((file) => foldersLeadingTo(file).find((folder) => usableFolders.has(folder)) ?? file);
  const scripts = [...new Set(paths)];
  return { scripts, excludedScripts: [...new Set(scripts.flatMap(unwantedNamesIn))] };
}

/** The scripts to document: none if a module is clearly the product. Adds the scripts it rejects to `passedOver`. */
function chooseScripts(files: RepositoryFiles, modules: ModuleSource[], passedOver: PassedOver[]): string[] {
  if (modules.some(({ file, project }) => project || isProduct(file, files))) return [];
  const outsideModules = files
    .matching(/\.ps1$/i)
    .filter((file) => !modules.some((module) => isBelow(posix.dirname(module.file), file)));
  const candidates = outsideModules.filter((file) => !files.exclusionOf(file) && !BUILD_SCRIPT.test(file));
  if (modules.length > 0 && candidates.length < MIN_SCRIPTS_BESIDE_MODULES) return [];
  if (modules.some(({ exact }) => exact)) return [];

  // A module that only its build assembles has no manifest yet, just folders of functions.
  const publicScripts = candidates.filter(
    (file) => IN_PUBLIC_FOLDER.test(file) && topLevelFunctionsIn(files.text(file)).length > 0,
  );
  const isMostlyOtherLanguages = files.productFiles(OTHER_LANGUAGE_FILE).length > candidates.length;
  const chosen = new Set(publicScripts);
  if (chosen.size === 0 && !isMostlyOtherLanguages) {
    for (const file of candidates) chosen.add(file);
  }

  function explain(path: string): PassedOver {
    const exclusion = files.exclusionOf(path);
    if (exclusion) return { path: exclusion.folder, reason: exclusion.reason };
    if (publicScripts.length > 0) return { path, reason: 'not public' };
    return { path, reason: BUILD_SCRIPT.test(path) ? BUILD_TOOLS : 'beside code of another language' };
  }

  for (const file of outsideModules) {
    if (!chosen.has(file)) passedOver.push(explain(file));
  }
  return [...chosen];
}

/** Finds the modules and scripts that a repository publishes. `commandsWithHelp` have a PlatyPS file there. */
export function discover(files: RepositoryFiles, commandsWithHelp: string[]): Discovery {
  const passedOver: PassedOver[] = [];
  const modules = chooseModules(files, commandsWithHelp, passedOver);
  const scripts = chooseScripts(files, modules, passedOver);
  const passedOverByPath = new Map(passedOver.map((item) => [item.path, item]));
  return {
    modules,
    ...groupIntoFolders(scripts, files),
    isUnbuiltModule: modules.length === 0 && scripts.length > 0 && scripts.every((file) => IN_PUBLIC_FOLDER.test(file)),
    passedOver: [...passedOverByPath.values()],
  };
}
