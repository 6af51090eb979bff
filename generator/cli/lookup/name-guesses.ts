import { verbNounIn } from '../../core/query/absence.ts';
import { createSearch } from '../../core/query/ranking.ts';
import { cachedIndexes } from './cached-index.ts';
import type { OpenSnapshot } from './open-snapshot.ts';

const MOST_GUESSES = 3;

/** The commands that search ranks first for a Verb-Noun that the snapshot lacks. */
export async function guessCommands(opened: OpenSnapshot, name: string): Promise<string[]> {
  if (verbNounIn(name) !== name) return [];
  const { index, tasks } = await cachedIndexes(opened);
  const { hits } = createSearch(index, tasks)(name, MOST_GUESSES);
  return hits.flatMap(({ kind, title }) => (kind === 'command' ? title : []));
}
