import { setImmediate } from 'node:timers/promises';
import type { Parameter } from '../../core/model/parameter.ts';
import { messageOf, type Reporter } from '../../core/model/problems.ts';
import { type Settings, shownNameOf } from '../../core/model/settings.ts';
import type { TypeEntry } from '../../core/model/type-entry.ts';
import type { CacheLocation } from '../../system/cache.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import type { GuideRoot } from '../guides/guide-files.ts';
import type { HelpLibrary } from '../help/help-library.ts';
import { type CallsIn, createCallFinder } from '../pwsh/calls.ts';
import { addExampleCalls } from '../pwsh/example-calls.ts';
import type { RawInstallation, RawModule } from '../pwsh/raw-facts.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';
import { type RunInInspector, runInInspector, type ShippedTypes } from '../types/shipped-types.ts';
import { inputsOf, type ModuleCache } from './cache/module-cache.ts';
import type { ReadCache } from './cache/read-cache.ts';
import { applyConventions } from './facts/conventions.ts';
import { addDoubtfulCalls } from './facts/doubtful-calls.ts';
import { describeModule } from './facts/module-facts.ts';
import { readTypes } from './facts/module-types.ts';
import { helpNamesOf } from './facts/unmatched-help.ts';
import { adviceForFailure, emptyModuleWarning, missingExportsWarning, offersOnlyTypes } from './loading/advice.ts';
import { isToolFailure, type ReadResult, readModule } from './loading/read-module.ts';
import { createAnonymiser, publishableCause } from './privacy/anonymity.ts';
import { type PrivacyOptions, publishable } from './privacy/privacy.ts';
import type { Scheduler } from './scheduling.ts';
import { Exclusion } from './selection/exclusion.ts';
import type { Target } from './selection/selection.ts';
import { type ModuleResult, type StagedFiles, stageEntries } from './staging/module-entries.ts';
import type { Failure } from './staging/outcomes.ts';

/** The settings, services and state that all the modules of one snapshot share. */
export interface SnapshotContext {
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
  staged: StagedFiles;
  /** Only with `--watch`. */
  readCache?: ReadCache;
  /** Called when fewer modules are left than there are cores, so that the caller can get rendering ready. */
  onIdleCore(entriesSoFar: number): void;
  /** Where the cache records of this content folder are. */
  place: CacheLocation;
  guideRoots: GuideRoot[];
}

/** Reports a module that has no commands, or fewer commands than its manifest lists. */
function reportMissingCommands(
  { raw, target, types, isEmpty }: { raw: RawModule; target: Target; types: TypeEntry[]; isEmpty: boolean },
  { read }: Settings,
  { warn, notice }: Pick<Reporter, 'warn' | 'notice'>,
): void {
  // Many installed modules export less than their manifests list. That is a warning only if the user named the module.
  const report = target.implicit ? notice : warn;
  if (isEmpty && offersOnlyTypes(raw, types)) {
    notice('It exports no command, so only its types have pages.');
  } else if (isEmpty) {
    report(emptyModuleWarning(raw, target, read));
  } else if (!target.shipped) {
    const missingExports = missingExportsWarning(raw, read);
    if (missingExports) report(missingExports);
  }
}

/** Reads one module, adds its help and types, removes what is private, and stages its entries. */
export async function documentModule(
  target: Target,
  context: SnapshotContext,
  scheduleTask: Scheduler,
  scheduleRead: Scheduler,
): Promise<ModuleResult | Failure> {
  // Messages are collected and not reported at once, so that the cache can repeat them and their order is fixed.
  const warnings: string[] = [];
  const notices: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
  };
  const notice = (message: string): void => {
    notices.push(message);
  };
  const onOutput = (line: string): void => context.reporter.detail(`${target.name}: ${line}`);
  try {
    const { settings, inspectors: pool, installation, readCache } = context;
    const read = (onNotice: typeof notice): Promise<ReadResult> =>
      scheduleRead(() => readModule(target, { settings, pool, installation, notice: onNotice, onOutput }));
    const readResult =
      readCache && settings.cache
        ? await readCache.readOrReuse(target, context.cache, notice, read)
        : await read(notice);
    const { raw } = readResult;
    raw.manifest.name = shownNameOf(raw.manifest.name, settings);

    // Yield to the event loop, so that PowerShell starts on the next module while this module is written.
    await setImmediate();
    const exclusion = new Exclusion(settings.excludeCommand, raw.manifest.name);
    const facts = describeModule(raw, target, context.commonParameters, warn, exclusion.excludes);
    const entries = await context.help.addHelp(
      raw,
      { module: facts.module, commands: facts.commands, topics: [] },
      warn,
    );
    entries.commands.forEach(applyConventions);
    const findCalls = createCallFinder({ pool, seconds: settings.timeout });
    const callsIn: CallsIn = (blocks) => scheduleTask(() => findCalls(blocks));
    await addExampleCalls(entries.commands, raw.commands, context.commonParameters, callsIn, warn);
    entries.commands = entries.commands.filter(({ name }) => !exclusion.excludes(name));
    const includedRaw = { ...raw, commands: raw.commands.filter(({ name }) => !exclusion.excludes(name)) };
    await addDoubtfulCalls(entries.commands, context.commonParameters, callsIn, warn);
    notices.push(...(entries.attachments?.notices ?? []));

    const ask: RunInInspector = (script, fields) =>
      scheduleTask(() => runInInspector(context.inspectors, script, fields, context.settings.timeout));
    const types = await readTypes(includedRaw, entries.commands, {
      target,
      ask,
      warn,
      shipped: context.shippedTypes,
      home: context.installation.home,
    });

    const { entries: publishedEntries, computedLists } = publishable(
      { ...entries, ...types },
      includedRaw,
      target.folders,
      context.privacy,
      notices,
    );
    const staged = stageEntries(publishedEntries, context.content, context.staged);
    const isEmpty = raw.commands.length + facts.module.otherAliases.length === 0;
    reportMissingCommands({ raw, target, types: types.types, isEmpty }, settings, { warn, notice });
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

    const inputs = inputsOf(raw, context.installation);
    inputs.places.push(...(entries.attachments?.searchedFiles ?? []));
    // A module that loaded with an error is not cached: what it lacked may be installed by the next run.
    if (!facts.problem && !readResult.provisional) context.cache.remember(target, inputs, result);
    return result;
  } catch (error) {
    if (isToolFailure(error)) throw error;
    const cause = publishableCause(messageOf(error), createAnonymiser(target.folders));
    return { cause, advice: adviceForFailure(error, target, context.settings.read) };
  }
}
