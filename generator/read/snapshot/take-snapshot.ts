import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { formatSnapshot, SNAPSHOT_FILE } from '../../content/snapshot-file.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { AtlasError, messageOf, type Reporter } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { isInShard, parseShard } from '../../core/model/shards.ts';
import { formatFor, type Snapshot } from '../../core/model/snapshot.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import type { CachePlace } from '../../system/cache.ts';
import { openCache } from '../../system/cache.ts';
import { jobsOf } from '../../system/machine.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { realPath } from '../../system/paths.ts';
import type { GuideRoot } from '../guides/guide-files.ts';
import { findGuideFiles } from '../guides/guide-files.ts';
import { type HelpLibrary, openHelpLibrary } from '../help/module-help.ts';
import { type ExampleScript, parseExamples, type RawCall } from '../pwsh/example-parser.ts';
import { inspect, readInstallation } from '../pwsh/inspection.ts';
import { locatePwsh } from '../pwsh/locate.ts';
import type { RawInstallation } from '../pwsh/raw-facts.ts';
import { updateHelp } from '../pwsh/update-help.ts';
import { WorkerLost } from '../pwsh/worker.ts';
import { WorkerPool } from '../pwsh/worker-pool.ts';
import { createAnonymiser, publishableCause } from './anonymity.ts';
import { applyConventions } from './conventions.ts';
import { addDoubtfulCalls } from './doubtful-calls.ts';
import { addExampleCalls } from './example-calls.ts';
import { hasCachedModules, inputsOf, ModuleCache } from './module-cache.ts';
import { describeModule } from './module-facts.ts';
import { type ModuleResult, type Staged, stageEntries } from './module-result.ts';
import { type Failure, settleOutcomes } from './outcomes.ts';
import { describeParameter } from './parameter-facts.ts';
import { readSelection, schedule, selectTargets, type Target } from './selection.ts';

export interface SnapshotResult {
  snapshot: Snapshot;
  /** Modules that were not imported, because nothing had changed. */
  unchanged: number;
  commandsWithoutHelp: number;
  summaries: Staged['summaries'];
  /** The folders of the selected modules, their scripts and their help: what `serve --watch` watches. */
  inputs: string[];
}

interface Run {
  settings: Settings;
  content: OwnedFolder;
  reporter: Reporter;
  installation: RawInstallation;
  commonParameters: Parameter[];
  help: HelpLibrary;
  cache: ModuleCache;
  inspectors: WorkerPool;
  staged: Staged;
  onIdleCore(): void;
  place: CachePlace;
  guideRoots: GuideRoot[];
}

function commonParametersOf({ common }: RawInstallation): Parameter[] {
  const context = {
    types: common.types,
    sets: ['__AllParameterSets'],
    code: () => '',
    anonymise: (text: string) => text,
  };
  return common.parameters.map((raw) => describeParameter(raw, context));
}

async function document(
  target: Target,
  run: Run,
  inTurn: <T>(work: () => Promise<T>) => Promise<T>,
): Promise<ModuleResult | Failure> {
  const warnings: string[] = [];
  const notices: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const onOutput = (line: string): void => run.reporter.detail(`${target.name}: ${line}`);
  try {
    const raw = await inTurn(() => inspect(run.inspectors, target, { seconds: run.settings.timeout, onOutput }));
    if (target.kind === 'scripts' && raw.commands.length === 0) throw new Error(raw.problems.join(' '));
    // The next module's request goes out first, so that PowerShell works while this one is written.
    await setImmediate();
    const facts = describeModule(raw, target, run.commonParameters, warn);
    const entries = await run.help.addHelp(raw, { module: facts.module, commands: facts.commands, topics: [] }, warn);
    entries.commands.forEach(applyConventions);
    const parse = (scripts: ExampleScript[]): Promise<RawCall[][]> =>
      inTurn(() => parseExamples(run.inspectors, scripts, run.settings.timeout));
    await addExampleCalls(entries.commands, raw.commands, run.commonParameters, parse, warn);
    await addDoubtfulCalls(entries.commands, run.commonParameters, parse, warn);
    notices.push(...(entries.attachments?.notices ?? []));
    const result = { ...stageEntries(entries, run.content, run.staged), warnings, notices, problem: facts.problem };
    // What it lacked may be there next time, so it is tried again like one that failed.
    const inputs = inputsOf(raw, run.installation);
    inputs.places.push(...(entries.attachments?.places ?? []));
    if (!facts.problem) run.cache.remember(target, inputs, result);
    return result;
  } catch (error) {
    // A full disk, or a pwsh that does not start, is no fault of this module.
    if (error instanceof AtlasError || (error instanceof Error && 'syscall' in error)) throw error;
    const hint = error instanceof WorkerLost && error.hung ? ' If it is only slow, raise --timeout.' : '';
    return { cause: publishableCause(messageOf(error), createAnonymiser(target.folders)) + hint };
  }
}

async function documentAll(targets: Target[], run: Run): Promise<SnapshotResult> {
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
  const noticeIdleCore = (): void => void (left > 0 && left < jobsOf(settings) && run.onIdleCore());
  noticeIdleCore();
  await underWay.map(groups, async (group) => {
    for (const target of group) {
      results.set(target, await document(target, run, inspecting));
      reporter.progress('Reading modules', ++done, changed.length, target.name);
    }
    left--;
    noticeIdleCore();
  });

  const { modules, commandsWithoutHelp } = settleOutcomes(
    results as Map<Target, ModuleResult | Failure>,
    content,
    reporter,
    settings.shard !== undefined,
  );

  const { version, edition, platform } = installation;
  const guides =
    run.guideRoots.length > 0
      ? await (await import('../guides/stage-guides.ts')).stageGuides(run.guideRoots, modules, run)
      : undefined;
  const files = [...new Set([...modules.flatMap((module) => module.files), ...(guides?.files ?? [])])];
  const snapshot = {
    format: formatFor(files),
    powerShell: { version, edition },
    platform,
    shard: parseShard(settings.shard ?? ''),
    commonParameters: run.commonParameters,
    modules,
    guideFiles: guides?.files,
  };
  content.stage(SNAPSHOT_FILE, formatSnapshot(snapshot));
  content.commit([...files.filter((file) => run.staged.paths.has(file)), SNAPSHOT_FILE], files);
  run.cache.save();
  return {
    snapshot,
    unchanged: targets.length - changed.length,
    commandsWithoutHelp,
    summaries: run.staged.summaries,
    inputs: guides?.inputs ?? [],
  };
}

/** Modules → content entries, in a folder that the caller has opened. `onIdleCore` may be called many times. */
export async function takeSnapshot(
  settings: Settings,
  content: OwnedFolder,
  reporter: Reporter,
  onIdleCore: () => void,
): Promise<SnapshotResult> {
  const request = readSelection(settings);
  const guideRoots = findGuideFiles(settings);
  const pwsh = await locatePwsh(settings.pwsh, reporter);
  const inspectors = new WorkerPool(pwsh);
  try {
    inspectors.warm(1);
    const place = openCache(content.path, !settings.cache);
    const mayBeMany = request.patterns.some(hasWildcards) || request.patterns.length + request.given.length > 1;
    if (mayBeMany && !hasCachedModules(place)) inspectors.warm(Math.min(jobsOf(settings), 2));
    const installation = await readInstallation(inspectors);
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
    const cache = new ModuleCache({
      cache: place,
      content,
      installation,
      help,
      options: helpSettings,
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
      cache,
      inspectors,
      staged: { paths: new Set<string>(), summaries: new Map() },
      onIdleCore,
      place,
      guideRoots,
    };
    const inputs = [...new Set([...targets.flatMap(({ folders }) => folders), ...helpPaths])];
    const result = await documentAll(targets, run);
    return { ...result, inputs: [...inputs, ...result.inputs] };
  } finally {
    await inspectors.close();
  }
}
