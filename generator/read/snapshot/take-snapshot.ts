import { globSync } from 'node:fs';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import { findSnapshot, formatSnapshot, SNAPSHOT_FILE } from '../../content/snapshot-file.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import type { Reporter } from '../../core/model/problems.ts';
import { type Settings, shownNameOf } from '../../core/model/settings.ts';
import { isInShard, parseShard } from '../../core/model/shards.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { formatFor, type Snapshot } from '../../core/model/snapshot.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { count, someOf } from '../../core/model/wording.ts';
import { openCache } from '../../system/cache.ts';
import { jobsOf } from '../../system/machine.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { realPath } from '../../system/paths.ts';
import { findGuideFiles } from '../guides/guide-files.ts';
import { openHelpLibrary } from '../help/module-help.ts';
import { readInstallation, recallInstallation } from '../pwsh/installation.ts';
import { locatePwsh } from '../pwsh/locate.ts';
import type { RawInstallation } from '../pwsh/raw-facts.ts';
import { updateHelp } from '../pwsh/update-help.ts';
import { WorkerPool } from '../pwsh/worker-pool.ts';
import { ShippedTypes } from '../types/shipped-types.ts';
import { hasCachedModules, ModuleCache } from './cache/module-cache.ts';
import type { ModuleResult, Staged } from './cache/module-result.ts';
import { documentModule, type Run } from './document-module.ts';
import { sharedShapes } from './facts/module-types.ts';
import { describeParameter } from './facts/parameter-facts.ts';
import { type Failure, settleOutcomes } from './outcomes.ts';
import { privacyOptionsOf } from './privacy/privacy.ts';
import { readSelection, schedule, selectTargets, type Target } from './selection/selection.ts';
import type { Standby } from './standby.ts';
import { inOneTurn } from './turns.ts';
import { findUnmatchedHelp } from './unmatched-help.ts';

export interface SnapshotResult {
  snapshot: Snapshot;
  /** Modules that were not imported, because nothing had changed. */
  unchanged: number;
  commandsWithoutHelp: number;
  computedLists: number;
  summaries: Staged['summaries'];
  /** The folders of the selected modules, their scripts and their help: what `serve --watch` watches. */
  inputs: string[];
  modulePath: string[];
}

function commonParametersOf({ common }: RawInstallation): Parameter[] {
  const context = {
    types: common.types,
    sets: ['__AllParameterSets'],
    code: () => '',
  };
  return common.parameters.map((raw) => describeParameter(raw, context));
}

async function unmatchedHelpOf(
  documented: ModuleResult[],
  modules: ModuleOutcome[],
  isUnchanged: boolean,
  { settings, content, culture }: Run,
): Promise<Snapshot['unmatchedHelp']> {
  // A shard lacks the commands of the others.
  if (settings.helpPath.length === 0 || settings.shard !== undefined) return undefined;
  // Any change to the help makes every module count as changed.
  const earlier = isUnchanged ? findSnapshot(content.path) : undefined;
  if (earlier?.modules.length === modules.length) return earlier.unmatchedHelp;
  const unread = modules.filter(({ status }) => status !== 'ok').map(({ name }) => name);
  const names = documented.flatMap(({ helpNames }) => helpNames ?? []);
  const found = await findUnmatchedHelp(
    settings.helpPath.map((path) => resolve(path)),
    culture,
    names,
    unread,
  );
  return found.length > 0 ? found : undefined;
}

const hasAssembly = ({ folders }: Target): boolean =>
  folders.some((cwd) => globSync(['*.dll', '*/*.dll', '*/*/*.dll'], { cwd }).length > 0);

async function documentAll(targets: Target[], run: Run): Promise<Omit<SnapshotResult, 'modulePath'>> {
  const { settings, content, reporter, installation } = run;
  const results = new Map<Target, ModuleResult | Failure | undefined>(
    targets.map((target) => [target, run.cache.recall(target)]),
  );
  const changed = targets.filter((target) => !results.get(target));
  const inspecting = pLimit(jobsOf(settings));
  // Inspected modules wait in memory for their turn to be written; this bounds how many.
  const underWay = pLimit(jobsOf(settings) + 2);
  const groups = schedule(changed);
  let left = groups.length;
  let done = 0;
  const entriesSoFar = (): number =>
    [...results.values()].reduce((sum, result) => sum + (result && 'files' in result ? result.files.length : 0), 0);
  const noticeIdleCore = (): void => void (left > 0 && left < jobsOf(settings) && run.onIdleCore(entriesSoFar()));
  // A module that loads an assembly spoils its PowerShell, and its examples would then wait for a new one.
  if (changed.length === 1 && jobsOf(settings) > 1 && changed.some(hasAssembly)) run.inspectors.warm(2);
  noticeIdleCore();
  await underWay.map(groups, async (group) => {
    const reading = inOneTurn(inspecting);
    await Promise.all(
      group.map(async (target) => {
        results.set(target, await documentModule(target, run, inspecting, reading));
        reporter.progress('Reading modules', ++done, changed.length, shownNameOf(target.name, settings));
      }),
    );
    left--;
    noticeIdleCore();
  });

  const { modules, ...counts } = settleOutcomes(
    results as Map<Target, ModuleResult | Failure>,
    content,
    reporter,
    settings.shard !== undefined,
  );

  const documented = [...results.values()].filter((result) => result !== undefined && 'files' in result);
  for (const pattern of settings.excludeCommand.filter(
    (one) => !documented.some(({ usedPatterns }) => usedPatterns.includes(one)),
  )) {
    reporter.notice(`--exclude-command ${pattern} matches no command.`);
  }

  const unmatchedHelp = await unmatchedHelpOf(documented, modules, changed.length === 0, run);
  if (unmatchedHelp) {
    const files = count(unmatchedHelp.length, 'help file matches', 'help files match');
    reporter.notice(
      `${files} no command: ${someOf(unmatchedHelp.map(({ file }) => file))}. "cmdlet-atlas check" lists them.`,
    );
  }

  const { version, edition, platform } = installation;
  const guides =
    run.guideRoots.length > 0
      ? await (await import('./stage-guides.ts')).stageGuides(run.guideRoots, modules, run)
      : undefined;
  const files = [...new Set([...modules.flatMap((module) => module.files), ...(guides?.files ?? [])])];
  const snapshot = {
    format: formatFor(files),
    powerShell: { version, edition },
    platform,
    shard: parseShard(settings.shard ?? ''),
    commonParameters: run.commonParameters,
    modules: modules.map((outcome) => ({ ...outcome, read: settings.read === 'import' ? undefined : settings.read })),
    unmatchedHelp,
    guideFiles: guides?.files,
    types: sharedShapes([...results.values()], modules, content.path),
  };
  content.stage(SNAPSHOT_FILE, formatSnapshot(snapshot));
  content.commit([...files.filter((file) => run.staged.paths.has(file)), SNAPSHOT_FILE], files);
  run.cache.save();
  return {
    snapshot,
    unchanged: targets.length - changed.length,
    ...counts,
    summaries: run.staged.summaries,
    inputs: guides?.inputs ?? [],
  };
}

/** Modules → content entries, in a folder that the caller has opened. `onIdleCore` may be called many times. */
export async function takeSnapshot(
  settings: Settings,
  content: OwnedFolder,
  reporter: Reporter,
  onIdleCore: Run['onIdleCore'],
  standby?: Standby,
): Promise<SnapshotResult> {
  const request = readSelection(settings);
  const guideRoots = findGuideFiles(settings);
  const pwsh = await locatePwsh(settings.pwsh, reporter);
  const inspectors = (await standby?.inspectorsFor(pwsh)) ?? new WorkerPool(pwsh);
  try {
    const place = openCache(content.path, !settings.cache);
    const mayBeMany = request.patterns.some(hasWildcards) || request.patterns.length + request.given.length > 1;
    if (mayBeMany && !hasCachedModules(place)) inspectors.warm(Math.min(jobsOf(settings), 2));
    const installation = recallInstallation(pwsh, place) ?? (await readInstallation(inspectors, place));
    const shard = parseShard(settings.shard ?? '');
    const targets = selectTargets(request, installation, reporter.warn).filter(
      ({ name }) => !shard || isInShard(name, shard),
    );
    if (targets.length === 0) reporter.notice(`No module falls to shard ${settings.shard}.`);
    const culture = settings.culture ?? (installation.culture || 'en-US');
    if (settings.updateHelp) {
      await updateHelp(
        pwsh,
        targets,
        { culture, source: settings.updateHelpSource, seconds: settings.timeout },
        reporter,
      );
    }

    const startedAt = Date.now();
    const helpPaths = settings.helpPath.map((path) => resolve(path));
    const helpSettings = {
      helpPaths,
      culture,
      userHelpFolder: installation.userHelpFolder,
      powerShellHome: installation.home,
    };
    const help = openHelpLibrary(helpSettings);
    const ownFolders = [content.path, realPath(settings.out)];
    const privacy = privacyOptionsOf(settings);
    const cache = new ModuleCache({
      cache: place,
      content,
      installation,
      help,
      options: [helpSettings, privacy, settings.read, settings.excludeCommand, settings.moduleNames],
      ownFolders,
      startedAt,
    });
    const commonParameters = commonParametersOf(installation);
    const run = {
      settings,
      content,
      reporter,
      installation,
      commonParameters,
      help,
      privacy,
      culture,
      cache,
      inspectors,
      shippedTypes: new ShippedTypes(),
      staged: { paths: new Set<string>(), summaries: new Map() },
      standby,
      onIdleCore,
      place,
      guideRoots,
    };
    const inputs = [...new Set([...targets.flatMap(({ folders }) => folders), ...helpPaths])];
    const result = await documentAll(targets, run);
    return { ...result, inputs: [...inputs, ...result.inputs], modulePath: installation.modulePath };
  } finally {
    if (standby) inspectors.warm(1);
    else await inspectors.close();
  }
}
