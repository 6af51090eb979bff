import { pathToFileURL } from 'node:url';
import { readNamedFolders } from '../content/named-folders.ts';
import { CONTENT_FOLDER, findSnapshot, readSnapshot } from '../content/snapshot-file.ts';
import { AtlasError, type Reporter } from '../core/model/problems.ts';
import type { Settings } from '../core/model/settings.ts';
import type { Standby } from '../read/snapshot/standby.ts';
import type { SnapshotResult } from '../read/snapshot/take-snapshot.ts';
import { onExit } from '../system/exit.ts';
import { explained } from '../system/file-errors.ts';
import { jobsOf } from '../system/machine.ts';
import { lockForReading, OwnedFolder } from '../system/owned-folder.ts';
import { packageFile, runsFromSource } from '../system/package.ts';
import { displayPath, isInside, realPath } from '../system/paths.ts';
import type { SiteSettings } from '../write/site/branding.ts';
import { checkRenderSettings } from '../write/site/branding.ts';
import { RenderPool } from '../write/site/render-pool.ts';
import type { RenderResult } from '../write/site/render-site.ts';
import { SITE_FOLDER } from '../write/site/site-output.ts';
import { rememberInstalled } from './prompt/installed-record.ts';

export interface StageResults {
  snapshot?: SnapshotResult;
  site?: RenderResult;
}

/** What stays running between the builds of `--watch`. Whoever passes it closes it. */
export interface Kept {
  standby: Standby;
  renderers: RenderPool;
}

function refuseOverlap({ content, out }: Settings): void {
  const [a, b] = [realPath(content), realPath(out)];
  if (isInside(a, b) || isInside(b, a)) {
    throw new AtlasError(
      `--content ${displayPath(a)} and --out ${displayPath(b)} overlap. Give each a folder of its own.`,
    );
  }
}

/** An entry that one of these folders has lost would pass for a command that a machine or a release lacks. */
async function refuseDamaged({ merge, release, since }: Settings): Promise<void> {
  const named = [...readNamedFolders(merge, '--merge'), ...readNamedFolders(release, '--release')];
  const folders = [...named.map(({ path }) => path), ...(since === undefined ? [] : [realPath(since)])];
  if (folders.length === 0) return;
  const { readWholeSnapshot } = await import('../content/content-folder.ts');
  for (const folder of folders) readWholeSnapshot(folder);
}

/** In a checkout the site's sources may be newer than their compiled form; a package has only the latter. */
async function compileIfNeeded(reporter: Reporter): Promise<void> {
  if (!runsFromSource) return;
  const tooling: { compileSiteIfStale(onStart: () => void): Promise<void> } = await import(
    pathToFileURL(packageFile('tooling/site-compiler.ts')).href
  );
  await tooling.compileSiteIfStale(() => reporter.notice("Compiling the site's components, which have changed."));
}

async function timed<Result>(stage: string, reporter: Reporter, work: () => Promise<Result>): Promise<Result> {
  const start = performance.now();
  const result = await work();
  reporter.detail(`${stage} took ${((performance.now() - start) / 1000).toFixed(2)} s.`);
  return result;
}

/** Runs one stage or both. Whatever could refuse the job is asked before anything changes. */
export async function runStages(
  stages: { snapshot: boolean; render: boolean },
  settings: Settings,
  reporter: Reporter,
  kept?: Kept,
): Promise<StageResults> {
  const results: StageResults = {};
  const closers: (() => void | Promise<void>)[] = [];
  const opened: OwnedFolder[] = [];
  const open = async (...args: Parameters<typeof OwnedFolder.open>): Promise<OwnedFolder> => {
    const folder = await OwnedFolder.open(...args);
    closers.unshift(folder.close);
    opened.unshift(folder);
    return folder;
  };
  // A site that fails or is interrupted takes back its snapshot too.
  const undo = (): void => {
    for (const folder of opened) folder.undo();
  };
  let forgetUndo = (): void => {};
  try {
    if (stages.render) {
      refuseOverlap(settings);
      checkRenderSettings(settings);
      await refuseDamaged(settings);
    }
    const home =
      stages.render && settings.introduction !== undefined
        ? (await import('../read/guides/introduction.ts')).readIntroduction(
            settings.introduction,
            settings.repository,
            reporter,
          )
        : undefined;
    const content = stages.snapshot ? await open(settings.content, CONTENT_FOLDER, reporter) : undefined;
    if (!content) {
      closers.unshift(await lockForReading(realPath(settings.content), reporter));
      const folder = realPath(settings.content);
      const { missingEntries } = await import('../content/content-folder.ts');
      // A job that only merges needs no content of its own.
      const snapshot = settings.merge.length > 0 ? findSnapshot(folder) : readSnapshot(folder);
      const missing = snapshot && missingEntries(folder, snapshot);
      if (missing)
        reporter.warn(`${missing} The site is incomplete: restore what is missing, or take the snapshot again.`);
    }
    const out = stages.render ? await open(settings.out, SITE_FOLDER, reporter) : undefined;
    // After the folders are opened, so that it runs before they are closed.
    forgetUndo = onExit(undo);
    const pool = out && (kept?.renderers ?? new RenderPool(jobsOf(settings)));
    if (pool) {
      if (!kept) closers.unshift(() => pool.close());
      await compileIfNeeded(reporter);
    }
    // Each stage's code is loaded late, so that PowerShell starts as early as it can.
    const loadRendering = (): Promise<typeof import('./releases/render-releases.ts')> =>
      import('./releases/render-releases.ts');
    if (content) {
      const { takeSnapshot } = await import('../read/snapshot/take-snapshot.ts');
      const prepare = (entries: number): void =>
        void (pool && Promise.allSettled([pool.warm(entries), loadRendering()]));
      results.snapshot = await timed('The snapshot', reporter, () =>
        takeSnapshot(settings, content, reporter, prepare, kept?.standby),
      );
      rememberInstalled(content.path, results.snapshot.modulePath);
    }
    if (out && pool) {
      const { renderReleases } = await loadRendering();
      const summaries = results.snapshot?.summaries;
      results.site = await timed('Rendering', reporter, () =>
        renderReleases({ ...settings, home } as SiteSettings, out, pool, reporter, summaries),
      );
    }
    return results;
  } catch (error) {
    undo();
    throw explained(error);
  } finally {
    forgetUndo();
    for (const close of closers) await close();
  }
}
