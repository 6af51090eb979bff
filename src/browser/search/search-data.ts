import type { Search } from '../../../generator/core/query/hit.ts';
import type { createPipeGrader } from '../../../generator/core/query/piped-rows.ts';
import type { createSearch } from '../../../generator/core/query/ranking.ts';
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

const received = new WeakMap<object, unknown>();
Object.assign(window, { [DATA_RECEIVER]: (value: unknown) => received.set(document.currentScript as object, value) });

/**
 * Loads a file under search/ through a script tag, because `fetch` does not work on a page that is opened from a
 * folder.
 */
export function loadData<Value = string>(name: string): Promise<Value> {
  return new Promise((resolve, reject) => {
    const script = create('script', { src: (SEARCH_PROGRAMS.includes(name) ? SHARED : ROOT) + dataPath(name) });
    script.onload = script.onerror = () => {
      script.remove();
      if (received.has(script)) resolve(received.get(script) as Value);
      else reject(new Error(LOAD_FAILED));
    };
    document.head.append(script);
  });
}

/** Loads once. After a failure, which gives `undefined`, the next call tries again. */
function once<Value>(load: () => Promise<Value | undefined>): () => Promise<Value | undefined> {
  let loading: Promise<Value | undefined> | undefined;
  return async () => {
    loading ??= load().catch(() => undefined);
    const value = await loading;
    if (!value) loading = undefined;
    return value;
  };
}

interface LoadedIndex {
  index: SearchIndex;
  textIndexes: number;
}

export const loadIndex = once(async (): Promise<LoadedIndex> => {
  const data: SearchData = JSON.parse(await loadData(SEARCH_FILES.index));
  return { index: unpackIndex(data), textIndexes: data.textIndexes };
});

export const loadSearch = once(async (): Promise<(LoadedIndex & { search: Search }) | undefined> => {
  const [loaded, tasks, createRanking] = await Promise.all([
    loadIndex(),
    loadData(SEARCH_FILES.tasks).then(JSON.parse),
    loadData<typeof createSearch>(SEARCH_FILES.ranking),
  ]);
  return loaded && { ...loaded, search: createRanking(loaded.index, tasks) };
});

/** Loads the pipeline binder into the index, for the filters `accepts:` and `from:`. */
export const loadBinder = once(async (): Promise<true | undefined> => {
  const [loaded, data, createGrader] = await Promise.all([
    loadIndex(),
    loadData(SEARCH_FILES.pipes).then(JSON.parse),
    loadData<typeof createPipeGrader>(SEARCH_FILES.binder),
  ]);
  if (loaded) loaded.index.gradePiped = createGrader(loaded.index, data);
  return loaded && true;
});
