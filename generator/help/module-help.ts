import type { CommandEntry, ModuleEntry, TopicEntry } from '../model/entry.ts';
import type { Warn } from '../model/problems.ts';
import type { RawModule } from '../pwsh/raw-facts.ts';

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
}

/** The help of one snapshot. */
export interface HelpLibrary {
  /** Adds prose to entries that so far hold only what the code says. */
  addHelp(raw: RawModule, entries: ModuleEntries, warn: Warn): Promise<ModuleEntries>;
  /** The files and folders outside a module's own in which its help may be, whether they exist or not. */
  placesOf(module: string): string[];
}

/** `warn` takes what concerns no single module. */
export async function openHelpLibrary(settings: HelpSettings, _warn: Warn): Promise<HelpLibrary> {
  return { addHelp: async (_raw, entries) => entries, placesOf: () => settings.helpPaths };
}
