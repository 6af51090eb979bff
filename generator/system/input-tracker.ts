import { dirname, join, sep } from 'node:path';
import { InputRecord, listInput, listingOf, recordInto, stateOf, statOf, unrecorded } from './inputs.ts';
import { foldersAbove, realPath } from './paths.ts';

// What a run prints may reach a log a moment after the run has ended.
const LATE_WRITE_MS = 250;
// How many runs in a row may follow from nothing but changes during the run before.
const MAX_REPEATS = 3;

/**
 * The inputs of the last run of `--watch`, and whether they have changed.
 *
 * A module may write into its own folder as it loads, and such a write looks like a save during the run. So a change
 * during a run leads to another run only a few times in a row.
 */
export class InputTracker {
  #record = new InputRecord();
  #ignored: string[] = [];
  #startedAt = 0;
  #endedAt = 0;
  #repeats = 0;
  #isRepeatDue = false;
  /** The files that changed during each of the last two runs. They are taken for the output of a module. */
  #logs = new Set<string>();
  #changedInLastRun = new Set<string>();

  /** Runs `work`. Its inputs replace those of the run before, also if it fails. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    const changedInRun = new Set(this.#changes().during);
    this.#logs = changedInRun.intersection(this.#changedInLastRun.union(this.#logs));
    this.#changedInLastRun = changedInRun;
    this.#repeats = this.#isRepeatDue ? this.#repeats + 1 : 0;
    this.#isRepeatDue = false;
    const record = new InputRecord();
    const startedAt = Date.now();
    try {
      return await recordInto(record, work);
    } finally {
      this.#record = record;
      this.#startedAt = startedAt;
      this.#endedAt = Date.now();
    }
  }

  /** Names the folders that runs write. Nothing in them is an input. */
  ignore(folders: string[]): void {
    this.#ignored = folders.map(realPath);
  }

  /** The existing folders in which a change to an input would show. Their subfolders need not be watched. */
  folders(): string[] {
    const { states, listings, read } = this.#record;
    // A file that is a link changes in the folder of its target.
    const paths = [...states.keys(), ...listings.keys(), ...[...read].map(realPath)];
    const parents = paths.filter((path) => !this.#isIgnored(path)).map((path) => dirname(path));
    const wanted = new Set([...parents, ...[...listings.keys()].filter((folder) => !this.#isIgnored(folder))]);
    const isFolder = (path: string): boolean => statOf(path)?.isDirectory() === true;
    return unrecorded(() => [
      ...new Set([...wanted].flatMap((folder) => [folder, ...foldersAbove(folder)].find(isFolder) ?? [])),
    ]);
  }

  /** Whether another run is needed. */
  hasChanged(): boolean {
    const { certain, during } = this.#changes();
    // An author may go on saving a script while it is imported, so a file that was read is never taken for a log.
    const mayBeEdit = (path: string): boolean => this.#record.read.has(path) || !this.#logs.has(path);
    this.#isRepeatDue = certain.length === 0 && this.#repeats < MAX_REPEATS && during.some(mayBeEdit);
    return certain.length > 0 || this.#isRepeatDue;
  }

  #isIgnored(path: string): boolean {
    return this.#ignored.some((folder) => path === folder || path.startsWith(folder + sep));
  }

  /** The paths that differ from the record or changed during the run, by whether the run may have been the cause. */
  #changes(): { certain: string[]; during: string[] } {
    const { states, listings, read } = this.#record;
    const certain: string[] = [];
    const during: string[] = [];
    const addChange = (path: string): void => {
      // The time at which a file was removed is the time of its folder.
      const changedAt = (statOf(path) ?? statOf(dirname(path)))?.ctimeMs ?? Number.POSITIVE_INFINITY;
      const mayBeLog = Boolean(states.get(path)) && !read.has(path);
      const lastOwnWrite = this.#endedAt + (mayBeLog ? LATE_WRITE_MS : 1);
      const mayBeOwn = changedAt >= this.#startedAt && changedAt <= lastOwnWrite;
      (mayBeOwn ? during : certain).push(path);
    };
    unrecorded(() => {
      for (const [path, state] of states) {
        if (this.#isIgnored(path)) continue;
        const stats = statOf(path);
        // A path that was looked for in vain can appear only once, so it cannot keep the runs going.
        if (stats && state === '') certain.push(path);
        else if (stateOf(stats) !== state) addChange(path);
        // PowerShell may have read the file before a save, and its state was recorded after it.
        else if (stats?.isFile() && stats.ctimeMs > this.#startedAt + 1 && stats.ctimeMs <= this.#endedAt + 1)
          during.push(path);
      }
      for (const [folder, listing] of listings) {
        const current = this.#isIgnored(folder) ? listing : listingOf(listInput(folder, true));
        if (current === listing) continue;
        const names = new Set(current.split('/')).symmetricDifference(new Set(listing.split('/')));
        const paths = [...names].filter(Boolean).map((name) => join(folder, name));
        for (const path of paths) if (!this.#isIgnored(path)) addChange(path);
      }
    });
    return { certain, during };
  }
}
