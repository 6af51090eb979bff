import type { DocumentedModule } from '../model/documented-module.ts';
import type { SiteFile } from '../model/site-file.ts';

/** All that search needs of one module, as plain JSON. It is made in a thread, and cached until the module changes. */
export interface SearchDigest {
  names: string[];
}

export interface SearchableModule {
  name: string;
  pages: number;
  /** Changes whenever the digest would. */
  key: string;
  /** Resolves when the module's pages are done; modules finish roughly in order. Not worth keeping once used. */
  digest(): Promise<SearchDigest>;
}

export interface SearchOutput {
  /** Keeps the files of the last build if they were made under this `id` and `key`; else calls `produce`. */
  unit(id: string, key: string, produce: () => Promise<SiteFile[]>): Promise<void>;
}

export function digestForSearch({ commands }: DocumentedModule): SearchDigest {
  return { names: commands.map(({ entry }) => entry.name) };
}

/** Writes everything under `search/`. It runs while the pages are rendered. */
export async function writeSearchData(_modules: SearchableModule[], _output: SearchOutput): Promise<void> {}
