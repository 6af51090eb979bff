import { posix } from 'node:path';
import { fold, isCommandLike } from '../../core/model/names.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { moduleFolder, slugOf } from '../../core/model/urls.ts';
import { stemOf } from './guide-files.ts';

const SECTION = /^ {0,3}##[ \t]+(synopsis|syntax|parameters)[ \t]*$/gim;

/** What a Markdown file is, if it is no guide. `module` is empty if the snapshot has no page for it. */
export interface HelpFile {
  kind: 'command' | 'topic' | 'module';
  name: string;
  module: string;
}

/** The commands, topics and modules of a snapshot, known from the names of its files alone. */
export class ReferencePages {
  readonly #owners = new Map<string, string>();
  readonly #modules = new Map<string, string>();

  /** They are those of one shard, so a name that is not among them may still have a page. */
  readonly arePartial: boolean;

  constructor(modules: Pick<ModuleOutcome, 'name' | 'files'>[], arePartial = false) {
    this.arePartial = arePartial;
    for (const { name, files } of modules.toReversed()) {
      const own = files.filter((file) => posix.dirname(file) === moduleFolder(name));
      if (own.length > 0) this.#modules.set(fold(name), name);
      for (const file of own) if (!file.endsWith('/index.md')) this.#owners.set(posix.basename(file, '.md'), name);
    }
  }

  /** The module that has a command or topic of this name. */
  moduleOf(name: string): string | undefined {
    return this.#owners.get(slugOf(name));
  }

  identify(file: string, fields: Map<string, string>, body: string): HelpFile | undefined {
    const stem = stemOf(file).replace(/\.help$/i, '');
    const title = /^#[ \t]+(\S+)[ \t]*$/m.exec(body.slice(0, 2000))?.[1]?.replace(/[\\`]/g, '') ?? '';
    const name = [stem, title].find((one) => this.moduleOf(one)) ?? stem;
    const module = this.moduleOf(name) ?? '';
    // Without its page, a topic is better published as a guide than lost.
    if (/^about_/i.test(stem)) return module ? { kind: 'topic', name, module } : undefined;
    const stated = fields.get('module name');
    const isModulePage =
      fields.has('module guid') || fields.get('document type') === 'module' || (stated && fold(stated) === fold(stem));
    if (isModulePage)
      return { kind: 'module', name: stated ?? stem, module: this.#modules.get(fold(stated ?? stem)) ?? '' };
    const sections = new Set(Array.from(body.matchAll(SECTION), ([, word = '']) => fold(word))).size;
    const isHelp = fields.has('external help file') || sections >= (module ? 1 : isCommandLike(stem) ? 2 : 4);
    return isHelp ? { kind: 'command', name, module } : undefined;
  }
}
