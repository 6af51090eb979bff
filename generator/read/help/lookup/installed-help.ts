import { basename, dirname, join, win32 } from 'node:path';
import { fold } from '../../../core/model/names.ts';
import { mayRead, statOf } from '../../../system/inputs.ts';
import { isInside } from '../../../system/paths.ts';
import type { FileFinder, FoundFile } from '../../files/file-finder.ts';
import type { RawCommand, RawManifest } from '../../pwsh/raw-facts.ts';
import { commentsFileOf } from '../csharp/xml-comments.ts';
import { TOPIC_FILE } from '../topics/topics.ts';

const XML = /\.(xml|maml)$/i;
const MAML_NAME = /help\.xml$/i;

export interface HelpLocations {
  userHelpFolder: string;
  powerShellHome: string;
}

/** The folded names that a command's MAML file may have. The name that PowerShell expects comes first. */
export function mamlNamesOf(command: RawCommand, manifest: RawManifest, externalFile?: string): string[] {
  const owners = [
    command.file ?? '',
    manifest.name,
    `${manifest.name}.psm1`,
    ...manifest.nestedModules.map(({ name }) => name),
  ];
  const stems = owners
    .filter(Boolean)
    .flatMap((owner) => [basename(owner), basename(owner).replace(/\.(dll|psm?1|cdxml)$/i, '')]);
  const stated = [externalFile, command.helpFile].flatMap((file) => (file ? win32.basename(file) : []));
  return [...new Set([...stated, ...stems.map((stem) => `${stem}-help.xml`)].map(fold))];
}

/** Where the help files are that came with a module, or that Update-Help installed for it. */
export class InstalledHelp {
  readonly #manifest: RawManifest;
  readonly #locations: HelpLocations;
  readonly #folders: FileFinder;
  readonly #moduleFolders: string[];
  readonly #xmlFiles = new Map<string, FoundFile[]>();

  constructor(manifest: RawManifest, locations: HelpLocations, folders: FileFinder) {
    this.#manifest = manifest;
    this.#locations = locations;
    this.#folders = folders;
    const { base, name, version, nestedModules } = manifest;
    const nested = nestedModules.map(({ path }) => dirname(path)).filter((folder) => base && isInside(base, folder));
    // Update-Help puts the help of PowerShell's own modules directly in the user's help folder.
    const updated = base === locations.powerShellHome ? [[]] : [[name, version], [name]];
    this.#moduleFolders = [...this.#inUserHelp(updated), base, ...nested].filter(Boolean);
  }

  /** The files that may hold a command's help, the best first. */
  mamlFiles(command: RawCommand, externalFile?: string): string[] {
    const { powerShellHome } = this.#locations;
    const commandFolder = command.file ? dirname(command.file) : this.#manifest.base;
    // The help of the assemblies in PowerShell's own folder is not under any module's name.
    const shared = commandFolder === powerShellHome ? this.#inUserHelp([[]]) : [];
    const named = this.#foldersNamedBy(externalFile, [commandFolder, this.#manifest.base]);
    const files = this.#xmlFilesIn([...named, ...shared, ...this.#moduleFolders, commandFolder].filter(Boolean));

    const names = mamlNamesOf(command, this.#manifest, externalFile);
    const expected = files.filter(({ name }) => names.includes(name));
    expected.sort((a, b) => a.rank - b.rank || names.indexOf(a.name) - names.indexOf(b.name));
    // A file that was renamed, or named after another assembly, is of no use to Get-Help, but it is the module's help.
    const { base } = this.#manifest;
    const isOwn = ({ path }: FoundFile): boolean => base !== '' && base !== powerShellHome && isInside(base, path);
    const others = expected.length > 0 ? [] : files.filter((file) => MAML_NAME.test(file.name) && isOwn(file));
    return [...expected, ...others].map(({ path }) => path);
  }

  /** The installed files that may hold the help of another module's command, for help that is forwarded. */
  mamlFilesOf(module: string, loaded: { name: string; base: string }[]): string[] {
    const { powerShellHome } = this.#locations;
    const others = loaded.filter(({ name, base }) => base && (!module || fold(name) === fold(module)));
    const updated = this.#inUserHelp([[], ...(module ? [[module]] : []), ...others.map(({ name }) => [name])]);
    const shipped = module ? [join(powerShellHome, 'Modules', module)] : [];
    const files = this.#xmlFilesIn([...updated, ...others.map(({ base }) => base), ...shipped, powerShellHome]);
    return files.filter(({ name }) => MAML_NAME.test(name)).map(({ path }) => path);
  }

  /** The XML comment files of a cmdlet's classes. PowerShell's own are left out: they describe the implementation. */
  commentFiles({ classes = [] }: RawCommand): string[] {
    const assemblies = new Set(classes.map(([, assembly]) => assembly));
    return [...assemblies].flatMap((assembly) =>
      assembly && !isInside(this.#locations.powerShellHome, assembly)
        ? (commentsFileOf(assembly, this.#folders) ?? [])
        : [],
    );
  }

  /** The files of the module's topics, the best culture first. */
  topicFiles(): string[] {
    return this.#folders.filesIn(this.#moduleFolders, TOPIC_FILE).map(({ path }) => path);
  }

  /** The folder in a relative .EXTERNALHELP path, such as `..\help\Rooms-help.xml`, as found from each of `starts`. */
  #foldersNamedBy(externalFile: string | undefined, starts: string[]): string[] {
    if (!externalFile || win32.isAbsolute(externalFile)) return [];
    const segments = externalFile.split(/[\\/]/).slice(0, -1);
    if (segments.length === 0) return [];
    return starts.filter(Boolean).flatMap((start) => {
      const file = join(start, ...externalFile.split(/[\\/]/));
      // Asking has the file reported, should it lie outside the repository.
      if (statOf(file) && !mayRead(file)) return [];
      return this.#folders.resolvePath(start, segments) ?? [];
    });
  }

  /** The folders that exist at some paths below the user's help folder. Each path is a list of segments. */
  #inUserHelp(paths: string[][]): string[] {
    const { userHelpFolder } = this.#locations;
    return userHelpFolder ? paths.flatMap((segments) => this.#folders.resolvePath(userHelpFolder, segments) ?? []) : [];
  }

  #xmlFilesIn(folders: string[]): FoundFile[] {
    const key = folders.join('\n');
    const files = this.#xmlFiles.get(key) ?? this.#folders.filesIn(folders, XML);
    this.#xmlFiles.set(key, files);
    return files;
  }
}
