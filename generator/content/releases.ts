import { compareNames, fold, sameName } from '../core/model/names.ts';
import type { Reporter } from '../core/model/problems.ts';
import { AtlasError } from '../core/model/problems.ts';
import type { Settings } from '../core/model/settings.ts';
import type { ModuleOutcome, Snapshot } from '../core/model/snapshot.ts';
import { compareVersions } from '../core/model/versions.ts';
import { displayPath } from '../system/paths.ts';
import { mergedFolder } from './merge/merged-folder.ts';
import type { NamedFolder } from './named-folders.ts';
import { warnIfIncomplete } from './named-folders.ts';

/** A content folder, and the version of the module that it documents. */
export interface Release {
  version: string;
  content: string;
  /**
   * Where the release's source links lead. Absent for a plain folder: its commit is unknown, and the newest code has
   * other lines.
   */
  source?: Pick<Settings, 'sourceRef' | 'sourceFolders'>;
}

const CORE = 'microsoft.powershell.core';

const versionIn = ({ modules }: Snapshot, module: string): string =>
  modules.find(({ name }) => sameName(name, module))?.version ?? '';

/**
 * The module whose version names the releases. The module with the most distinct versions is preferred, then
 * PowerShell's core module, then the module with the most commands.
 */
export function leadingModule(newest: Snapshot, earlier: Snapshot[]): ModuleOutcome | undefined {
  const countVersions = ({ name }: ModuleOutcome): number =>
    new Set([newest, ...earlier].map((snapshot) => versionIn(snapshot, name)).filter(Boolean)).size;
  const isCore = ({ name }: ModuleOutcome): number => Number(fold(name) === CORE);
  return newest.modules
    .filter(({ version }) => version)
    .sort((a, b) => countVersions(b) - countVersions(a) || isCore(b) - isCore(a) || b.commands - a.commands)[0];
}

function versionOf({ label, path, snapshot }: NamedFolder, leading: ModuleOutcome | undefined): string {
  const flag = `--release ${displayPath(path)}`;
  if (label !== undefined) {
    if (/^v?\d[\w.+-]*$/i.test(label)) return label.replace(/^v/i, '');
    throw new AtlasError(
      `${flag} cannot be called "${label}". Give a version, such as 2.1 or 2.1.0-beta1, before the =.`,
    );
  }
  const [only, other] = new Set(snapshot.modules.map(({ version }) => version).filter(Boolean));
  const version = (leading && versionIn(snapshot, leading.name)) || (other ? undefined : only);
  if (!version) throw new AtlasError(`${flag} does not tell its version. Give it as --release VERSION=DIR.`);
  if (leading && compareVersions(version, leading.version) > 0) {
    throw new AtlasError(
      `${flag} is version ${version}, which is later than the ${leading.version} of --content. Give the newest release as --content.`,
    );
  }
  return version;
}

/**
 * The releases of `--release`, the earliest first. Folders of the same version are machines or shards, and are merged.
 */
export async function releasesIn(
  folders: NamedFolder[],
  leading: ModuleOutcome | undefined,
  useCache: boolean,
  reporter: Reporter,
): Promise<Release[]> {
  const versioned = [...new Map(folders.map((folder) => [folder.path, folder])).values()]
    .map((folder) => ({ ...folder, label: undefined, version: versionOf(folder, leading) }))
    .sort((a, b) => compareVersions(a.version, b.version) || compareNames(a.path, b.path));
  // Versions are grouped by comparison, since 2.1 and 2.1.0 are the same release.
  const firstWithVersion = (version: string): unknown =>
    versioned.find((folder) => compareVersions(folder.version, version) === 0);
  const releases: Release[] = [];
  for (const sameVersion of Map.groupBy(versioned, ({ version }) => firstWithVersion(version)).values()) {
    const [{ version, path }] = sameVersion as [(typeof versioned)[number]];
    if (sameVersion.length === 1) warnIfIncomplete(sameVersion[0] as NamedFolder, reporter.warn);
    releases.push({
      version,
      content: sameVersion.length > 1 ? await mergedFolder(sameVersion, useCache, reporter) : path,
    });
  }
  return releases;
}
