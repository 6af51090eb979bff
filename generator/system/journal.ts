import { existsSync, mkdtempSync, renameSync, rmdirSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { AtlasError } from '../core/model/problems.ts';
import { byBestEffort, onFile, readPatiently } from './file-errors.ts';
import { makeFolder, statOf } from './file-tree.ts';
import { displayPath, isInside } from './paths.ts';

export const STAGING = '.cmdlet-atlas-staging';
const JOURNAL = '.journal';

/**
 * A change to a folder, written down before it starts. Every step is a rename that can be taken back, and that shows
 * on disk whether it was taken. So from any point the change can be finished, also by a later run, or undone.
 */
export interface Journal {
  /** These wait in the staging folder. */
  moves: string[];
  removals: string[];
  /** The folder, in the staging folder, for the files that make way. */
  aside: string;
}

interface Step {
  place: string;
  aside: string;
  /** Absent for a removal. */
  staged?: string;
}

function stepsOf(folder: string, { moves, removals, aside }: Journal): { leaving: Step[]; coming: Step[] } {
  const steps = [...removals, ...moves].map((path, index) => ({
    place: join(folder, path),
    aside: join(folder, STAGING, aside, String(index)),
    staged: index < removals.length ? undefined : join(folder, STAGING, path),
  }));
  return { leaving: steps.slice(0, removals.length), coming: steps.slice(removals.length) };
}

const parentsOf = (steps: Step[]): Set<string> => new Set(steps.map(({ place }) => dirname(place)));

function makeParents(steps: Step[]): void {
  for (const parent of parentsOf(steps)) onFile(parent, () => makeFolder(parent));
}

/** Removes `folder`, and those around it up to `last`, as far as they are empty. */
export function removeEmpty(folder: string, last: string): void {
  byBestEffort(() => {
    for (let current = folder; isInside(last, current); current = dirname(current)) rmdirSync(current);
  });
}

// A folder that is being changed holds its lock, so it is never empty itself.
function removeEmptyParents(folder: string, steps: Step[]): void {
  for (const parent of parentsOf(steps)) removeEmpty(parent, folder);
}

function setAside({ place, aside }: Step): void {
  if (statOf(place)?.isDirectory() === false && !existsSync(aside)) onFile(place, () => renameSync(place, aside));
}

export function writeJournal(folder: string, moves: string[], removals: string[]): Journal {
  const staging = join(folder, STAGING);
  // Later, a file that is not in the staging folder counts as moved.
  const lost = moves.find((path) => !existsSync(join(staging, path)));
  if (lost !== undefined) {
    throw new AtlasError(
      `Another program, perhaps a virus scanner, removed the new ${lost} of ${displayPath(folder)}. Look at its log, and try again.`,
    );
  }
  return onFile(folder, () => {
    makeFolder(staging);
    // A new name, as a file that an earlier run set aside may still be held.
    const journal = { moves, removals, aside: basename(mkdtempSync(join(staging, '.aside-'))) };
    writeFileSync(join(staging, `${JOURNAL}.new`), JSON.stringify(journal));
    renameSync(join(staging, `${JOURNAL}.new`), join(staging, JOURNAL));
    return journal;
  });
}

export function applyJournal(folder: string, journal: Journal): void {
  const { leaving, coming } = stepsOf(folder, journal);
  leaving.forEach(setAside);
  removeEmptyParents(folder, leaving);
  makeParents(coming);
  for (const step of coming) {
    const { place, staged = '' } = step;
    if (!existsSync(staged)) continue;
    setAside(step);
    onFile(place, () => renameSync(staged, place));
  }
}

export function undoJournal(folder: string, journal: Journal): void {
  const { leaving, coming } = stepsOf(folder, journal);
  const putBack = ({ place, aside }: Step): void => {
    if (existsSync(aside)) onFile(place, () => renameSync(aside, place));
  };
  for (const step of coming) {
    const { place, staged = '' } = step;
    if (!existsSync(staged) && statOf(place)?.isFile()) onFile(place, () => renameSync(place, staged));
    putBack(step);
  }
  removeEmptyParents(folder, coming);
  makeParents(leaving);
  leaving.forEach(putBack);
}

/** Forgets a change that was made or undone, and all that was staged. */
export function clearStaging(folder: string): void {
  const file = join(folder, STAGING, JOURNAL);
  // The journal goes first: with only some of its files, it would make a change that is neither old nor new.
  if (existsSync(file)) onFile(file, () => unlinkSync(file));
  byBestEffort(() => rmSync(join(folder, STAGING), { recursive: true, force: true, maxRetries: 3 }));
}

function findJournal(folder: string): Journal | undefined {
  const file = join(folder, STAGING, JOURNAL);
  if (!existsSync(file)) return undefined;
  const text = readPatiently(file).toString();
  const within = (path: string): boolean => !path.split(/[\\/]/).includes('..');
  try {
    const { moves, removals, aside = '.aside' }: Journal = JSON.parse(text);
    return { moves: moves.filter(within), removals: removals.filter(within), aside: basename(aside) };
  } catch {
    // A power cut can leave it empty.
    return undefined;
  }
}

/** Finishes the change of a run that was killed halfway. */
export function recover(folder: string): void {
  const journal = findJournal(folder);
  if (journal) {
    onFile(folder, () => makeFolder(join(folder, STAGING, journal.aside)));
    applyJournal(folder, journal);
  }
  clearStaging(folder);
}
