import type { Change, ToldChange } from './change.ts';
import { slugOf } from './urls.ts';

// What the pages of one release know of the others. Each URL is from the root of its own release.

/** The name of the newest release while its version is that of an earlier one, or it has none. */
export const UNRELEASED = 'Unreleased';

export const releaseFolder = (version: string): string => `v/${slugOf(version)}/`;

/** The id of a release's section on the page of changes. */
export const releaseAnchor = (version: string): string => `v-${slugOf(version)}`;

/** What the earliest release has already, under the same name, has neither. */
export interface Origins {
  added?: string;
  renamed?: { version: string; formerly: string };
}

export interface ParameterHistory extends Origins {
  name: string;
  values: [value: string, version: string][];
}

export interface CommandHistory extends Origins {
  /** Of those that came, or gained values, later than the command. */
  parameters: ParameterHistory[];
  /** The latest first. */
  events: { version: string; changes: Pick<ToldChange, 'severity' | 'rule' | 'sentence'>[] }[];
}

/** A command or module that an earlier release has and the newest lacks. */
export interface Removal {
  url: string;
  name: string;
  /** Absent for a module. */
  module?: string;
  /** The release that first lacked it. */
  at: number;
}

export interface StepChanges {
  version: string;
  since: string;
  changes: Change[];
}

/** Releases are counted from 0, the earliest. */
export interface ReleasesData {
  versions: string[];
  /** The one that these pages are of. */
  own: number;
  /** Of each page that some release lacks: the releases that have it. */
  presence: [url: string, releases: number[]][];
  /** Of each release: the pages that were renamed or moved since the one before. */
  moves: [from: string, to: string][][];
  /** Of each release: the modules that it could not read in full. */
  unread: string[][];
  /** For the page of changes, the latest first. */
  steps: StepChanges[];
  /** Filled for the newest release alone. */
  histories: [url: string, history: CommandHistory][];
  removals: Removal[];
}

export const inVersion = (version: string): string =>
  version === UNRELEASED ? 'since the last release' : `in ${version}`;
