import type { CommandEntry, Entry, ModuleEntry, TopicEntry } from './entry.ts';
import { byName, compareNames, fold } from './names.ts';
import type { Snapshot } from './snapshot.ts';
import { createSlugAllotter, pageUrl } from './urls.ts';

interface Placeable {
  kind: string;
  name: string;
  module?: string;
}

export interface ModuleLayout<Item> {
  name: string;
  /** The module's own entry. */
  self: Item | undefined;
  pages: { slug: string; url: string; item: Item }[];
}

/** Groups entries, or their summaries, by module and gives each its URL. Equal names keep the order they came in. Guides are in no module. */
export function arrange<Item extends Placeable>(items: Item[]): ModuleLayout<Item>[] {
  const moduleOf = (item: Item): string => item.module ?? item.name;
  return [
    ...Map.groupBy(
      items.filter(({ kind }) => kind !== 'guide'),
      (item) => fold(moduleOf(item)),
    ).values(),
  ]
    .map((members) => {
      const self = members.find(({ kind }) => kind === 'module');
      const name = moduleOf(self ?? (members[0] as Item));
      const allot = createSlugAllotter();
      const pages = members
        .filter(({ kind }) => kind !== 'module')
        .sort((a, b) => byName(a, b) || compareNames(a.kind, b.kind))
        .map((item) => {
          const slug = allot(item.name);
          return { slug, url: pageUrl(name, slug), item };
        });
      return { name, self, pages };
    })
    .sort(byName);
}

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

/** The module that an entry is, or is in. */
export const moduleOfEntry = (entry: Entry | undefined): string | undefined =>
  entry?.kind === 'module' ? entry.name : entry?.kind === 'guide' ? undefined : entry?.module;
