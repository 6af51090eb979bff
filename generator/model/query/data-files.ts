import type { PackedIndex } from './search-index.ts';

// A page opened from a folder may not fetch, so each file of search data is a script that hands its text to this.
export const DATA_RECEIVER = 'atlasSearchData';

export const SEARCH_FILES = { index: 'index', pagefind: 'pagefind' } as const;

export const dataPath = (name: string): string => `search/${name}.js`;

export interface SearchData extends PackedIndex {
  /** How many Pagefind indexes there are: `text/0/`, `text/1/` and so on. */
  textIndexes: number;
}
