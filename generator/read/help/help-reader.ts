import type { CommandEntry, ModuleEntry, TopicEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { isInside } from '../../system/paths.ts';
import { orWarn } from '../files/help-file.ts';
import { HelpFolders } from '../files/help-folders.ts';
import { Attachments } from '../markdown/attachments.ts';
import type { RawModule } from '../pwsh/raw-facts.ts';
import { applyHelp } from './apply-help.ts';
import type { Reading } from './lookup/given-help.ts';
import { GivenHelp } from './lookup/given-help.ts';
import { HelpFinder, namesOf } from './lookup/help-finder.ts';
import { OwnHelp } from './lookup/installed-help.ts';
import { readTopic, topicNameOf } from './topics/topics.ts';

export interface HelpSettings {
  /** Absolute folders from `--help-path`. */
  helpPaths: string[];
  culture: string;
  userHelpFolder: string;
  powerShellHome: string;
}

export interface ModuleEntries {
  module: ModuleEntry;
  /** One for each of the raw module's commands, in the same order. */
  commands: CommandEntry[];
  topics: TopicEntry[];
  /** What its Markdown shows and includes. */
  attachments?: Attachments;
}

/** Adds prose to entries that so far hold only what the code says. */
export type AddHelp = (raw: RawModule, entries: ModuleEntries, warn: Warn) => Promise<ModuleEntries>;

/** Of the files of one topic, the first that can be read is taken. */
function readTopics(files: string[], module: string, given: GivenHelp, { warn, attachments }: Reading): TopicEntry[] {
  const topics = new Map<string, TopicEntry>();
  for (const file of files) {
    const key = fold(topicNameOf(file));
    const topic = topics.has(key)
      ? undefined
      : orWarn(file, warn, () => readTopic(file, (path) => given.open(path, attachments)));
    if (topic?.synopsis || topic?.body) topics.set(key, { kind: 'topic', module, ...topic });
  }
  return [...topics.values()];
}

export function createHelpReader(settings: HelpSettings): AddHelp {
  const given = new GivenHelp(settings.helpPaths, settings.culture);
  const folders = new HelpFolders(settings.culture);

  return async (raw, { module, commands }, warnOften) => {
    // Many commands may look into one bad file.
    const warnings = new Set<string>();
    const warn = (message: string): void => void warnings.add(message);
    const attachments = new Attachments([...settings.helpPaths, raw.manifest.base]);
    const names = new Set(raw.commands.flatMap(namesOf));
    const reading = { warn, attachments, hasCommand: (name: string) => names.has(name) };
    const own = new OwnHelp(raw.manifest, settings, folders);
    const finder = new HelpFinder(raw, own, given, reading);
    for (const [index, command] of raw.commands.entries()) {
      const { sources, from } = await finder.find(command);
      const entry = commands[index];
      if (entry) applyHelp(Object.assign(entry, { helpFrom: from }), sources);
    }
    const { name, base } = raw.manifest;
    const isShipped = base !== '' && isInside(settings.powerShellHome, base);
    const topics = readTopics(
      [...given.topicFiles(name, !isShipped), ...own.topicFiles()],
      module.name,
      given,
      reading,
    );
    const body = given.moduleDescription(name, reading);
    module.groups = given.moduleGroups(name, commands, reading);
    for (const message of warnings) warnOften(message);
    return { module: body ? { ...module, body, helpFormat: 'markdown' } : module, commands, topics, attachments };
  };
}
