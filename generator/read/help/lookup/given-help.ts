import { basename } from 'node:path';
import type { CommandGroup } from '../../../core/model/groups.ts';
import { fold, sameName } from '../../../core/model/names.ts';
import type { Warn } from '../../../core/model/problems.ts';
import { headingSlugs } from '../../../core/prose/markdown.ts';
import { displayPath } from '../../../system/paths.ts';
import { orWarn, readHelpText } from '../../files/help-file.ts';
import { Attachments } from '../../markdown/attachments.ts';
import type { MarkdownFile } from '../../markdown/document.ts';
import { MarkdownDocument, type Readdress, splitFrontMatter } from '../../markdown/document.ts';
import { createReaddress, onlineAddressOf } from '../../markdown/links.ts';
import { normaliseMarkdown } from '../../markdown/normalise-markdown.ts';
import { type MamlFile, readMaml } from '../maml/maml.ts';
import { fenceExamples } from '../markdown/example-fences.ts';
import { readMarkdownHelp, readModulePage } from '../markdown/markdown-help.ts';
import { groupsOfModulePage } from '../markdown/module-groups.ts';
import type { CommandHelp } from '../model/command-help.ts';
import { readTopic, TOPIC_FILE } from '../topics/topics.ts';
import { type IndexedFile, indexHelpPaths } from './help-path-index.ts';
import { TopicOwners } from './topic-owners.ts';

/** The reading of one module's help. */
export interface Reading {
  warn: Warn;
  attachments: Attachments;
  /** Whether the module has a command of this folded name. */
  hasCommand(name: string): boolean;
}

function openMarkdown(
  path: string,
  attachments: Attachments,
  readdress: (fields: Map<string, string>) => Readdress,
): MarkdownFile {
  const { fields, body } = splitFrontMatter(readHelpText(path));
  const text = normaliseMarkdown(TOPIC_FILE.test(basename(path)) ? body : fenceExamples(body), path, attachments);
  return { fields, document: new MarkdownDocument(text, readdress(fields)) };
}

/** The help in the folders of `--help-path`. */
export class GivenHelp {
  readonly #byKind: Map<string, IndexedFile[]>;
  readonly #byName: Map<string, IndexedFile[]>;
  readonly #byTitle: Map<string, IndexedFile[]>;
  readonly #owners: TopicOwners;
  readonly #maml = new Map<string, Promise<MamlFile>>();
  readonly #slugs = new Map<IndexedFile, Set<string>>();

  constructor(roots: string[], culture: string) {
    const files = indexHelpPaths(roots, culture);
    this.#byKind = Map.groupBy(files, ({ kind }) => kind);
    this.#byName = Map.groupBy(files, ({ kind, name }) => `${kind} ${name}`);
    this.#byTitle = Map.groupBy(files, ({ title = '' }) => fold(title));
    this.#owners = new TopicOwners(files);
  }

  /** Any Markdown file of help, also one from a module's own folder. */
  open(path: string, attachments: Attachments): MarkdownFile {
    return openMarkdown(path, attachments, (fields) =>
      createReaddress(fields, (topic, slug) => this.#moduleWithHeading(topic, slug)),
    );
  }

  /** From the best file for one of a command's names. With no `modules`, any module's file will do. */
  markdownHelp(
    names: string[],
    modules: string[],
    { warn, attachments, hasCommand }: Reading,
  ): CommandHelp | undefined {
    // A file that was copied from another often keeps the old title, so its name comes first.
    const titled = names.flatMap((name) => this.#byTitle.get(fold(name)) ?? []).filter(({ name }) => !hasCommand(name));
    const files = [...names.flatMap((name) => this.#named('command', name)), ...titled];
    const isOwn = ({ module }: IndexedFile): boolean => modules.some((one) => sameName(one, module));
    const fitting = files.filter((file) => isOwn(file) || !file.module || modules.length === 0);
    for (const { path, title } of fitting.sort((a, b) => a.rank - b.rank || Number(isOwn(b)) - Number(isOwn(a)))) {
      const help = orWarn(path, warn, () => {
        const { fields, document } = this.open(path, attachments);
        return { ...readMarkdownHelp(document), online: onlineAddressOf(fields) };
      });
      if (help && title?.includes('-') && !names.some((name) => sameName(name, title))) {
        attachments.notices.add(
          `${displayPath(path)} is headed ${title}, and is taken for the command that the file is named after.`,
        );
      }
      if (help) return help;
    }
    return undefined;
  }

  /** The MAML files that are named for a module, or lie in a folder that is; and all the others. */
  mamlFiles(module: string, fileNames: Set<string>): { own: string[]; others: string[] } {
    const all = this.#byKind.get('maml') ?? [];
    const isOwn = ({ name, folders }: IndexedFile): boolean =>
      fileNames.has(name) ||
      (name.endsWith('help.xml') && folders.some((folder) => sameName(basename(folder), module)));
    const paths = (files: IndexedFile[]): string[] => files.map(({ path }) => path);
    return { own: paths(all.filter(isOwn)), others: paths(all.filter((file) => !isOwn(file))) };
  }

  /** Any module may ask for a file, and it is read once. */
  readMaml(path: string): Promise<MamlFile> {
    const read = this.#maml.get(path) ?? readMaml(path);
    this.#maml.set(path, read);
    return read;
  }

  /** Markdown. */
  moduleDescription(module: string, { warn, attachments }: Reading): string {
    const [file] = this.#named('module', module);
    return (file && orWarn(file.path, warn, () => readModulePage(this.open(file.path, attachments).document))) ?? '';
  }

  /** Its description warns if the page cannot be read. */
  moduleGroups(module: string, commands: { name: string }[], { attachments }: Reading): CommandGroup[] | undefined {
    const [file] = this.#named('module', module);
    return (
      file &&
      orWarn(
        file.path,
        () => {},
        () => groupsOfModulePage(this.open(file.path, attachments).document.nodes, commands),
      )
    );
  }

  /** The best culture first. */
  topicFiles(module: string, takesStrays: boolean): string[] {
    const topics = (this.#byKind.get('topic') ?? []).filter((file) =>
      this.#owners.belongsTo(file, module, takesStrays),
    );
    return markdownFirst(topics).map(({ path }) => path);
  }

  #named(kind: IndexedFile['kind'], name: string): IndexedFile[] {
    return this.#byName.get(`${kind} ${fold(name)}`) ?? [];
  }

  #moduleWithHeading(topic: string, slug: string): string | undefined {
    const [file] = markdownFirst(this.#named('topic', topic));
    if (!file) return undefined;
    let slugs = this.#slugs.get(file);
    if (!slugs) {
      // Its own module warns if it cannot be read.
      const read = orWarn(
        file.path,
        () => {},
        () =>
          readTopic(file.path, (path) => openMarkdown(path, new Attachments(file.folders), () => (address) => address)),
      );
      slugs = headingSlugs(read?.helpFormat === 'markdown' ? read.body : '');
      this.#slugs.set(file, slugs);
    }
    return slugs.has(slug) ? this.#owners.ownerOf(file) : undefined;
  }
}

// Where a topic is there in both forms, the text was made from the Markdown.
const markdownFirst = (files: IndexedFile[]): IndexedFile[] =>
  files.toSorted((a, b) => a.rank - b.rank || Number(/\.txt$/i.test(a.path)) - Number(/\.txt$/i.test(b.path)));
