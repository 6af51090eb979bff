import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { findSnapshot, formatSnapshot, SNAPSHOT_FILE } from '../../content/snapshot-file.ts';
import type { Parameter } from '../../core/model/parameter.ts';
import { messageOf, type Reporter } from '../../core/model/problems.ts';
import { type Settings, shownNameOf } from '../../core/model/settings.ts';
import { isInShard, parseShard } from '../../core/model/shards.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { formatFor, type Snapshot } from '../../core/model/snapshot.ts';
import { hasWildcards } from '../../core/model/wildcard.ts';
import { count } from '../../core/model/wording.ts';
import type { CachePlace } from '../../system/cache.ts';
import { openCache } from '../../system/cache.ts';
import { jobsOf } from '../../system/machine.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { realPath } from '../../system/paths.ts';
import type { GuideRoot } from '../guides/guide-files.ts';
import { findGuideFiles } from '../guides/guide-files.ts';
import { type HelpLibrary, openHelpLibrary } from '../help/module-help.ts';
import { type ExampleScript, parseExamples, type RawCall } from '../pwsh/example-parser.ts';
import { readInstallation } from '../pwsh/inspection.ts';
import { locatePwsh } from '../pwsh/locate.ts';
import type { RawInstallation } from '../pwsh/raw-facts.ts';
import { updateHelp } from '../pwsh/update-help.ts';
import { WorkerPool } from '../pwsh/worker-pool.ts';
import { readTypes, sharedShapes } from '../types/module-types.ts';
import { type Ask, askInspector, ShippedTypes } from '../types/shipped-types.ts';
import { createAnonymiser, publishableCause } from './anonymity.ts';
import { applyConventions } from './conventions.ts';
import { addDoubtfulCalls } from './doubtful-calls.ts';
import { addExampleCalls } from './example-calls.ts';
import { Exclusion } from './exclusion.ts';
import { hasCachedModules, inputsOf, ModuleCache } from './module-cache.ts';
import { describeModule } from './module-facts.ts';
import { type ModuleResult, type Staged, stageEntries } from './module-result.ts';
import { type Failure, settleOutcomes } from './outcomes.ts';
import { describeParameter } from './parameter-facts.ts';
import { type PrivacyOptions, privacyOptionsOf, publishable } from './privacy.ts';
import { isOurFault, readModule } from './reading.ts';
import { readSelection, schedule, selectTargets, type Target } from './selection.ts';
import { adviceOn, someOf, unkeptPromises, whyEmpty } from './shortfalls.ts';
import { findUnmatchedHelp, helpNamesOf } from './unmatched-help.ts';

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

interface Run {
  settings: Settings;
  content: OwnedFolder;
  reporter: Reporter;
  installation: RawInstallation;
  commonParameters: Parameter[];
  help: HelpLibrary;
  privacy: PrivacyOptions;
  culture: string;
  cache: ModuleCache;
  inspectors: WorkerPool;
  shippedTypes: ShippedTypes;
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
  const notice = (message: string): void => void notices.push(message);
  const onOutput = (line: string): void => run.reporter.detail(`${target.name}: ${line}`);
  try {
    const { settings, inspectors: pool, installation } = run;
    const reading = await inTurn(() => readModule(target, { settings, pool, installation, notice, onOutput }));
    const { raw } = reading;
    raw.manifest.name = shownNameOf(raw.manifest.name, settings);
    // The next module's request goes out first, so that PowerShell works while this one is written.
    await setImmediate();
    const exclusion = new Exclusion(settings.excludeCommand, raw.manifest.name);
    const facts = describeModule(raw, target, run.commonParameters, warn, exclusion.covers);
    const entries = await run.help.addHelp(raw, { module: facts.module, commands: facts.commands, topics: [] }, warn);
    entries.commands.forEach(applyConventions);
    const parse = (scripts: ExampleScript[]): Promise<RawCall[][]> =>
      inTurn(() => parseExamples(pool, scripts, settings.timeout));
    await addExampleCalls(entries.commands, raw.commands, run.commonParameters, parse, warn);
    entries.commands = entries.commands.filter(({ name }) => !exclusion.covers(name));
    const kept = { ...raw, commands: raw.commands.filter(({ name }) => !exclusion.covers(name)) };
    await addDoubtfulCalls(entries.commands, run.commonParameters, parse, warn);
    notices.push(...(entries.attachments?.notices ?? []));
    const ask: Ask = (script, fields) =>
      inTurn(() => askInspector(run.inspectors, script, fields, run.settings.timeout));
    const types = await readTypes(kept, entries.commands, {
      target,
      ask,
      warn,
      shipped: run.shippedTypes,
      home: run.installation.home,
    });
    const { entries: safe, computedLists } = publishable(
      { ...entries, ...types },
      kept,
      target.folders,
      run.privacy,
      notices,
    );
    const staged = stageEntries(safe, run.content, run.staged);
    const isEmpty = raw.commands.length + facts.module.otherAliases.length === 0;
    const shortfall = isEmpty
      ? whyEmpty(raw, target, settings.read)
      : !target.shipped && unkeptPromises(raw, settings.read);
    // Of all the modules on a machine, many hold only types or DSC resources, or promise more than they have.
    const offersTypes = isEmpty && types.types.length > 0 && raw.manifest.exports.functions.length === 0;
    if (shortfall) (target.unasked || offersTypes ? notice : warn)(shortfall);
    if (raw.commands.length > 0 && staged.commands === 0) warn('--exclude-command leaves it no command.');
    const helpNames = settings.helpPath.length > 0 ? helpNamesOf(raw) : undefined;
    const result = {
      ...staged,
      warnings,
      notices,
      computedLists,
      problem: facts.problem,
      usedPatterns: exclusion.used,
      helpNames,
    };
    // What it lacked may be there next time, so it is tried again like one that failed.
    const inputs = inputsOf(raw, run.installation);
    inputs.places.push(...(entries.attachments?.places ?? []));
    if (!facts.problem && !reading.provisional) run.cache.remember(target, inputs, result);
    return result;
  } catch (error) {
    if (isOurFault(error)) throw error;
    const cause = publishableCause(messageOf(error), createAnonymiser(target.folders));
    return { cause, advice: adviceOn(error, target, run.settings.read) };
  }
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
      ? await (await import('../guides/stage-guides.ts')).stageGuides(run.guideRoots, modules, run)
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
      onIdleCore,
      place,
      guideRoots,
    };
    const inputs = [...new Set([...targets.flatMap(({ folders }) => folders), ...helpPaths])];
    const result = await documentAll(targets, run);
    return { ...result, inputs: [...inputs, ...result.inputs], modulePath: installation.modulePath };
  } finally {
    await inspectors.close();
  }
}
