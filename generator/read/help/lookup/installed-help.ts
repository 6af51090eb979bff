import { basename, dirname, join, win32 } from 'node:path';
import { fold } from '../../../core/model/names.ts';
import { isInside } from '../../../system/paths.ts';
import type { FoundFile, HelpFolders } from '../../files/help-folders.ts';
import type { RawCommand, RawManifest } from '../../pwsh/raw-facts.ts';
import { commentsFileOf } from '../csharp/xml-comments.ts';
import { TOPIC_FILE } from '../topics/topics.ts';

const XML = /\.(xml|maml)$/i;
const MAML_NAME = /help\.xml$/i;

export interface HelpHomes {
  userHelpFolder: string;
  powerShellHome: string;
}

/** The folded names that a command's MAML file may have, the one that PowerShell expects first. */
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
export class OwnHelp {
  readonly #manifest: RawManifest;
  readonly #homes: HelpHomes;
  readonly #folders: HelpFolders;
  readonly #moduleFolders: string[];
  readonly #xmlFiles = new Map<string, FoundFile[]>();

  constructor(manifest: RawManifest, homes: HelpHomes, folders: HelpFolders) {
    this.#manifest = manifest;
    this.#homes = homes;
    this.#folders = folders;
    const { base, name, version, nestedModules } = manifest;
    const nested = nestedModules.map(({ path }) => dirname(path)).filter((folder) => base && isInside(base, folder));
    const updated = base === homes.powerShellHome ? [[]] : [[name, version], [name]];
    this.#moduleFolders = [...this.#inUserHelp(updated), base, ...nested].filter(Boolean);
  }

  /** The files that may hold a command's help, the best first. */
  mamlFiles(command: RawCommand, externalFile?: string): string[] {
    const { powerShellHome } = this.#homes;
    const beside = command.file ? dirname(command.file) : this.#manifest.base;
    // The help of the assemblies in PowerShell's own folder is not under any module's name.
    const shared = beside === powerShellHome ? this.#inUserHelp([[]]) : [];
    const way = externalFile && !win32.isAbsolute(externalFile) ? externalFile.split(/[\\/]/).slice(0, -1) : [];
    const named =
      way.length > 0 ? [beside, this.#manifest.base].map((from) => from && this.#folders.follow(from, way)) : [];
    const files = this.#xmlIn([...named, ...shared, ...this.#moduleFolders, beside].filter(Boolean) as string[]);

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
    const { powerShellHome } = this.#homes;
    const others = loaded.filter(({ name, base }) => base && (!module || fold(name) === fold(module)));
    const updated = this.#inUserHelp([[], ...(module ? [[module]] : []), ...others.map(({ name }) => [name])]);
    const shipped = module ? [join(powerShellHome, 'Modules', module)] : [];
    const files = this.#xmlIn([...updated, ...others.map(({ base }) => base), ...shipped, powerShellHome]);
    return files.filter(({ name }) => MAML_NAME.test(name)).map(({ path }) => path);
  }

  /** The C# comments of a cmdlet's classes. Those of PowerShell's own assemblies say how they are implemented. */
  commentFiles({ classes = [] }: RawCommand): string[] {
    const assemblies = new Set(classes.map(([, assembly]) => assembly));
    return [...assemblies].flatMap((assembly) =>
      assembly && !isInside(this.#homes.powerShellHome, assembly)
        ? (commentsFileOf(assembly, this.#folders) ?? [])
        : [],
    );
  }

  /** The best culture first. */
  topicFiles(): string[] {
    return this.#folders.filesIn(this.#moduleFolders, TOPIC_FILE).map(({ path }) => path);
  }

  #inUserHelp(ways: string[][]): string[] {
    const { userHelpFolder } = this.#homes;
    return userHelpFolder ? ways.flatMap((way) => this.#folders.follow(userHelpFolder, way) ?? []) : [];
  }

  #xmlIn(folders: string[]): FoundFile[] {
    const key = folders.join('\n');
    const files = this.#xmlFiles.get(key) ?? this.#folders.filesIn(folders, XML);
    this.#xmlFiles.set(key, files);
    return files;
  }
}
