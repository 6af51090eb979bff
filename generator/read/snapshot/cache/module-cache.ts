import { join } from 'node:path';
import { type CacheLocation, MemoTable } from '../../../system/cache.ts';
import { digest, digestOf } from '../../../system/digest.ts';
import { readWithRetries } from '../../../system/file-errors.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import { isInside } from '../../../system/paths.ts';
import { createFingerprinter, type Fingerprint } from '../../files/fingerprint.ts';
import type { HelpLibrary } from '../../help/help-library.ts';
import { engineAssemblyOf } from '../../pwsh/installation.ts';
import type { RawInstallation, RawModule } from '../../pwsh/raw-facts.ts';
import type { Target } from '../selection/selection.ts';
import type { ModuleResult } from '../staging/module-entries.ts';
import { externalPaths } from './external-paths.ts';

const RECORD = 'modules';
const HELP_FILE = /(\.mdx?|\.markdown|-help\.xml|\.help\.txt)$/i;

/** The inputs from which a module's entries were made. */
export interface Inputs {
  /** Files and folders. */
  places: string[];
  /** The names of the modules that were loaded. Installing another version of any of them may change the entries. */
  modules: string[];
}

interface CachedModule {
  inputs: Inputs;
  key: string;
  result: ModuleResult;
}

export interface CacheContext {
  cache: CacheLocation;
  content: OwnedFolder;
  installation: RawInstallation;
  help: HelpLibrary;
  /** Every option that can change an entry. */
  options: unknown;
  /** The content and site folders. They may lie inside a module's folder, and must not count as its input. */
  ownFolders: string[];
  /** When this snapshot began to read modules, in milliseconds since the epoch. */
  startedAt: number;
}

export const hasCachedModules = (cache: CacheLocation): boolean => new MemoTable(cache, RECORD).hasStoredValues;

export function inputsOf(raw: RawModule, { home }: RawInstallation): Inputs {
  const files = [...raw.assemblies, ...raw.scripts, ...raw.sources.flatMap(({ file }) => file ?? [])];
  const folders = raw.loaded.map(({ base }) => base).filter((base) => base && base !== home);
  const filesElsewhere = files.filter((file) => !folders.some((folder) => isInside(folder, file)));
  return {
    places: [...new Set([...folders, ...filesElsewhere, ...externalPaths(raw, folders, home)])].sort(),
    modules: [...new Set(raw.loaded.map(({ name }) => name))].sort(),
  };
}

/** Tracks which modules are unchanged since the last snapshot, so that their entries need not be made again. */
export class ModuleCache {
  readonly #context: CacheContext;
  readonly #modules: MemoTable<CachedModule>;
  readonly #fingerprint: (places: string[]) => Fingerprint;
  readonly #fingerprintOfCode: (places: string[]) => Fingerprint;

  constructor(context: CacheContext) {
    this.#context = context;
    this.#modules = new MemoTable(context.cache, RECORD);
    this.#fingerprint = createFingerprinter(context.ownFolders);
    this.#fingerprintOfCode = createFingerprinter(context.ownFolders, HELP_FILE);
  }

  /** The last snapshot's result, if neither the module's inputs nor its entries have changed since. */
  recall(target: Target): ModuleResult | undefined {
    const { content } = this.#context;
    const isIntact = ([file, hash]: ModuleResult['files'][number]): boolean =>
      content.files.has(file) && digest(readWithRetries(join(content.path, file))) === hash;
    const isCurrent = ({ key, inputs, result }: CachedModule): boolean =>
      key === this.#keyOf(target, inputs).value && result.files.every(isIntact);
    return this.#modules.get(target.name, isCurrent)?.result;
  }

  remember(target: Target, inputs: Inputs, result: ModuleResult): void {
    const { value, newest } = this.#keyOf(target, inputs);
    // A file that changed during this run may have been read before the change.
    if (newest < this.#context.startedAt) this.#modules.set(target.name, { inputs, key: value, result });
  }

  /** A key that changes with the module's code, but not with its help. Undefined if a file changed during this run. */
  keyOfCode(target: Target, raw: RawModule): string | undefined {
    const { value, newest } = this.#keyOf(target, inputsOf(raw, this.#context.installation), false);
    return newest < this.#context.startedAt ? value : undefined;
  }

  save(): void {
    this.#modules.save();
  }

  #keyOf(target: Target, inputs: Inputs, withHelp = true): Fingerprint {
    const { installation, help, options } = this.#context;
    // A new version of a loaded module could be installed in any folder of the module path.
    const installFolders = installation.modulePath
      .filter(Boolean)
      .flatMap((root) => inputs.modules.map((name) => join(root, name)));
    const codePaths = [engineAssemblyOf(installation), ...target.folders, ...inputs.places, ...installFolders];
    const { value, newest } = withHelp
      ? this.#fingerprint([...codePaths, ...help.places])
      : this.#fingerprintOfCode(codePaths);
    const { version, home, modulePath, culture, userHelpFolder } = installation;
    return { value: digestOf([value, target, options, version, home, modulePath, culture, userHelpFolder]), newest };
  }
}
