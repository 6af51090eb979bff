import type { CommandEntry, ModuleEntry, TopicEntry } from './entry.ts';
import type { Snapshot } from './snapshot.ts';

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

export interface Content {
  snapshot: Snapshot;
  /** In order of name. A module that failed has an outcome in `snapshot`, and nothing here. */
  modules: DocumentedModule[];
}
