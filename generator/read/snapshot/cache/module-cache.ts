import { join } from 'node:path';
import { type CachePlace, readCached, writeCached } from '../../../system/cache.ts';
import { digest, digestOf } from '../../../system/digest.ts';
import { readPatiently } from '../../../system/file-errors.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import { isInside } from '../../../system/paths.ts';
import { createFingerprinter, type Fingerprint } from '../../files/fingerprint.ts';
import type { HelpLibrary } from '../../help/module-help.ts';
import { engineOf } from '../../pwsh/installation.ts';
import type { RawInstallation, RawModule } from '../../pwsh/raw-facts.ts';
import type { Target } from '../selection/selection.ts';
import type { ModuleResult } from './module-result.ts';
import { outsidePlaces } from './outside-places.ts';

const RECORD = 'modules';
const HELP_FILE = /(\.mdx?|\.markdown|-help\.xml|\.help\.txt)$/i;

/** What a module's entries were made from. */
export interface Inputs {
  places: string[];
  /** Modules that it loaded: installing another version of one changes what it gets. */
  modules: string[];
}

interface Remembered {
  name: string;
  inputs: Inputs;
  key: string;
  result: ModuleResult;
}

export interface CacheContext {
  cache: CachePlace;
  content: OwnedFolder;
  installation: RawInstallation;
  help: HelpLibrary;
  /** Every option that can change an entry. */
  options: unknown;
  /** Our own output, which may lie inside a module's folder. */
  ownFolders: string[];
  startedAt: number;
}

export const hasCachedModules = (cache: CachePlace): boolean => readCached(cache, RECORD) !== undefined;

export function inputsOf(raw: RawModule, { home }: RawInstallation): Inputs {
  const files = [...raw.assemblies, ...raw.scripts, ...raw.sources.flatMap(({ file }) => file ?? [])];
  const folders = raw.loaded.map(({ base }) => base).filter((base) => base && base !== home);
  const loose = files.filter((file) => !folders.some((folder) => isInside(folder, file)));
  return {
    places: [...new Set([...folders, ...loose, ...outsidePlaces(raw, folders, home)])].sort(),
    modules: [...new Set(raw.loaded.map(({ name }) => name))].sort(),
  };
}

/** Knows which modules are as they were at the last snapshot, so that their entries can stay. */
export class ModuleCache {
  readonly #context: CacheContext;
  readonly #before: Map<string, Remembered>;
  readonly #after: Remembered[] = [];
  readonly #fingerprint: (places: string[]) => Fingerprint;
  readonly #fingerprintOfCode: (places: string[]) => Fingerprint;

  constructor(context: CacheContext) {
    this.#context = context;
    this.#before = new Map(readCached<Remembered[]>(context.cache, RECORD)?.map((one) => [one.name, one]));
    this.#fingerprint = createFingerprinter(context.ownFolders);
    this.#fingerprintOfCode = createFingerprinter(context.ownFolders, HELP_FILE);
  }

  recall(target: Target): ModuleResult | undefined {
    const known = this.#before.get(target.name);
    if (!known || known.key !== this.#keyOf(target, known.inputs).value) return undefined;
    const { content } = this.#context;
    const intact = known.result.files.every(
      ([file, hash]) => content.files.has(file) && digest(readPatiently(join(content.path, file))) === hash,
    );
    if (!intact) return undefined;
    this.#after.push(known);
    return known.result;
  }

  remember(target: Target, inputs: Inputs, result: ModuleResult): void {
    const { value, newest } = this.#keyOf(target, inputs);
    // A file that changed during this run may have been read before the change.
    if (newest < this.#context.startedAt) this.#after.push({ name: target.name, inputs, key: value, result });
  }

  /** Changes with all that reading the module rests on, but not with its help. Undefined while that is changing. */
  keyOfCode(target: Target, raw: RawModule): string | undefined {
    const { value, newest } = this.#keyOf(target, inputsOf(raw, this.#context.installation), false);
    return newest < this.#context.startedAt ? value : undefined;
  }

  save(): void {
    writeCached(this.#context.cache, RECORD, this.#after);
  }

  #keyOf(target: Target, inputs: Inputs, withHelp = true): Fingerprint {
    const { installation, help, options } = this.#context;
    const candidates = installation.modulePath
      .filter(Boolean)
      .flatMap((root) => inputs.modules.map((name) => join(root, name)));
    const code = [engineOf(installation), ...target.folders, ...inputs.places, ...candidates];
    const { value, newest } = withHelp ? this.#fingerprint([...code, ...help.places]) : this.#fingerprintOfCode(code);
    const { version, home, modulePath, culture, userHelpFolder } = installation;
    return { value: digestOf([value, target, options, version, home, modulePath, culture, userHelpFolder]), newest };
  }
}
