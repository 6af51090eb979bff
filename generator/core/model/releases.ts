import type { Change, MergedChange } from './change.ts';
import { slugOf } from './urls.ts';

// What a release's pages need to know about the other releases. Each URL is relative to the root of its release.

/** The name of the newest release if it has no version, or the same version as an earlier release. */
export const UNRELEASED = 'Unreleased';

export const releaseFolder = (version: string): string => `v/${slugOf(version)}/`;

/** The id of a release's section on the page of changes. */
export const releaseAnchor = (version: string): string => `v-${slugOf(version)}`;

/** When a command or parameter was added or renamed. Both are absent if the earliest release has it under this name. */
export interface Origins {
  added?: string;
  renamed?: { version: string; formerly: string };
}

export interface ParameterHistory extends Origins {
  name: string;
  values: [value: string, version: string][];
}

export interface CommandHistory extends Origins {
  /** Only the parameters that were added, renamed or given new values after the command was added. */
  parameters: ParameterHistory[];
  /** The latest first. */
  events: { version: string; changes: Pick<MergedChange, 'severity' | 'rule' | 'sentence'>[] }[];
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

/** The changes from the release `since` to the release `version`. */
export interface ReleaseChanges {
  version: string;
  since: string;
  changes: Change[];
}

/** The platforms on which a release was read. */
export interface PlatformsRead {
  platforms: string[];
  /** The modules that could not be read on one of those platforms. */
  failures: [module: string, platform: string][];
}

/** Releases are counted from 0, the earliest. */
export interface ReleasesData {
  versions: string[];
  /** The number of the release that these pages document. */
  own: number;
  /** For each page that some release lacks: the releases that have it. */
  presence: [url: string, releases: number[]][];
  /** For each release: the pages that were renamed or moved since the previous release. */
  moves: [from: string, to: string][][];
  /** For each release: the modules that its snapshot could not read in full. */
  unread: string[][];
  /** For each release. */
  platformsRead: PlatformsRead[];
  /** For each page that some release has on only some of its platforms: those platforms. */
  platformPages: [url: string, platforms: string[]][];
  /** For the page of changes, the latest first. */
  steps: ReleaseChanges[];
  /** Filled for the newest release alone. */
  histories: [url: string, history: CommandHistory][];
  removals: Removal[];
}

export const inVersion = (version: string): string =>
  version === UNRELEASED ? 'since the last release' : `in ${version}`;
