import { resolve } from 'node:path';
import { guideUrl } from '../../../core/model/guide.ts';
import type { Reporter } from '../../../core/model/problems.ts';
import type { Settings } from '../../../core/model/settings.ts';
import type { ModuleOutcome } from '../../../core/model/snapshot.ts';
import { markdownUrl } from '../../../core/model/urls.ts';
import { count } from '../../../core/model/wording.ts';
import { type CacheLocation, MemoTable } from '../../../system/cache.ts';
import { InputRecord, recordInto, withinBoundary } from '../../../system/inputs.ts';
import type { OwnedFolder } from '../../../system/owned-folder.ts';
import { displayPath, isInside, realPath } from '../../../system/paths.ts';
import { boundaryAround, reportLeftOut } from '../../files/boundaries.ts';
import type { GuideRoot } from '../../guides/guide-files.ts';
import { type Guides, readGuides } from '../../guides/read-guides.ts';
import { ReferencePages } from '../../guides/reference-pages.ts';
import { createCallFinder } from '../../pwsh/calls.ts';
import type { WorkerPool } from '../../pwsh/worker-pool.ts';
import { type ReadCache, withMemo } from '../cache/read-cache.ts';
import { withSecretsWithheld } from '../privacy/privacy.ts';
import { withFilteredMessages } from '../privacy/secret-text.ts';
import { type StagedFiles, stageEntry, stageIfChanged } from './module-entries.ts';

const RECORD = 'guide calls';

export interface GuidesContext {
  settings: Settings;
  content: OwnedFolder;
  staged: StagedFiles;
  inspectors: WorkerPool;
  place: CacheLocation;
  readCache?: ReadCache;
  culture: string;
  reporter: Reporter;
}

function reportGuideProblems({ entries, helpFiles }: Guides, { settings, reporter }: GuidesContext): void {
  const helpPaths = settings.helpPath.map(realPath);
  const unusedHelp = [...helpFiles].filter(
    ([file, { kind }]) => kind === 'command' && !helpPaths.some((path) => isInside(path, file)),
  );
  const [example] = unusedHelp[0] ?? [];
  if (example) {
    reporter.notice(
      `Among the guides, ${count(unusedHelp.length, 'file is', 'files are')} command help, such as ${displayPath(example)}. Its text is shown only if --help-path names its folder.`,
    );
  }
  if (entries.length === 0) {
    reporter.warn(
      `--guides ${settings.guides.map((path) => displayPath(resolve(path))).join(', ')} gives no guide: its files are help, drafts or unreadable.`,
    );
  }
  const deadLinks = entries.flatMap(({ deadLinks }) => deadLinks.filter(({ kind }) => kind !== 'picture'));
  if (deadLinks.length > 0)
    reporter.notice(`The guides have ${count(deadLinks.length, 'dead link')}. "cmdlet-atlas check" tells where.`);
}

/**
 * Reads the guides, and stages the changed entries and pictures. Returns the paths of all of them. `secrets` are the
 * defaults that the modules' entries withhold.
 */
export async function stageGuides(
  roots: GuideRoot[],
  modules: ModuleOutcome[],
  secrets: string[],
  context: GuidesContext,
): Promise<string[]> {
  const { settings, content, staged, inspectors, place } = context;
  const reporter = withFilteredMessages(context.reporter, secrets);
  const folders = roots.map(({ folder }) => folder);
  const boundary = boundaryAround(
    folders,
    roots.flatMap(({ project, isFile, files }) => [project, ...(isFile ? files : [])]),
  );
  const record = new InputRecord();
  const pages = new ReferencePages(modules, settings.shard !== undefined);
  const guides = await withMemo('guides', context, (memo) => {
    const options = {
      pages,
      repository: settings.repository,
      culture: context.culture,
      siteAddress: settings.site,
      reporter,
      parse: createCallFinder({ pool: inspectors, seconds: settings.timeout, cache: { place, record: RECORD } }),
      memo,
    };
    return recordInto(record, () => withinBoundary(boundary, () => readGuides(roots, options)));
  });
  // A guide that is such a link has had a warning of its own.
  for (const file of roots.flatMap(({ files }) => files)) record.leftOut.delete(file);
  reportLeftOut(record, folders, reporter);
  reportGuideProblems(guides, context);
  const formatted = new MemoTable<string>(place, 'guide entries');
  const published = secrets.length > 0 ? withSecretsWithheld(guides.entries, secrets, 'authored') : guides.entries;
  const entries = new Map(published.map((entry) => [markdownUrl(guideUrl(entry.path)), entry]));
  for (const [path, entry] of entries) stageEntry(path, entry, context, formatted);
  formatted.save();
  for (const [path, bytes] of guides.pictures) stageIfChanged(path, bytes, content, staged);
  return [...entries.keys(), ...guides.pictures.keys()].sort();
}
