import { basename, dirname } from 'node:path';
import { fold, sameName } from '../../../core/model/names.ts';
import { isCulture } from '../../files/cultures.ts';
import type { IndexedFile } from './help-path-index.ts';

const GENERAL_FOLDER = /^(abouts?|topics?|docs?|help|concepts?|guides?|markdown)$/i;

const hasFolderNamed = ({ folders }: IndexedFile, module: string): boolean =>
  [dirname(folders[0] as string), ...folders].some((folder) => sameName(basename(folder), module));

/** Finds the module of a topic. A topic's file seldom names its module, so the files around it decide. */
export class TopicOwners {
  /** For each folder, the modules that have Markdown below it, and whether each module has a subfolder of its name. */
  readonly #modulesBelow = new Map<string, Map<string, boolean>>();

  constructor(files: IndexedFile[]) {
    for (const file of files) {
      if (!file.module || file.kind === 'topic') continue;
      for (const [depth, folder] of file.folders.entries()) {
        const modules = this.#modulesBelow.get(folder) ?? new Map<string, boolean>();
        const hasOwnFolder = file.folders.slice(depth + 1).some((inner) => sameName(basename(inner), file.module));
        this.#modulesBelow.set(folder, modules.set(file.module, hasOwnFolder));
      }
    }
  }

  /** The module that the files around a topic name, if they do. */
  ownerOf(topic: IndexedFile): string | undefined {
    if (topic.module) return topic.module;
    const nearestModules =
      topic.folders.map((folder) => this.#modulesBelow.get(folder)).findLast(Boolean) ?? new Map<string, boolean>();
    const names = [...nearestModules.keys()];
    const named = names.find((name) => hasFolderNamed(topic, name)) ?? names.find((name) => isNamedFor(topic, name));
    return named ?? names.find((name) => !nearestModules.get(name) || isInGeneralFolder(topic));
  }

  /**
   * A topic without an owner, in a general folder such as `docs`, goes to every module for which `takesUnowned` is set.
   */
  belongsTo(topic: IndexedFile, module: string, takesUnowned: boolean): boolean {
    const owner = this.ownerOf(topic);
    if (owner) return sameName(owner, module);
    return hasFolderNamed(topic, module) || isNamedFor(topic, module) || (takesUnowned && isInGeneralFolder(topic));
  }
}

const isNamedFor = ({ name }: IndexedFile, module: string): boolean => `${name}_`.startsWith(`about_${fold(module)}_`);

const isInGeneralFolder = ({ folders }: IndexedFile): boolean =>
  folders.slice(1).every((folder) => GENERAL_FOLDER.test(basename(folder)) || isCulture(basename(folder)));
