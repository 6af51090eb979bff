import type { CommandEntry, ModuleEntry, TopicEntry } from '../../core/model/entry.ts';
import { fold } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { isInside } from '../../system/paths.ts';
import { FileFinder } from '../files/file-finder.ts';
import { readOrWarn } from '../files/text-file.ts';
import { Attachments } from '../markdown/attachments.ts';
import type { RawModule } from '../pwsh/raw-facts.ts';
import { applyHelp } from './apply-help.ts';
import { HelpFinder, helpNamesOf } from './lookup/help-finder.ts';
import type { ModuleHelpContext } from './lookup/help-path-files.ts';
import { HelpPathFiles } from './lookup/help-path-files.ts';
import { InstalledHelp } from './lookup/installed-help.ts';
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
  /** The pictures and included files of the module's Markdown. */
  attachments?: Attachments;
}

/** Adds prose to entries that so far hold only what the code says. */
export type AddHelp = (raw: RawModule, entries: ModuleEntries, warn: Warn) => Promise<ModuleEntries>;

/** Where a topic has several files, the first file that can be read and has text is used. */
function readTopics(
  files: string[],
  module: string,
  helpPathFiles: HelpPathFiles,
  { warn, attachments }: ModuleHelpContext,
): TopicEntry[] {
  const topics = new Map<string, TopicEntry>();
  for (const file of files) {
    const key = fold(topicNameOf(file));
    if (topics.has(key)) continue;
    const topic = readOrWarn(file, warn, () => readTopic(file, (path) => helpPathFiles.open(path, attachments)));
    if (topic?.synopsis || topic?.body) topics.set(key, { kind: 'topic', module, ...topic });
  }
  return [...topics.values()];
}

export function createHelpReader(settings: HelpSettings): AddHelp {
  const helpPathFiles = new HelpPathFiles(settings.helpPaths, settings.culture);
  const folders = new FileFinder(settings.culture);

  return async (raw, { module, commands }, reportWarning) => {
    // Many commands may read the same bad file, so warnings are collected and each is reported once.
    const warnings = new Set<string>();
    const warn = (message: string): void => void warnings.add(message);
    const attachments = new Attachments([...settings.helpPaths, raw.manifest.base]);
    const names = new Set(raw.commands.flatMap(helpNamesOf));
    const context = { warn, attachments, hasCommand: (name: string) => names.has(name) };
    const installed = new InstalledHelp(raw.manifest, settings, folders);
    const finder = new HelpFinder(raw, installed, helpPathFiles, context);
    for (const [index, command] of raw.commands.entries()) {
      const { sources, from } = await finder.find(command);
      const entry = commands[index];
      if (!entry) continue;
      entry.helpFrom = from;
      applyHelp(entry, sources);
    }
    const { name, base } = raw.manifest;
    const shipsWithPowerShell = base !== '' && isInside(settings.powerShellHome, base);
    const topics = readTopics(
      [...helpPathFiles.topicFiles(name, !shipsWithPowerShell), ...installed.topicFiles()],
      module.name,
      helpPathFiles,
      context,
    );
    const body = helpPathFiles.moduleDescription(name, context);
    module.groups = helpPathFiles.moduleGroups(name, commands, context);
    for (const message of warnings) reportWarning(message);
    return { module: body ? { ...module, body, helpFormat: 'markdown' } : module, commands, topics, attachments };
  };
}
