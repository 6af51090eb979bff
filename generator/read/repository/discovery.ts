import { posix } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { describesModule, modulesAt, parseManifest, textsAt } from '../files/manifest.ts';
import { cmdletProjects, functionsIn, type ModuleSource, readModuleSource } from './module-source.ts';
import { BUILD_OUTPUT, isBelow, type RepositoryFiles, stemOf, TOOLING } from './repository-files.ts';

/** Where the workflow compiles a C# project that has no manifest. */
const COMPILED_FOLDER = '.cmdlet-atlas/module';
const FEWEST_SCRIPTS_BESIDE_MODULES = 10;
const SCRIPTS_FOR_EACH_STRAY = 10;
const HELPER_NAME = /(internal|private|helpers?|analyzer(rules)?|rules?|build(tools?|utils?)?|[._-]tests?)$/i;
const TOOL_FOLDER = /^(tools?|tasks?|utils?|utilities|scripts?|docs?)\//i;
const BUILD_SCRIPT =
  /(^|[./])(tests?|build|psake(file)?|depend|(ps)?deploy|publish|release|bootstrap|appveyor|resolve-dependency|(build|publish|install)-?(module|togallery))\.ps1$/i;
const PUBLIC_FOLDER = /(^|\/)public\//i;
const OTHER_LANGUAGE = /\.(cs|fs|vb|[cm]?[jt]sx?|py|go|rs|java|kt|c|cpp|rb|php|swift)$/i;

export interface PassedOver {
  path: string;
  reason: string;
}

/** What there is to document. Paths are from the repository's root, with forward slashes. */
export interface Findings {
  modules: ModuleSource[];
  /** Files and folders. */
  scripts: string[];
  /** The names of the scripts in those folders that are not wanted. */
  strays: string[];
  /** The scripts are the public functions of a module that only its build puts together. */
  isUnjoined?: boolean;
  passedOver: PassedOver[];
}

/** Reads the C# projects once, and only if a module asks. */
export function moduleReader(files: RepositoryFiles): (file: string) => ModuleSource {
  let projects: ReturnType<typeof cmdletProjects> | undefined;
  return (file) => readModuleSource(file, files, () => (projects ??= cmdletProjects(files)));
}

const isProduct = (file: string, { repository }: RepositoryFiles): boolean =>
  sameName(stemOf(file), repository.name) || /^(src|source)\/[^/]+$/i.test(file);

/** Of several copies of a module: the source, else one with code, else the newest, else the shallowest. */
function bestFirst(candidates: string[], files: RepositoryFiles): string[] {
  const versionOf = (file: string): string => textsAt(parseManifest(files.text(file)), 'ModuleVersion')[0] ?? '';
  const hasCode = (file: string): number => {
    const manifest = parseManifest(files.text(file));
    return Number(
      ['RootModule', 'ModuleToProcess', 'NestedModules'].some((key) => modulesAt(manifest, key).some(Boolean)),
    );
  };
  const isSource = (file: string): number => Number(/(^|\/)(src|source)\//i.test(file));
  return [...Map.groupBy(candidates, (file) => fold(stemOf(file))).values()].flatMap((copies) =>
    copies.sort(
      (a, b) =>
        isSource(b) - isSource(a) ||
        hasCode(b) - hasCode(a) ||
        versionOf(b).localeCompare(versionOf(a), 'en', { numeric: true }),
    ),
  );
}

const lettersOf = (name: string): string => fold(name).replace(/[^\p{L}\p{N}]/gu, '');

/** Whether the repository is named for it, with or without a vendor's prefix, hyphens, or the word PowerShell. */
function isNamesake(file: string, { repository }: RepositoryFiles): boolean {
  const names = [repository.name, repository.name.replace(/^powershell[._-]|[._-]powershell$/i, '')].map(lettersOf);
  return [stemOf(file), stemOf(file).replace(/.*\./, '')].some((name) => names.includes(lettersOf(name)));
}

/** Where the repository is called "…Helper" too, such a name says nothing. */
const isHelper = (file: string, files: RepositoryFiles): boolean =>
  TOOL_FOLDER.test(file) ||
  (HELPER_NAME.test(stemOf(file)) &&
    !isNamesake(file, files) &&
    !(/helpers?$/i.test(stemOf(file)) && /helpers?$/i.test(files.repository.name)));

function whyNotBeside(file: string, other: string, files: RepositoryFiles): string | undefined {
  const [folder, otherFolder] = [posix.dirname(file), posix.dirname(other)];
  if (isProduct(file, files)) {
    if (folder !== otherFolder || sameName(stemOf(file), files.repository.name)) return undefined;
  } else if (folder !== otherFolder && isBelow(otherFolder, file)) return `a part of ${stemOf(other)}`;
  // A folder is installed as the one module whose name it has.
  if (folder === otherFolder && sameName(posix.basename(folder), stemOf(other))) return `a part of ${stemOf(other)}`;
  const manifest = parseManifest(/\.psd1$/i.test(other) ? files.text(other) : '');
  const nested = modulesAt(manifest, 'NestedModules').map((part) => part.replace(/.*[\\/]|\.ps[dm]1$/gi, ''));
  const isSibling =
    posix.dirname(folder) === posix.dirname(otherFolder) && sameName(posix.basename(folder), stemOf(file));
  // Modules of a family nest one another, and each still has a folder of its own.
  if (!isSibling && nested.some((name) => sameName(name, stemOf(file)))) return `a part of ${stemOf(other)}`;
  const isMain = isNamesake(other, files);
  if (isMain && !isSibling && !isNamesake(file, files) && !fold(stemOf(file)).includes(fold(stemOf(other))))
    return `no relation of ${stemOf(other)}`;
  return isHelper(file, files) && (isMain || !isHelper(other, files)) ? 'a helper module' : undefined;
}

function chooseAmong(all: string[], files: RepositoryFiles, passedOver: PassedOver[]): string[] {
  const pass = (path: string, reason: string | undefined): boolean => {
    if (reason) passedOver.push({ path, reason });
    return !reason;
  };
  const inPlace = all.filter((file) => !files.asideOf(file));
  // Some repositories hold their module only as it was built.
  const onlyBuilt = (file: string): boolean =>
    inPlace.length === 0 &&
    sameName(stemOf(file), files.repository.name) &&
    [BUILD_OUTPUT, TOOLING].includes(files.asideOf(file)?.holds ?? '');
  const candidates = all.filter((file) => {
    const aside = files.asideOf(file);
    return !aside || onlyBuilt(file) || pass(aside.folder, aside.holds);
  });
  const single = bestFirst(candidates, files).filter((file, at, sorted) => {
    const first = sorted.findIndex((other) => sameName(stemOf(other), stemOf(file)));
    return pass(file, first < at ? `another copy of ${stemOf(file)}` : undefined);
  });
  const reasons = single.map((file) =>
    single.reduce<string | undefined>(
      (found, other) => found ?? (other === file ? undefined : whyNotBeside(file, other, files)),
      undefined,
    ),
  );
  return reasons.every(Boolean) ? single : single.filter((file, at) => pass(file, reasons[at]));
}

const isUmbrella = ({ manifest, commands, resources, hasCode }: ModuleSource): boolean =>
  commands.length === 0 && !resources && !hasCode && modulesAt(manifest, 'RequiredModules').length > 0;

/** In a collection of modules, each in a folder of its name, some have only a .psm1. */
function siblingsWithoutManifest(chosen: ModuleSource[], manifests: string[], files: RepositoryFiles): string[] {
  if (chosen.some(({ file }) => isNamesake(file, files) || isProduct(file, files))) return [];
  const parentOf = (file: string): string => posix.dirname(posix.dirname(file));
  const parents = new Set(chosen.map(({ file }) => parentOf(file)));
  return files
    .own(/\.psm1$/i)
    .filter((file) => parents.has(parentOf(file)) && sameName(posix.basename(posix.dirname(file)), stemOf(file)))
    .filter((file) => !isHelper(file, files) && !chosen.some(({ name }) => sameName(name, stemOf(file))))
    .filter((file) => !manifests.some((manifest) => isBelow(posix.dirname(manifest), file)));
}

/** A project that is not yet a module: it declares cmdlets, or is all that the command help can be about. */
function compiledModule(files: RepositoryFiles, helped: string[]): ModuleSource | undefined {
  const [declaring] = cmdletProjects(files);
  const projects = files.own(/\.csproj$/i);
  const refersToPowerShell = (file: string): boolean =>
    /Include="(PowerShellStandard\.Library|System\.Management\.Automation)"/i.test(files.text(file));
  const project = declaring?.project ?? (helped.length > 0 ? (projects.find(refersToPowerShell) ?? projects[0]) : '');
  if (!project) return undefined;
  const name = /<AssemblyName>([\w.-]+)</.exec(files.text(project))?.[1] ?? stemOf(project);
  const commands = declaring?.cmdlets ?? helped;
  return { file: `${COMPILED_FOLDER}/${name}.dll`, name, manifest: new Map(), commands, exact: false, project };
}

type Scripts = Pick<Findings, 'scripts' | 'strays'>;

/** Folders, so that new scripts are found too. One with more than a few that are not chosen gives its files. */
function asFolders(chosen: string[], files: RepositoryFiles): Scripts {
  const [wanted, names] = [new Set(chosen), new Set(chosen.map((file) => fold(posix.basename(file))))];
  const pathsTo = (file: string): string[] => file.split('/').map((_, at, parts) => parts.slice(0, at + 1).join('/'));
  const others = files.matching(/\.ps1$/i).filter((file) => !wanted.has(file));
  const straysIn = (folder: string): string[] =>
    others.filter((file) => isBelow(folder, file)).map((file) => posix.basename(file));
  const isFit = (folder: string): boolean => {
    const strays = straysIn(folder);
    const canBeLeftOut = (name: string): boolean => !names.has(fold(name)) && !hasWildcards(name);
    return (
      strays.every(canBeLeftOut) &&
      strays.length * SCRIPTS_FOR_EACH_STRAY <= chosen.filter((file) => isBelow(folder, file)).length
    );
  };
  const fit = new Set([...new Set(chosen.flatMap((file) => pathsTo(file).slice(0, -1)))].filter(isFit));
  const scripts = [...new Set(chosen.map((file) => pathsTo(file).find((path) => fit.has(path)) ?? file))];
  return { scripts, strays: [...new Set(scripts.flatMap(straysIn))] };
}

function chooseScripts(files: RepositoryFiles, modules: ModuleSource[], passedOver: PassedOver[]): string[] {
  if (modules.some(({ file, project }) => project || isProduct(file, files))) return [];
  const loose = files
    .matching(/\.ps1$/i)
    .filter((file) => !modules.some((module) => isBelow(posix.dirname(module.file), file)));
  const tools = loose.filter((file) => !files.asideOf(file) && !BUILD_SCRIPT.test(file));
  if (modules.length > 0 && (tools.length < FEWEST_SCRIPTS_BESIDE_MODULES || modules.some(({ exact }) => exact)))
    return [];
  // A module that only its build puts together has just its folders of functions.
  const marked = tools.filter((file) => PUBLIC_FOLDER.test(file) && functionsIn(files.text(file)).length > 0);
  const isStray = files.own(OTHER_LANGUAGE).length > tools.length;
  const chosen = new Set(marked.length > 0 ? marked : isStray ? [] : tools);
  for (const file of loose.filter((one) => !chosen.has(one))) {
    const aside = files.asideOf(file);
    const reason =
      marked.length > 0 ? 'not public' : BUILD_SCRIPT.test(file) ? TOOLING : 'beside code of another language';
    passedOver.push(aside ? { path: aside.folder, reason: aside.holds } : { path: file, reason });
  }
  return [...chosen];
}

/** Manifests, else a C# project, else .psm1 files; and scripts, unless a module is plainly the product. */
export function discover(files: RepositoryFiles, helped: string[]): Findings {
  const passedOver: PassedOver[] = [];
  const read = moduleReader(files);
  const manifests = files.matching(/\.psd1$/i).filter((file) => describesModule(parseManifest(files.text(file))));
  let modules = chooseAmong(manifests, files, passedOver).map(read);
  if (!modules.every(isUmbrella)) {
    passedOver.push(
      ...modules.filter(isUmbrella).map(({ file }) => ({ path: file, reason: 'only requires other modules' })),
    );
    modules = modules.filter((module) => !isUmbrella(module));
  }
  modules.push(...siblingsWithoutManifest(modules, manifests, files).map(read));
  if (modules.length === 0) modules = [compiledModule(files, helped) ?? []].flat();
  if (modules.length === 0) {
    const isStray = (file: string): boolean =>
      !isProduct(file, files) && (HELPER_NAME.test(stemOf(file)) || TOOL_FOLDER.test(file));
    const found = chooseAmong(files.matching(/\.psm1$/i), files, passedOver);
    passedOver.push(...found.filter(isStray).map((path) => ({ path, reason: 'a helper module' })));
    modules = found.filter((file) => !isStray(file)).map(read);
  }
  const scripts = chooseScripts(files, modules, passedOver);
  return {
    modules,
    ...asFolders(scripts, files),
    isUnjoined: modules.length === 0 && scripts.length > 0 && scripts.every((file) => PUBLIC_FOLDER.test(file)),
    passedOver: [...new Map(passedOver.map((one) => [one.path, one])).values()],
  };
}
