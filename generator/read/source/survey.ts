import { basename, dirname, join } from 'node:path';
import { fold, sameName } from '../../core/model/names.ts';
import { hasWildcards, wildcardMatcher } from '../../core/model/wildcard.ts';
import type { Machine } from './automatic-variables.ts';
import {
  declaresTypes,
  filesAround,
  foldersBeside,
  isOfInnerModule,
  onlyDefinesFunctions,
  STANDINGS,
  type Standing,
  standingOf,
} from './layout.ts';
import { Loader } from './loader.ts';
import { isExportedName } from './manifest-text.ts';
import type { Outline, Outlines } from './outlines.ts';
import { type Alias, type Definition, emptyScope, filtered, type Members, type Scope } from './scope.ts';
import type { SourceTree } from './source-tree.ts';
import { isKnown, PATH_PARTS, slashed, type Table, textsOf, type Value } from './values.ts';

// The shell calls these, and people do not.
const SHELL_HOOK = /^(prompt|TabExpansion2?)$/i;

export interface PublicFunction extends Definition {
  /** Only another kind of machine exports it. */
  elsewhere?: boolean;
  /** Neither the manifest, nor the loader, nor a folder such as Public says that it is exported. */
  guessed?: boolean;
}

/** What a module offers, and what it is made of. */
export interface Surface {
  manifest?: Table;
  functions: PublicFunction[];
  aliases: Alias[];
  globalAliases: Alias[];
  files: Outline[];
  compiled: string[];
  completers: string[];
  /** Its files are not loaded by its own code, so a build must join them. */
  unbuilt: boolean;
  /** Its build writes the lists of functions and aliases anew, so they promise nothing. */
  listIsReplaced: boolean;
}

export interface Place {
  file: string;
  tree: SourceTree;
  outlines: Outlines;
}

/** The names that a manifest's list spells out. */
export const namesIn = (list: Value | undefined): string[] => textsOf(list).filter(isExportedName);

/** A list that is empty or holds a token is one that the build fills in. */
const isFilledIn = (list: Value | undefined): boolean =>
  !list || (isKnown(list) && textsOf(list).some((text) => isExportedName(text) || hasWildcards(text)));

const fileOf = ({ outline }: Definition): string => outline.file;
const isNamedAsItsFile = (definition: Definition): boolean =>
  sameName(definition.name, PATH_PARTS.stem(fileOf(definition)));

/** Where a file has a function of its own name, the others in it are that function's helpers. */
function mainFunctions(definitions: Definition[]): Definition[] {
  return [...Map.groupBy(definitions, fileOf).values()].flatMap((some) =>
    some.some(isNamedAsItsFile) ? some.filter(isNamedAsItsFile) : some,
  );
}

/** Finds the exports on one kind of machine: as the loader has them, and by the layout where that does not tell. */
export class Survey {
  readonly loader: Loader;
  readonly #place: Place;
  readonly #manifest: Table | undefined;
  readonly #scope: Scope;
  readonly #loaded: Set<string>;
  /** ModuleBuilder's and Sampler's settings. */
  readonly #build: Table | undefined;
  readonly #publicFiles: Set<string> | undefined;
  readonly #machine: Machine;
  readonly #unloaded: Members = emptyScope();
  readonly #unloadedFiles: Outline[] = [];
  #around: string[] | undefined;

  constructor(place: Place, machine: Machine) {
    const { file, tree, outlines } = place;
    this.#place = place;
    this.#machine = machine;
    this.loader = new Loader(tree, outlines, machine);
    const isManifest = /\.psd1$/i.test(file);
    this.#manifest = isManifest ? this.loader.readTable(file) : undefined;
    this.#scope = isManifest && !this.#manifest ? emptyScope() : this.loader.loadModule(file, this.#manifest);
    this.#loaded = new Set(this.loader.files.keys());
    const folders = tree.isRepository ? [tree.base, dirname(tree.base)] : [tree.base];
    const [settings] = folders.flatMap((folder) => tree.find(join(folder, 'build.psd1')));
    const isSampler = folders.some((folder) => tree.find(join(folder, 'build.y*ml')).length > 0);
    this.#build = settings ? this.loader.readTable(settings) : isSampler ? new Map() : undefined;
    const filters = textsOf(this.#build?.get('publicfilter')).map(slashed);
    const chosen = filters.flatMap((filter) => {
      const matches = wildcardMatcher(basename(filter));
      const files = tree.find(dirname(filter)).flatMap((folder) => tree.below(folder, () => true));
      return files.map(({ path }) => path).filter((path) => matches(basename(path)));
    });
    this.#publicFiles = chosen.length > 0 ? new Set(chosen) : undefined;
  }

  surface(): Surface {
    const { functions, exports } = this.#scope;
    const listed = this.#manifest?.get('functionstoexport');
    const names = namesIn(listed);
    const promised = [...names, ...namesIn(exports?.functions)].map(fold);
    const lacking = promised.filter((name) => !functions.has(name) && !this.#scope.aliases.has(name)).length;
    const lacksNames = lacking > 0;
    const isSpelledOut = isFilledIn(listed) && listed !== undefined && !textsOf(listed).some(hasWildcards);
    const publicFiles = isSpelledOut && !lacksNames ? [] : this.#filesOf('public');
    const unbuilt =
      publicFiles.length > 0
        ? !publicFiles.some((file) => this.#loaded.has(file))
        : lacking * 2 > promised.length || functions.size === 0;
    const listIsReplaced = unbuilt && this.#build !== undefined && this.#filesOf('public').length > 0;
    const isBlind = unbuilt || this.loader.lostTrack;
    const found = isBlind || lacksNames ? this.#readAround() : [];

    let chosen: PublicFunction[];
    if (isSpelledOut) {
      const byName = this.#bestByName(found);
      const allowed =
        exports?.literal && exports.functions.length > 0 && !isBlind
          ? filtered(functions, exports.functions)
          : functions;
      chosen = names.flatMap(
        (name) => allowed.get(fold(name)) ?? (functions.has(fold(name)) ? [] : (byName.get(fold(name)) ?? [])),
      );
      if (listIsReplaced) chosen.push(...mainFunctions(found.filter((one) => this.#standing(one) === 'public')));
    } else {
      // Where only running the code tells what it exports, the names in the manifest are believed.
      const believed = exports && !isKnown(exports.functions) ? [...filtered(functions, names).values()] : [];
      const offered = [...this.#offered(found, unbuilt, isFilledIn(listed)), ...believed];
      chosen = [
        ...filtered(
          new Map(offered.map((one) => [fold(one.name), one])),
          isFilledIn(listed) ? listed : undefined,
        ).values(),
      ];
    }
    const chosenFiles = new Set(chosen.map(({ outline }) => outline));
    const isPart = (outline: Outline): boolean =>
      this.#standingOfFile(outline.file) !== 'other' || declaresTypes(outline);
    return {
      manifest: this.#manifest,
      functions: [
        ...chosen,
        ...[...this.loader.global.functions.values()].filter(({ name }) => !SHELL_HOOK.test(name)),
      ],
      aliases: this.#aliases(chosen, unbuilt),
      globalAliases: [...this.loader.global.aliases.values()],
      files: [
        ...this.loader.files.values(),
        ...this.#unloadedFiles.filter((one) => chosenFiles.has(one) || (isBlind && isPart(one))),
      ],
      compiled: [...this.loader.compiled],
      completers: [...this.loader.completers],
      unbuilt,
      listIsReplaced,
    };
  }

  /** The functions that the code hands to the manifest. */
  #offered(found: Definition[], unbuilt: boolean, hasList: boolean): PublicFunction[] {
    const { functions, exports } = this.#scope;
    const loaded = [...functions.values()];
    const byName = this.#bestByName(found);
    const named = exports
      ? [
          ...filtered(functions, textsOf(exports.functions)).values(),
          ...namesIn(exports.functions).flatMap((name) =>
            functions.has(fold(name)) ? [] : (byName.get(fold(name)) ?? []),
          ),
        ]
      : loaded;
    const isBlind = unbuilt || this.loader.lostTrack;
    if (exports && isKnown(exports.functions) && (named.length > 0 || !isBlind) && !(unbuilt && !exports.literal))
      return named;
    if (!exports && hasList && !isBlind) return loaded;

    const unloaded = isBlind ? found : [];
    const certain = exports || hasList ? named : [];
    for (const standing of ['public', 'commands'] as const) {
      const fits = (one: Definition): boolean => this.#standing(one) === standing;
      const some = [...loaded.filter(fits), ...mainFunctions(unloaded.filter(fits))];
      if (some.length > 0) return [...(hasList ? some : mainFunctions(some)), ...certain];
    }
    // An empty list is meant as it stands where the module offers something else.
    const offersOthers = ['cmdletstoexport', 'dscresourcestoexport'].some(
      (key) => namesIn(this.#manifest?.get(key)).length > 0,
    );
    if (offersOthers || this.loader.compiled.size > 0) return certain;
    const loose =
      loaded.length > 0 && !this.loader.lostTrack
        ? []
        : unloaded.filter(({ outline }) => onlyDefinesFunctions(outline));
    const others = [...loaded, ...mainFunctions(loose)].filter((one) => this.#standing(one) === 'other');
    const commands = others.filter(({ name }) => /^\p{L}+-./u.test(name));
    return [...(commands.length > 0 ? commands : others).map((one) => ({ ...one, guessed: true })), ...certain];
  }

  #aliases(chosen: Definition[], unbuilt: boolean): Alias[] {
    const isBlind = unbuilt || this.loader.lostTrack;
    const { aliases, exports } = this.#scope;
    const listed = this.#manifest?.get('aliasestoexport');
    const isBuilt = !unbuilt && isFilledIn(this.#manifest?.get('functionstoexport'));
    const targets = new Set(chosen.map(({ name }) => fold(name)));
    const ofChosen = [...this.#unloaded.aliases].filter(
      ([key, { definition }]) => targets.has(fold(definition)) || namesIn(listed).some((name) => fold(name) === key),
    );
    const all = new Map([...ofChosen, ...aliases]);
    const keepsAll = !exports || (isBlind && !exports.literal);
    return [
      ...filtered(
        keepsAll ? all : filtered(all, exports.aliases),
        isBuilt || isFilledIn(listed) ? listed : undefined,
      ).values(),
    ];
  }

  /** By itself, since it may be no part of the module, and must then leave no trace. */
  #alone({ file }: Outline): Members {
    const loader = new Loader(this.#place.tree, this.#place.outlines, this.#machine, true);
    const { functions, aliases } = loader.loadModule(file);
    this.loader.dependsOnMachine ||= loader.dependsOnMachine;
    for (const completer of loader.completers) this.loader.completers.add(completer);
    return {
      functions: new Map([...functions, ...loader.global.functions]),
      aliases: new Map([...aliases, ...loader.global.aliases]),
    };
  }

  /** The functions in the files that the loader was not seen to load. */
  #readAround(): Definition[] {
    return this.#files().flatMap((file) => {
      const outline = this.#loaded.has(file) ? undefined : this.#place.outlines.ofFile(file);
      if (!outline) return [];
      const scope = this.#alone(outline);
      this.#unloadedFiles.push(outline);
      for (const [key, alias] of scope.aliases) this.#unloaded.aliases.set(key, alias);
      return [...scope.functions.values()];
    });
  }

  #files(): string[] {
    const { tree } = this.#place;
    const search = (folders?: string[]): string[] => filesAround(tree, /\.psm?1$/i, folders);
    if (!this.#around) {
      const own = search();
      const hasCode =
        own.some((one) => /\.ps1$/i.test(one) && standingOf(one, tree.base) !== 'other') ||
        this.#scope.functions.size > 0;
      this.#around = hasCode ? own : [...own, ...search(foldersBeside(tree))];
    }
    return this.#around;
  }

  #filesOf(standing: Standing): string[] {
    return this.#files().filter((file) => this.#standingOfFile(file) === standing);
  }

  #standingOfFile(file: string): Standing {
    const { tree, file: moduleFile } = this.#place;
    if (this.#publicFiles) return this.#publicFiles.has(file) ? 'public' : 'private';
    const isForeign = !this.#loaded.has(file) && isOfInnerModule(file, tree, PATH_PARTS.stem(moduleFile));
    return isForeign ? 'private' : standingOf(file, tree.base);
  }

  #standing(definition: Definition): Standing {
    return this.#standingOfFile(fileOf(definition));
  }

  #bestByName(found: Definition[]): Map<string, Definition> {
    const rankOf = (one: Definition): number =>
      STANDINGS.indexOf(this.#standing(one)) * 2 + (isNamedAsItsFile(one) ? 0 : 1);
    return new Map(
      found
        .toSorted((a, b) => rankOf(a) - rankOf(b))
        .reverse()
        .map((one) => [fold(one.name), one]),
    );
  }
}
