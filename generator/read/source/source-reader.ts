import { basename, dirname } from 'node:path';
import { fold } from '../../core/model/names.ts';
import type { RawAlias, RawInstallation, RawManifest, RawModule } from '../pwsh/raw-facts.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';
import { describeDeclarations, type Wanted } from './declarations.ts';
import { filesAround, onlyDefinesFunctions } from './layout.ts';
import { Loader } from './loader.ts';
import { isToken, withPrefix } from './manifest-text.ts';
import { type Outline, Outlines, type RunScript, readSource } from './outlines.ts';
import { surfaceOf } from './public-functions.ts';
import type { Alias } from './scope.ts';
import { SourceTree } from './source-tree.ts';
import { namesIn, type PublicFunction, type Surface } from './survey.ts';
import { memberOf, PATH_PARTS, type Table, textsOf, type Value } from './values.ts';

const VERSION = /^\d+(\.\d+){1,3}$/;

export interface SourceModule {
  file: string;
  name: string;
  tree: SourceTree;
  surface: Surface;
  /** The names of the assemblies that its manifest gives as its own, and that are not there. */
  absentAssemblies: string[];
}

function manifestOf(name: string, base: string, table: Table = new Map()): RawManifest {
  const list = (value: Value | undefined): string[] => textsOf(value).filter((text) => !isToken(text));
  const text = (key: string, from = table): string => list(from.get(key))[0] ?? '';
  const [psData] = memberOf(table.get('privatedata') ?? [], 'psdata');
  const gallery = psData instanceof Map ? psData : new Map();
  const version = (key: string, from = table): string =>
    VERSION.test(text(key, from)) ? text(key, from).replace(/\b0+(?=\d)/g, '') : '';
  return {
    name,
    base,
    version: version('moduleversion') || '0.0',
    prerelease: text('prerelease', gallery),
    prefix: text('defaultcommandprefix'),
    description: text('description'),
    author: text('author'),
    company: text('companyname'),
    copyright: text('copyright'),
    projectUri: text('projecturi', gallery),
    licenseUri: text('licenseuri', gallery),
    tags: list(gallery.get('tags')),
    editions: list(table.get('compatiblepseditions')),
    powerShellVersion: version('powershellversion'),
    requiredModules: (table.get('requiredmodules') ?? []).flatMap((item) => {
      const wanted: Table = item instanceof Map ? item : new Map([['modulename', [item]]]);
      const name = text('modulename', wanted).replace(/^.*[\\/]|\.ps[dm]1$/gi, '');
      const [minimum = '', maximum = '', exact = ''] = ['moduleversion', 'maximumversion', 'requiredversion'].map(
        (key) => text(key, wanted),
      );
      return name ? { name, minimum, maximum, exact } : [];
    }),
    nestedModules: list(table.get('nestedmodules')).map((path) => ({
      name: path.replace(/^.*[\\/]|\.\w+$/g, ''),
      path: '',
    })),
    exports: {
      functions: namesIn(table.get('functionstoexport')),
      cmdlets: namesIn(table.get('cmdletstoexport')),
      aliases: namesIn(table.get('aliasestoexport')),
    },
  };
}

const faultsOf = (files: Outline[]): string[] => files.flatMap(({ fault }) => fault ?? []);
const asAliases = (aliases: Alias[], origin: RawAlias['origin']): RawAlias[] =>
  aliases.map((alias) => ({ ...alias, origin }));

/** Reads modules and scripts from their text. None of their code runs. */
export class SourceReader {
  readonly #run: RunScript;
  readonly #outlines: Outlines;
  readonly #installation: RawInstallation;

  constructor(pool: WorkerPool, installation: RawInstallation, seconds: number) {
    this.#installation = installation;
    this.#run = async (script, fields, onMessage) => {
      // Not `shipped`: a process that holds a module's assemblies would know types that another does not.
      const attempt = await pool.run({
        kind: 'script',
        fields: [`../../source/${script}`, ...fields],
        seconds,
        onMessage,
      });
      if ('lost' in attempt) throw attempt.lost;
      if (attempt.reply.error !== undefined) throw new Error(attempt.reply.error);
    };
    this.#outlines = new Outlines(this.#run);
  }

  /** Finds what the module in this .psd1 or .psm1 exports. */
  async survey(file: string, name: string): Promise<SourceModule> {
    const tree = new SourceTree(dirname(file));
    const place = { file, tree, outlines: this.#outlines };
    const surface = await this.#outlines.settle(() => surfaceOf(place, this.#installation));
    if (/\.psd1$/i.test(file) && !surface.manifest) {
      throw new Error(this.#outlines.ofFile(file)?.fault ?? `${basename(file)} is no manifest, as it holds no table.`);
    }
    const absentAssemblies = ['requiredassemblies', 'rootmodule', 'nestedmodules']
      .flatMap((key) => {
        // A required assembly without a folder may be one of the system's.
        const own = key === 'requiredassemblies' ? /[\\/].*\.dll$/i : /\.dll$/i;
        return textsOf(surface.manifest?.get(key)).filter((path) => own.test(path));
      })
      .filter((path) => tree.find(path).length === 0)
      .map(PATH_PARTS.name);
    return { file, name, tree, surface, absentAssemblies };
  }

  async describe(
    { file, name, tree, surface }: SourceModule,
    functions: PublicFunction[] = surface.functions,
  ): Promise<RawModule> {
    const manifest = manifestOf(name, tree.base, surface.manifest);
    if (surface.listIsReplaced) manifest.exports = { ...manifest.exports, functions: [], aliases: [] };
    const { prefix } = manifest;
    const wanted: Wanted[] = functions.map(({ name, outline, node }) => ({
      name: withPrefix(name, prefix),
      ownName: name,
      outline,
      start: node.start,
    }));
    // Some modules export only aliases to scripts.
    const paths = surface.aliases.flatMap(({ definition }) =>
      /[\\/].*\.ps1$/i.test(definition) ? tree.find(definition) : [],
    );
    const scripts = functions === surface.functions ? await this.#outlinesOf([...new Set(paths)]) : [];
    wanted.push(...scripts.map(asScript));
    const files = [...surface.files, ...scripts];
    const cSharpFiles: string[] = [];
    const cSharp = (): string[] => {
      const folders = tree.isRepository && tree.root !== tree.base ? [dirname(tree.base)] : [tree.base];
      cSharpFiles.push(...filesAround(tree, /\.cs$/i, folders));
      return cSharpFiles.flatMap((path) => {
        try {
          return readSource(path);
        } catch {
          // Its types then keep their written names.
          return [];
        }
      });
    };
    const described = await describeDeclarations(
      wanted,
      { files, cSharp, assemblies: filesAround(tree, /\.dll$/i), completers: new Set(surface.completers) },
      this.#run,
    );
    const exported = surface.aliases.map((alias) => ({ ...alias, name: withPrefix(alias.name, prefix) }));
    return {
      ...described,
      manifest,
      aliases: [...described.aliases, ...asAliases(exported, 'module'), ...asAliases(surface.globalAliases, 'other')],
      loaded: [],
      scripts: files.map((one) => one.file),
      assemblies: cSharpFiles,
      problems: faultsOf([this.#outlines.ofFile(file) ?? [], files].flat()),
    };
  }

  /** Those of the scripts that do nothing but define functions. */
  async libraries(paths: string[]): Promise<string[]> {
    return (await this.#outlinesOf(paths))
      .filter((one) => !one.fault && onlyDefinesFunctions(one))
      .map(({ file }) => file);
  }

  /** The functions in the `libraries`, and each of the other scripts as a command. */
  async describeScripts(name: string, paths: string[], libraries: string[]): Promise<RawModule> {
    const outlines = await this.#outlinesOf(paths);
    const wanted: Wanted[] = [];
    const aliases = new Map<string, Alias>();
    for (const outline of outlines.filter(({ fault }) => !fault)) {
      if (!libraries.includes(outline.file)) {
        wanted.push(asScript(outline));
        continue;
      }
      const tree = new SourceTree(dirname(outline.file));
      // What another platform alone would define is wanted too.
      const scopes = [{ platform: 'Windows', edition: 'Core', version: '7.6' }, this.#installation].flatMap(
        (machine) => {
          const loader = new Loader(tree, this.#outlines, machine, true);
          return [loader.loadModule(outline.file), loader.global];
        },
      );
      for (const { name, node } of new Map(scopes.flatMap(({ functions }) => [...functions])).values()) {
        wanted.push({ name, ownName: name, outline, start: node.start });
      }
      for (const alias of scopes.flatMap((scope) => [...scope.aliases.values()])) aliases.set(fold(alias.name), alias);
    }
    const described = await describeDeclarations(
      wanted,
      { files: outlines, cSharp: () => [], assemblies: [], completers: new Set() },
      this.#run,
    );
    return {
      ...described,
      manifest: { ...manifestOf(name, ''), version: '' },
      aliases: [...described.aliases, ...asAliases([...aliases.values()], 'module')],
      loaded: [],
      scripts: paths,
      assemblies: [],
      problems: faultsOf(outlines),
    };
  }

  #outlinesOf(paths: string[]): Promise<Outline[]> {
    return this.#outlines.settle(() => paths.flatMap((path) => this.#outlines.ofFile(path) ?? []));
  }
}

const asScript = (outline: Outline): Wanted => ({
  name: basename(outline.file),
  ownName: basename(outline.file),
  outline,
});
