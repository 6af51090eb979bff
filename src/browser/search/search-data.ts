import { createNameSearch, type NameSearch } from '../../../generator/core/query/name-search.ts';
import {
  DATA_RECEIVER,
  dataPath,
  SEARCH_FILES,
  SEARCH_PROGRAMS,
  type SearchData,
  type SearchIndex,
  unpackIndex,
} from '../../../generator/core/query/search-index.ts';
import { create, ROOT, SHARED } from '../elements.ts';

export const LOAD_FAILED =
  'The search data did not load. Reload the page; if that does not help, build the site again.';

const received = new WeakMap<object, string>();
Object.assign(window, { [DATA_RECEIVER]: (text: string) => received.set(document.currentScript as object, text) });

/** The text of a file under search/, by a script tag: the one way that also works from a folder. */
export function loadData(name: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const script = create('script', { src: (SEARCH_PROGRAMS.includes(name) ? SHARED : ROOT) + dataPath(name) });
    script.onload = script.onerror = () => {
      const text = received.get(script);
      script.remove();
      if (text === undefined) reject(new Error(LOAD_FAILED));
      else resolve(text);
    };
    document.head.append(script);
  });
}

export interface Loaded {
  index: SearchIndex;
  searchNames: NameSearch;
  textIndexes: number;
}

let loading: Promise<Loaded | undefined> | undefined;

/** Loads the index once. After a failure, which gives `undefined`, the next call tries again. */
export function loadIndex(): Promise<Loaded | undefined> {
  loading ??= loadData(SEARCH_FILES.index)
    .then((json) => {
      const data: SearchData = JSON.parse(json);
      const index = unpackIndex(data);
      return { index, searchNames: createNameSearch(index), textIndexes: data.textIndexes };
    })
    .catch(() => (loading = undefined));
  return loading;
}
