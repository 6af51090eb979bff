import { join, sep } from 'node:path';
import { type CacheLocation, MemoTable } from '../../../system/cache.ts';
import { digestOf } from '../../../system/digest.ts';
import { areCurrent, type InputRecord, type StoredInputs } from '../../../system/inputs.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import { isInside } from '../../../system/paths.ts';
import { createFingerprinter, type Fingerprint } from '../../files/fingerprint.ts';
import type { HelpLibrary } from '../../help/help-library.ts';
import { engineAssemblyOf } from '../../pwsh/installation.ts';
import type { RawInstallation, RawModule } from '../../pwsh/raw-facts.ts';
import type { Target } from '../selection/selection.ts';
import { holdsFile, type ModuleResult } from '../staging/module-entries.ts';
import { externalPaths, externalPathsNamedIn } from './external-paths.ts';

const RECORD = 'modules';

/** Where PowerShell may have read anything while it imported a module. */
export interface Inputs {
  /** Files and folders. */
  places: string[];
  /** The names of the modules that were loaded. Installing another version of any of them may change the entries. */
  modules: string[];
}

/** The state of the files that a module's raw facts may depend on. */
export interface CodeState {
  /** Changes with everything but the contents of scripts and of help. */
  key: string;
  scripts: Fingerprint['scripts'];
  /** False if a file changed during this run, and so may have been read before the change. */
  isSettled: boolean;
}

/** All that a module's entries were made from. */
export interface Dependencies {
  inputs: Inputs;
  /** What this tool read for the module, help included. */
  files: StoredInputs;
  /** The names that were looked up in the folders of `--help-path`. */
  helpNames: string[];
}

interface CachedModule extends Dependencies {
  key: string;
  result: ModuleResult;
}

export interface CacheContext {
  cache: CacheLocation;
  content: OwnedFolder;
  installation: RawInstallation;
  help: HelpLibrary;
  /** Every option that can change the raw facts. */
  readOptions: unknown;
  /** Every other option that can change an entry. */
  options: unknown;
  /** The content and site folders. They may lie inside a module's folder, and must not count as its input. */
  ownFolders: string[];
  /** When this snapshot began to read modules, in milliseconds since the epoch. */
  startedAt: number;
}

export const hasCachedModules = (cache: CacheLocation): boolean => new MemoTable(cache, RECORD).hasStoredValues;

/** Tracks which modules are unchanged since the last snapshot, so that their entries need not be made again. */
export class ModuleCache {
  readonly edition: string;
  readonly #context: CacheContext;
  readonly #modules: MemoTable<CachedModule>;
  readonly #fingerprint: (places: string[]) => Fingerprint;

  constructor(context: CacheContext) {
    this.edition = context.installation.edition;
    this.#context = context;
    this.#modules = new MemoTable(context.cache, RECORD);
    this.#fingerprint = createFingerprinter(context.ownFolders);
  }

  /** The last snapshot's result, if neither the module's inputs nor its entries have changed since. */
  recall(target: Target): ModuleResult | undefined {
    const isCurrent = (cached: CachedModule): boolean =>
      cached.key === this.#keyOf(this.stateOfCode(target, cached.inputs), cached) &&
      areCurrent(cached.files) &&
      cached.result.files.every(([file, hash]) => holdsFile(this.#context.content, file, hash));
    return this.#modules.get(target.name, isCurrent)?.result;
  }

  /** Keeps the record of a module that this run does not look at. */
  keep(name: string): void {
    this.#modules.get(name);
  }

  remember(target: Target, code: CodeState, dependencies: Dependencies, result: ModuleResult): void {
    if (code.isSettled)
      this.#modules.set(target.name, { ...dependencies, key: this.#keyOf(code, dependencies), result });
  }

  inputsOf(raw: RawModule): Inputs {
    const { home } = this.#context.installation;
    const files = [...raw.assemblies, ...raw.scripts, ...raw.sources.flatMap(({ file }) => file ?? [])];
    const folders = raw.loaded.map(({ base }) => base).filter((base) => base && base !== home);
    const filesElsewhere = files.filter((file) => !folders.some((folder) => isInside(folder, file)));
    return {
      places: [...new Set([...folders, ...filesElsewhere, ...externalPaths(raw, folders, home)])].sort(),
      modules: [...new Set(raw.loaded.map(({ name }) => name))].sort(),
    };
  }

  /** Looks at the files that could mend a module that failed, so that they are recorded as inputs of the run. */
  recordFailed(target: Target): void {
    const { scripts } = this.#fingerprint(target.folders);
    this.#fingerprint(scripts.flatMap(([file]) => externalPathsNamedIn(file)));
  }

  stateOfCode(target: Target, inputs: Inputs): CodeState {
    const { installation, readOptions, startedAt } = this.#context;
    const { version, home, modulePath, culture } = installation;
    // A new version of a loaded module could be installed in any folder of the module path.
    const installFolders = modulePath.filter(Boolean).flatMap((root) => inputs.modules.map((name) => join(root, name)));
    const paths = [engineAssemblyOf(installation), ...target.folders, ...inputs.places, ...installFolders];
    const { value, scripts, newest } = this.#fingerprint(paths);
    const key = digestOf([value, target, readOptions, version, home, modulePath, culture]);
    return { key, scripts, isSettled: newest < startedAt };
  }

  /** A record without the files of the content and site folders. */
  withoutOutput(record: InputRecord): StoredInputs {
    const isInput = (path: string): boolean =>
      !this.#context.ownFolders.some((folder) => path === folder || path.startsWith(folder + sep));
    const { states, listings, read, leftOut } = record.toJSON();
    return {
      states: states.filter(([path]) => isInput(path)),
      listings: listings.filter(([folder]) => isInput(folder)),
      read: read.filter(isInput),
      leftOut: leftOut.filter(([path]) => isInput(path)),
    };
  }

  save(): void {
    this.#modules.save();
  }

  #keyOf({ key, scripts }: CodeState, { helpNames }: Dependencies): string {
    const { help, options } = this.#context;
    return digestOf([key, scripts, options, help.digestFor(helpNames)]);
  }
}
