import type { CommandEntry, ModuleEntry, TopicEntry } from './entry.ts';

export interface Page<PageEntry> {
  url: string;
  entry: PageEntry;
}

/** One module of a content folder, whole, with its pages in order of name. */
export interface DocumentedModule {
  entry: ModuleEntry;
  commands: Page<CommandEntry>[];
  topics: Page<TopicEntry>[];
}
