import type { Machine } from '../../core/model/availability.ts';
import { compareNames, fold } from '../../core/model/names.ts';
import { AtlasError } from '../../core/model/problems.ts';
import type { Shard } from '../../core/model/shards.ts';
import type { Snapshot } from '../../core/model/snapshot.ts';
import { compareVersions } from '../../core/model/versions.ts';
import { series } from '../../core/model/wording.ts';
import type { NamedFolder } from '../named-folders.ts';

/** A machine, and the folders that add up to its snapshot. */
export interface MachineFolders extends Machine {
  folders: NamedFolder[];
}

// Where machines differ, the first machine's facts are shown. Windows comes first, as it has the most commands.
const PLATFORMS = ['Windows', 'Linux', 'macOS'];

/** An unknown platform comes last. */
const rankOf = ({ platform }: Snapshot): number =>
  PLATFORMS.includes(platform) ? PLATFORMS.indexOf(platform) : PLATFORMS.length;

const compareFolders = (a: NamedFolder, b: NamedFolder): number =>
  rankOf(a.snapshot) - rankOf(b.snapshot) ||
  compareVersions(b.snapshot.powerShell.version, a.snapshot.powerShell.version) ||
  compareNames(a.label ?? '', b.label ?? '');

/**
 * Whether a folder's label must name its PowerShell version. Two versions on one platform count as two machines only
 * if both have read the same module.
 */
function needsVersion({ snapshot: { platform } }: NamedFolder, unlabelled: NamedFolder[]): boolean {
  const versionByModule = new Map<string, string>();
  for (const { snapshot } of unlabelled) {
    if (snapshot.platform !== platform) continue;
    const { version } = snapshot.powerShell;
    for (const { name } of snapshot.modules) {
      if ((versionByModule.get(fold(name)) ?? version) !== version) return true;
      versionByModule.set(fold(name), version);
    }
  }
  return false;
}

/** Windows PowerShell calls itself 5.1.26100.4061, and people call it 5.1. */
const shortVersion = (version: string): string => version.replace(/^(\d+\.\d+)\.\d+\.\d+$/, '$1');

/** The order of the result does not depend on that of `folders`, unless two of them cannot be told apart. */
export function groupByMachine(folders: NamedFolder[]): MachineFolders[] {
  const unlabelled = folders.filter(({ label }) => label === undefined);
  const labelOf = (folder: NamedFolder): string => {
    const platform = folder.snapshot.platform || 'Unknown';
    const version = shortVersion(folder.snapshot.powerShell.version);
    return folder.label ?? (needsVersion(folder, unlabelled) ? `${platform} (PowerShell ${version})` : platform);
  };
  return [...Map.groupBy(folders.toSorted(compareFolders), (folder) => fold(labelOf(folder))).values()].map((group) => {
    const label = labelOf(group[0] as NamedFolder);
    const platforms = [...new Set(group.map(({ snapshot }) => snapshot.platform))];
    if (platforms.length > 1) {
      throw new AtlasError(`--merge gives the label ${label} to ${series(platforms, 'and')}. Give each its own.`);
    }
    const versions = new Set(group.map(({ snapshot }) => snapshot.powerShell.version));
    return { label, platform: platforms[0] ?? '', powerShell: series([...versions], 'and'), folders: group };
  });
}

/** The shards of a machine's snapshot that are not among its folders. */
export function missingShards({ folders }: MachineFolders): Shard[] {
  const given = folders.flatMap(({ snapshot }) => snapshot.shard ?? []);
  return [...Map.groupBy(given, ({ of }) => of)].flatMap(([of, present]) =>
    Array.from({ length: of }, (_, index) => ({ number: index + 1, of })).filter(
      ({ number }) => !present.some((shard) => shard.number === number),
    ),
  );
}
