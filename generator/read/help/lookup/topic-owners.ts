import { basename, dirname } from 'node:path';
import { fold, sameName } from '../../../core/model/names.ts';
import { isCulture } from '../../files/cultures.ts';
import type { IndexedFile } from './help-path-index.ts';

const GENERAL_FOLDER = /^(abouts?|topics?|docs?|help|concepts?|guides?|markdown)$/i;

const hasFolderNamed = ({ folders }: IndexedFile, module: string): boolean =>
  [dirname(folders[0] as string), ...folders].some((folder) => sameName(basename(folder), module));

/** A topic's file seldom says which module it belongs to, so its place among the other files must tell. */
export class TopicOwners {
  /** For each folder, the modules that have Markdown below it, and whether they keep it in a folder of their name. */
  readonly #modulesBelow = new Map<string, Map<string, boolean>>();

  constructor(files: IndexedFile[]) {
    for (const file of files) {
      if (!file.module || file.kind === 'topic') continue;
      for (const [depth, folder] of file.folders.entries()) {
        const modules = this.#modulesBelow.get(folder) ?? new Map<string, boolean>();
        const isApart = file.folders.slice(depth + 1).some((inner) => sameName(basename(inner), file.module));
        this.#modulesBelow.set(folder, modules.set(file.module, isApart));
      }
    }
  }

  /** The module that the files around a topic name, if they do. */
  ownerOf(topic: IndexedFile): string | undefined {
    if (topic.module) return topic.module;
    const near =
      topic.folders.map((folder) => this.#modulesBelow.get(folder)).findLast(Boolean) ?? new Map<string, boolean>();
    const names = [...near.keys()];
    const named = names.find((name) => hasFolderNamed(topic, name)) ?? names.find((name) => isNamedFor(topic, name));
    return named ?? names.find((name) => !near.get(name) || isInGeneralFolder(topic));
  }

  /** A topic that nothing ties to a module goes to every module that `takesStrays`. */
  belongsTo(topic: IndexedFile, module: string, takesStrays: boolean): boolean {
    const owner = this.ownerOf(topic);
    if (owner) return sameName(owner, module);
    return hasFolderNamed(topic, module) || isNamedFor(topic, module) || (takesStrays && isInGeneralFolder(topic));
  }
}

const isNamedFor = ({ name }: IndexedFile, module: string): boolean => `${name}_`.startsWith(`about_${fold(module)}_`);

const isInGeneralFolder = ({ folders }: IndexedFile): boolean =>
  folders.slice(1).every((folder) => GENERAL_FOLDER.test(basename(folder)) || isCulture(basename(folder)));
