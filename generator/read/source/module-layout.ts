import { basename, dirname, join } from 'node:path';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import type { LocationKind } from '../files/function-folders.ts';
import { belongsToHelperModule, filesAround, locationOf, siblingSourceFolders } from './layout.ts';
import type { Loader } from './loader.ts';
import type { SourceTree } from './source-tree.ts';
import { normalizeSlashes, PATH_PARTS, stringsOf, type Table } from './values.ts';

/** The settings of ModuleBuilder (build.psd1), or an empty table for Sampler (build.yaml). Undefined without either. */
function readBuildSettings(tree: SourceTree, loader: Loader): Table | undefined {
  const folders = tree.isRepository ? [tree.moduleFolder, dirname(tree.moduleFolder)] : [tree.moduleFolder];
  const find = (name: string): string[] => folders.flatMap((folder) => tree.find(join(folder, name)));
  const [moduleBuilderFile] = find('build.psd1');
  if (moduleBuilderFile) return loader.readDataFile(moduleBuilderFile);
  return find('build.y*ml').length > 0 ? new Map() : undefined;
}

/** The files that ModuleBuilder's PublicFilter selects. A filter such as `Verbs\*.ps1` also covers the subfolders. */
function filesInPublicFilter(tree: SourceTree, settings: Table | undefined): string[] {
  const filters = stringsOf(settings?.get('publicfilter')).map(normalizeSlashes);
  return filters.flatMap((filter) => {
    const matches = wildcardMatcher(basename(filter));
    const entries = tree.find(dirname(filter)).flatMap((folder) => tree.below(folder, () => true));
    return entries.map(({ path }) => path).filter((path) => matches(basename(path)));
  });
}

/** The scripts that may belong to one module, and whether each lies in a public or a private location. */
export class ModuleLayout {
  /** The module is built by ModuleBuilder or Sampler. */
  readonly hasBuildSettings: boolean;
  /** The files that the module's own code loads. */
  readonly loadedFiles: Set<string>;
  readonly #tree: SourceTree;
  readonly #moduleName: string;
  readonly #loadsFunctions: boolean;
  readonly #filesInPublicFilter: Set<string>;
  #scripts: string[] | undefined;

  /** `loader` has already loaded the module, and `loadsFunctions` says whether that defined any function. */
  constructor(moduleFile: string, tree: SourceTree, loader: Loader, loadsFunctions: boolean) {
    this.#tree = tree;
    this.#moduleName = PATH_PARTS.stem(moduleFile);
    this.#loadsFunctions = loadsFunctions;
    this.loadedFiles = new Set(loader.state.files.keys());
    const settings = readBuildSettings(tree, loader);
    this.hasBuildSettings = settings !== undefined;
    this.#filesInPublicFilter = new Set(filesInPublicFilter(tree, settings));
  }

  /** The scripts are only listed on demand, because most modules load everything that they export. */
  scripts(): string[] {
    this.#scripts ??= this.#findScripts();
    return this.#scripts;
  }

  publicScripts(): string[] {
    return this.scripts().filter((file) => this.locationOf(file) === 'public');
  }

  locationOf(file: string): LocationKind {
    if (this.#filesInPublicFilter.size > 0) return this.#filesInPublicFilter.has(file) ? 'public' : 'private';
    if (!this.loadedFiles.has(file) && belongsToHelperModule(file, this.#tree, this.#moduleName)) return 'private';
    return locationOf(file, this.#tree.moduleFolder);
  }

  #findScripts(): string[] {
    const tree = this.#tree;
    const inModuleFolder = filesAround(tree, /\.psm?1$/i);
    const hasFunctionFolders = inModuleFolder.some(
      (file) => /\.ps1$/i.test(file) && locationOf(file, tree.moduleFolder) !== 'other',
    );
    if (hasFunctionFolders || this.#loadsFunctions) return inModuleFolder;
    return [...inModuleFolder, ...filesAround(tree, /\.psm?1$/i, siblingSourceFolders(tree))];
  }
}
