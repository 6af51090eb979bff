import { posix } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { hasWildcards, wildcardMatcher } from '../../core/model/wildcard.ts';
import { type ManifestTable, modulesAt, parseManifest, textsAt } from '../files/manifest.ts';
import { isBelow, type RepositoryFiles, stemOf } from './repository-files.ts';

/** What a module's files tell at a glance. None of its code is run, and no PowerShell is needed. */
export interface ModuleSource {
  /** Its manifest, its .psm1, or the assembly that a build will make. */
  file: string;
  name: string;
  manifest: ManifestTable;
  /** The commands to expect; `exact` if the manifest lists them all. */
  commands: string[];
  exact: boolean;
  /** Its manifest names a file that is more than comments. */
  hasCode?: boolean;
  /** How many DSC resources it has that are written in MOF. */
  resources?: number;
  /** The C# project of cmdlets that are missing until it is compiled. */
  project?: string;
  /** A file that the manifest names and only a build makes. */
  unbuiltPart?: string;
  /** Why it loads only on Windows. */
  needsWindows?: string;
}

const GENERIC_NAME = /^(source|src|module|manifest|template)$/i;
const FUNCTION = /^(?:function|filter)\s+(?:global:|script:)?([^\s({]+)/gim;
const CMDLET = /\[Cmdlet(?:Attribute)?\(\s*(?:[\w.]+\.|")(\w+)"?\s*,\s*(?:nameof\(|[\w.]+\.|")?(\w+)/g;
const PRIVATE_FOLDER = /(^|\/)(private|internal|classes|enums?|dscresources|modules)\//i;
const WINDOWS_MODULE =
  /^(ActiveDirectory|GroupPolicy|Hyper-V|CimCmdlets|Dism|DnsClient|DnsServer|DhcpServer|FailoverClusters|Net(Adapter|Security|TCPIP)|ScheduledTasks|ServerManager|SmbShare|Storage|WebAdministration|IISAdministration|BitsTransfer|Microsoft\.WSMan\.Management|Microsoft\.PowerShell\.(LocalAccounts|Diagnostics))$/i;
const WINDOWS_CODE =
  /System\.DirectoryServices(?!\.Protocols)|System\.Windows\.Forms|PresentationFramework|WindowsRuntime|-ComObject|\bHK(LM|CU):|\bGet-(WmiObject|CimInstance)\b/i;

const withoutComments = (code: string): string => code.replace(/<#[\s\S]*?(#>|$)/g, '').replace(/^[ \t]*#.*/gm, '');
const distinct = (names: string[]): string[] => [...new Map(names.map((name) => [fold(name), name])).values()];

export const functionsIn = (code: string): string[] =>
  [...withoutComments(code).matchAll(FUNCTION)].map(([, name]) => name as string);

/** The C# projects that declare cmdlets, with their names; the one with the most comes first. */
export function cmdletProjects(files: RepositoryFiles): { project: string; cmdlets: string[] }[] {
  const projects = files.own(/\.csproj$/i);
  const homeOf = (file: string): string | undefined =>
    projects.findLast((project) => isBelow(posix.dirname(project), file));
  return [...Map.groupBy(projects.length > 0 ? files.own(/\.cs$/i) : [], homeOf)]
    .flatMap(([project, sources]) => {
      const declared = sources.flatMap((file) => [...files.text(file).matchAll(CMDLET)]);
      const cmdlets = distinct(declared.map(([, verb, noun]) => `${verb}-${noun}`));
      return project && cmdlets.length > 0 ? { project, cmdlets } : [];
    })
    .sort((a, b) => b.cmdlets.length - a.cmdlets.length);
}

function likelyFunctions(file: string, files: RepositoryFiles): string[] {
  const folder = posix.dirname(file);
  const isManifest = /\.psd1$/i.test(file);
  const code = files.own(/\.psm?1$/i, folder).filter((one) => !/\.(tests?|build)\.ps1$/i.test(one));
  const within = (one: string): string => posix.relative(folder, one);
  const marked = code.filter((one) => {
    const at = within(one).search(/(?<=^|\/)(public|exported)\//i);
    return at >= 0 && !PRIVATE_FOLDER.test(within(one).slice(0, at));
  });
  const open = code.filter(
    (one) => !PRIVATE_FOLDER.test(within(one)) && (isManifest || one === file || /\.ps1$/i.test(one)),
  );
  return (marked.length > 0 ? marked : open).flatMap((one) => {
    const functions = functionsIn(files.text(one));
    // Beside the function that a file is named for, any other is its helper.
    return functions.find((name) => sameName(name, stemOf(one))) ?? functions;
  });
}

const isBlank = (file: string | undefined, files: RepositoryFiles): boolean =>
  file !== undefined && /\.psm1$/i.test(file) && !withoutComments(files.text(file)).trim();

/** ModuleBuilder and Sampler join the Public folder into the .psm1, and write FunctionsToExport anew. */
function isListReplaced(file: string, root: string | undefined, files: RepositoryFiles): boolean {
  const folder = posix.dirname(file);
  const settings = ['build.psd1', 'build.yaml', 'build.yml'].flatMap((name) => [name, `../${name}`]);
  return (
    (!root || isBlank(root, files)) &&
    settings.some((name) => files.spellingOf(posix.join(folder, name))) &&
    files.own(/(^|\/)public\/.*\.ps1$/i, folder).length > 0
  );
}

function whyWindows(file: string, manifest: ManifestTable, code: string, parts: string[]): string | undefined {
  const editions = textsAt(manifest, 'CompatiblePSEditions');
  const tags = textsAt(manifest, 'PrivateData', 'PSData', 'Tags');
  if (editions.length > 0 && !editions.some((one) => sameName(one, 'Core')))
    return 'is for Windows PowerShell, by its CompatiblePSEditions';
  if (tags.some((tag) => /^(linux|mac(os)?|cross-?platform)$/i.test(tag))) return undefined;
  const required = modulesAt(manifest, 'RequiredModules').find((name) => WINDOWS_MODULE.test(name));
  if (required) return `requires ${required}`;
  if (parts.some((part) => /\.cdxml$/i.test(part))) return 'has CIM commands';
  if (/\$Is(Linux|MacOS)\b/i.test(code)) return undefined;
  // What a function does when it is called is of no matter here.
  const [used] =
    WINDOWS_CODE.exec(withoutComments(code).replace(/^(function|filter)\s[\s\S]*?(^\}|$(?![\s\S]))/gim, '')) ?? [];
  if (used) return `uses ${used} in ${stemOf(file)}.psm1`;
  const tag = tags.find((one) => /^Windows\d*$/i.test(one));
  return tag && `has the tag ${tag}, and none for Linux`;
}

export function readModuleSource(
  file: string,
  files: RepositoryFiles,
  projects: () => ReturnType<typeof cmdletProjects>,
): ModuleSource {
  const manifest: ManifestTable = /\.psd1$/i.test(file) ? parseManifest(files.text(file)) : new Map();
  const parts = ['RootModule', 'ModuleToProcess', 'NestedModules', 'RequiredAssemblies']
    .flatMap((key) => modulesAt(manifest, key))
    .filter(
      (part) =>
        /\.(dll|psm1|cdxml)$/i.test(part) && !/^(System|Microsoft)\.[\w.]+$/i.test(part.replace(/.*PowerShell.*/i, '')),
    )
    .map((part) => posix.join(posix.dirname(file), part.replaceAll('\\', '/').replace(/^\$PSScriptRoot\//i, '')));
  const root = files.spellingOf(parts.find((part) => /\.psm1$/i.test(part)) ?? file.replace(/d1$/i, 'm1'));

  const functions = isListReplaced(file, root, files) ? [] : textsAt(manifest, 'FunctionsToExport');
  const cmdlets = textsAt(manifest, 'CmdletsToExport');
  const named = (names: string[]): string[] =>
    names.filter((name) => /^[\p{L}\p{N}_][^\s$]*$/u.test(name) && !hasWildcards(name));
  const patterns = functions.filter(hasWildcards).map(wildcardMatcher);
  const isBinary = named(cmdlets).length > 0 || parts.some((part) => /\.dll$/i.test(part));
  const exact = patterns.length === 0 && named([...functions, ...cmdlets]).length > 0;
  const found = exact ? [] : likelyFunctions(file, files);
  const likely = found.filter((name) => patterns.length === 0 || patterns.some((matches) => matches(name)));

  const unbuiltPart = parts.find((part) => !files.spellingOf(part));
  const lacksAssembly = unbuiltPart !== undefined || files.matching(/\.dll$/i, posix.dirname(file)).length === 0;
  const hasFunctions = named(functions).length + likely.length > 0;
  const compiled = lacksAssembly && (isBinary || !hasFunctions) ? projects() : [];
  const name = GENERIC_NAME.test(stemOf(file)) ? files.repository.name : stemOf(file);
  const source = compiled.find(({ project }) => fold(stemOf(project)).includes(fold(name))) ?? compiled[0];
  return {
    file,
    name,
    manifest,
    commands: distinct([...named([...functions, ...cmdlets]), ...likely, ...(exact ? [] : (source?.cmdlets ?? []))]),
    exact,
    hasCode:
      parts.some((part) => !isBlank(files.spellingOf(part), files)) || modulesAt(manifest, 'NestedModules').length > 0,
    resources: files.own(/\.schema\.mof$/i, posix.dirname(file)).length,
    project: source?.project,
    unbuiltPart,
    needsWindows: whyWindows(file, manifest, root ? files.text(root) : '', parts),
  };
}
