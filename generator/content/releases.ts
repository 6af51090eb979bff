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
/** A content folder under the version that it stands for. */
export interface Release {
  version: string;
  content: string;
  /** Where its source links lead. A folder does not tell, and the newest code has other lines. */
  source?: Pick<Settings, 'sourceRef' | 'sourceFolders'>;
}

const CORE = 'microsoft.powershell.core';

const versionIn = ({ modules }: Snapshot, module: string): string =>
  modules.find(({ name }) => sameName(name, module))?.version ?? '';

/** The module whose version names the releases: the one that changes most often, then PowerShell's, then the largest. */
export function leadingModule(newest: Snapshot, earlier: Snapshot[]): ModuleOutcome | undefined {
  const versionsOf = ({ name }: ModuleOutcome): number =>
    new Set([newest, ...earlier].map((snapshot) => versionIn(snapshot, name)).filter(Boolean)).size;
  const isCore = ({ name }: ModuleOutcome): number => +(fold(name) === CORE);
  return newest.modules
    .filter(({ version }) => version)
    .sort((a, b) => versionsOf(b) - versionsOf(a) || isCore(b) - isCore(a) || b.commands - a.commands)[0];
}

function versionOf({ label, path, snapshot }: NamedFolder, lead: ModuleOutcome | undefined): string {
  const named = `--release ${displayPath(path)}`;
  if (label !== undefined) {
    if (/^v?\d[\w.+-]*$/i.test(label)) return label.replace(/^v/i, '');
    throw new AtlasError(
      `${named} cannot be called "${label}". Give a version, such as 2.1 or 2.1.0-beta1, before the =.`,
    );
  }
  const [only, other] = new Set(snapshot.modules.map(({ version }) => version).filter(Boolean));
  const version = (lead && versionIn(snapshot, lead.name)) || (other ? undefined : only);
  if (!version) throw new AtlasError(`${named} does not tell its version. Give it as --release VERSION=DIR.`);
  if (lead && compareVersions(version, lead.version) > 0) {
    throw new AtlasError(
      `${named} is version ${version}, which is later than the ${lead.version} of --content. Give the newest release as --content.`,
    );
  }
  return version;
}

/** The folders of `--release`, the earliest first. Those of one version are its machines or shards, and are merged. */
export async function releasesIn(
  folders: NamedFolder[],
  lead: ModuleOutcome | undefined,
  useCache: boolean,
  reporter: Reporter,
): Promise<Release[]> {
  const named = [...new Map(folders.map((folder) => [folder.path, folder])).values()]
    .map((folder) => ({ ...folder, label: undefined, version: versionOf(folder, lead) }))
    .sort((a, b) => compareVersions(a.version, b.version) || compareNames(a.path, b.path));
  const firstLike = (version: string): unknown => named.find((one) => compareVersions(one.version, version) === 0);
  const releases: Release[] = [];
  for (const alike of Map.groupBy(named, ({ version }) => firstLike(version)).values()) {
    const [{ version, path }] = alike as [(typeof named)[number]];
    if (alike.length === 1) warnIfIncomplete(alike[0] as NamedFolder, reporter.warn);
    releases.push({ version, content: alike.length > 1 ? await mergedFolder(alike, useCache, reporter) : path });
  }
  return releases;
}
