import { readFileSync } from 'node:fs';
import { indexEntries } from '../generator/cli/lookup/content-indexer.ts';
import { EntryStore } from '../generator/content/store/entry-store.ts';
import type { Search } from '../generator/core/query/hit.ts';
import { createSearch } from '../generator/core/query/ranking.ts';
import { unpackIndex } from '../generator/core/query/search-index.ts';

export interface Task {
  query: string;
  right: string[];
}

/** After a line of headings, each line has a query, a tab, and the right commands with spaces between. */
export const readTasks = (file: string): Task[] =>
  readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split('\t'))
    .map(([query = '', right = '']) => ({ query, right: right.split(' ') }));

export function searchOf(content: string): Search {
  const { index, tasks } = indexEntries(new EntryStore(content).entries(), {}, []);
  return createSearch(unpackIndex(index), tasks);
}

/** Whether a right command is among the first three. */
export const isSolved = (search: Search, { query, right }: Task): boolean =>
  search(query, 3).hits.some(({ page }) => page && right.includes(page.name));

// node bench/tasks.ts CONTENT TASKS.tsv…
if (import.meta.main) {
  const [content = 'content', ...files] = process.argv.slice(2);
  const search = searchOf(content);
  for (const file of files) {
    const tasks = readTasks(file);
    const solved = tasks.filter((task) => isSolved(search, task)).length;
    console.log(`${file}: ${solved} of ${tasks.length}, ${Math.round((100 * solved) / tasks.length)}%`);
  }
}
