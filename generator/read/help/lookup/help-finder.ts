import { fold, sameName } from '../../../core/model/names.ts';
import { unreadable } from '../../files/help-file.ts';
import type { RawCommand, RawModule } from '../../pwsh/raw-facts.ts';
import { type CommentHelp, readCommentHelp } from '../comments/comment-help.ts';
import { openSource } from '../comments/source-text.ts';
import { readCmdletComments } from '../csharp/cmdlet-comments.ts';
import type { XmlComments } from '../csharp/xml-comments.ts';
import { idOfType, readXmlComments } from '../csharp/xml-comments.ts';
import { type MamlFile, readMaml } from '../maml/maml.ts';
import { type CommandHelp, hasProse } from '../model/command-help.ts';
import type { GivenHelp, Reading } from './given-help.ts';
import { mamlNamesOf, type OwnHelp } from './installed-help.ts';

export interface FoundHelp {
  /** The best first. */
  sources: CommandHelp[];
  /** The command whose help it borrows. */
  from?: string;
}

/** Help files call a command by its name without a prefix, and a script with or without its extension. */
export const namesOf = ({ name, ownName, definition }: RawCommand): string[] => [
  ...new Set([name, ownName, definition?.name ?? name, name.replace(/\.ps1$/i, '')].map(fold)),
];

/** Finds the help of one module's commands. */
export class HelpFinder {
  readonly #raw: RawModule;
  readonly #own: OwnHelp;
  readonly #given: GivenHelp;
  readonly #reading: Reading;
  readonly #comments = new Map<RawCommand, CommentHelp>();
  readonly #byName: Map<string, RawCommand>;
  readonly #maml = new Map<string, MamlFile>();
  readonly #xml = new Map<string, XmlComments>();
  /** The names of cmdlets, by the ids of their classes. */
  readonly #byClass: Map<string, string>;
  #givenMaml: MamlFile[] | undefined;

  constructor(raw: RawModule, own: OwnHelp, given: GivenHelp, reading: Reading) {
    this.#raw = raw;
    this.#own = own;
    this.#given = given;
    this.#reading = reading;
    this.#byName = new Map(raw.commands.flatMap((command) => namesOf(command).map((name) => [name, command] as const)));
    this.#byClass = new Map(raw.commands.map(({ classes, name }) => [`T:${idOfType(classes?.[0]?.[0] ?? '')}`, name]));
    const sources = raw.sources.map(openSource);
    for (const command of raw.commands) {
      const { definition, name } = command;
      const source = definition && sources[definition.source];
      if (source) this.#comments.set(command, readCommentHelp(name, definition, source, reading.warn));
    }
  }

  async find(command: RawCommand, visited = new Set<RawCommand>()): Promise<FoundHelp> {
    const { manifest } = this.#raw;
    const names = namesOf(command);
    const modules =
      command.kind === 'ExternalScript' ? [] : [manifest.name, ...manifest.nestedModules.map(({ name }) => name)];
    const given = await this.#givenHelp(names, modules);
    const comment = this.#comments.get(command);
    const inCode = comment ? [comment.help] : [];
    if (comment?.forwardTo !== undefined) {
      const forwarded = await this.#forwarded(comment.forwardTo || command.name, visited.add(command));
      return {
        sources: [...given, ...forwarded.sources, ...inCode],
        from: given.some(hasProse) ? undefined : forwarded.from,
      };
    }
    // As in PowerShell, a help comment hides the module's help file unless it names one.
    if (comment && !comment.externalFile && !comment.help.misplaced && hasProse(comment.help))
      return { sources: [...given, ...inCode] };
    const installed = await this.#firstIn(this.#own.mamlFiles(command, comment?.externalFile), names);
    const found = [...given, ...installed, ...inCode];
    // Where there is help for users, C# comments were written for the module's developers.
    return { sources: found.some(hasProse) ? found : [...found, ...(await this.#xmlComments(command))] };
  }

  async #xmlComments(command: RawCommand): Promise<CommandHelp[]> {
    const files = this.#own.commentFiles(command);
    if (files.length === 0) return [];
    const key = files.join('\n');
    let comments = this.#xml.get(key);
    if (!comments) {
      comments = new Map();
      for (const file of files) {
        const read =
          this.#xml.get(file) ??
          (await readXmlComments(file).catch((fault) => this.#reading.warn(unreadable(file, fault))));
        this.#xml.set(file, read ?? new Map());
        for (const [id, member] of read ?? []) comments.set(id, member);
      }
      this.#xml.set(key, comments);
    }
    const rename = (id: string): string | undefined => {
      const member = /^[PF]:.*\.(\w+)$/.exec(id)?.[1];
      return command.parameters.some(([name]) => name === member) ? `-${member}` : this.#byClass.get(id);
    };
    return [readCmdletComments(command, comments, rename)];
  }

  async #forwarded(target: string, visited: Set<RawCommand>): Promise<FoundHelp> {
    const cut = target.lastIndexOf('\\');
    const [module, written] = [target.slice(0, Math.max(cut, 0)), target.slice(cut + 1)];
    const name = this.#raw.aliases.find((alias) => sameName(alias.name, written))?.definition ?? written;
    const sibling = !module || sameName(module, this.#raw.manifest.name) ? this.#byName.get(fold(name)) : undefined;
    if (sibling && !visited.has(sibling)) {
      const found = await this.find(sibling, visited);
      return { sources: found.sources, from: found.from ?? sibling.name };
    }
    const given = this.#given.markdownHelp([name], module ? [module] : [], this.#reading);
    const files = [...this.#given.mamlFiles(module, new Set()).own, ...this.#own.mamlFilesOf(module, this.#raw.loaded)];
    return { sources: given ? [given] : await this.#firstIn(files, [fold(name)]), from: name };
  }

  async #givenHelp(names: string[], modules: string[]): Promise<CommandHelp[]> {
    this.#givenMaml ??= await this.#readGivenMaml();
    const maml = this.#givenMaml.flatMap(({ commands }) => names.flatMap((name) => commands.get(name) ?? []));
    const markdown = this.#given.markdownHelp(names, modules, this.#reading);
    return [...(markdown ? [markdown] : []), ...maml.slice(0, 1)];
  }

  async #readGivenMaml(): Promise<MamlFile[]> {
    const { commands, manifest } = this.#raw;
    const names = commands.flatMap((one) => mamlNamesOf(one, manifest, this.#comments.get(one)?.externalFile));
    const { own, others } = this.#given.mamlFiles(manifest.name, new Set(names));
    const files: MamlFile[] = [];
    for (const path of [...own, ...others]) {
      const isNamedForAnother = /-help\.xml$/i.test(path) && !own.includes(path);
      if (isNamedForAnother && own.length > 0) continue;
      const file = await this.#given.readMaml(path);
      const shared = [...file.commands.keys()].filter((name) => this.#byName.has(name)).length;
      // One command of the same name does not make another module's file this module's help.
      if (isNamedForAnother && shared * 2 < file.commands.size) continue;
      if (file.fault) this.#reading.warn(unreadable(path, file.fault));
      else files.push(file);
    }
    return files;
  }

  async #firstIn(paths: string[], names: string[]): Promise<CommandHelp[]> {
    const found: CommandHelp[] = [];
    for (const path of paths) {
      const file = this.#maml.get(path) ?? (await readMaml(path));
      this.#maml.set(path, file);
      if (file.fault) this.#reading.warn(unreadable(path, file.fault));
      else found.push(...names.flatMap((name) => file.commands.get(name) ?? []));
      if (found.some(hasProse)) break;
    }
    return found;
  }
}
