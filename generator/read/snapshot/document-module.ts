import { setImmediate } from 'node:timers/promises';
import type { Parameter } from '../../core/model/parameter.ts';
import { messageOf, type Reporter } from '../../core/model/problems.ts';
import { type Settings, shownNameOf } from '../../core/model/settings.ts';
import type { CachePlace } from '../../system/cache.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import type { GuideRoot } from '../guides/guide-files.ts';
import type { HelpLibrary } from '../help/module-help.ts';
import { addExampleCalls } from '../pwsh/example-calls.ts';
import { type ExampleScript, parseExamples, type RawCall } from '../pwsh/example-parser.ts';
import type { RawInstallation } from '../pwsh/raw-facts.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';
import { type Ask, askInspector, type ShippedTypes } from '../types/shipped-types.ts';
import { inputsOf, type ModuleCache } from './cache/module-cache.ts';
import { type ModuleResult, type Staged, stageEntries } from './cache/module-result.ts';
import { applyConventions } from './facts/conventions.ts';
import { addDoubtfulCalls } from './facts/doubtful-calls.ts';
import { describeModule } from './facts/module-facts.ts';
import { readTypes } from './facts/module-types.ts';
import type { Failure } from './outcomes.ts';
import { createAnonymiser, publishableCause } from './privacy/anonymity.ts';
import { type PrivacyOptions, publishable } from './privacy/privacy.ts';
import { isOurFault, type Reading, readModule } from './reading.ts';
import { Exclusion } from './selection/exclusion.ts';
import type { Target } from './selection/selection.ts';
import { adviceOn, offersOnlyTypes, unkeptPromises, whyEmpty } from './shortfalls.ts';
import type { Standby } from './standby.ts';
import type { InTurn } from './turns.ts';
import { helpNamesOf } from './unmatched-help.ts';

/** What the modules of one snapshot share. */
export interface Run {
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
  standby?: Standby;
  onIdleCore(entriesSoFar: number): void;
  place: CachePlace;
  guideRoots: GuideRoot[];
}

/** One module, from reading it to its staged entries. */
export async function documentModule(
  target: Target,
  run: Run,
  inTurn: InTurn,
  inReadingTurn: InTurn,
): Promise<ModuleResult | Failure> {
  const warnings: string[] = [];
  const notices: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const notice = (message: string): void => void notices.push(message);
  const onOutput = (line: string): void => run.reporter.detail(`${target.name}: ${line}`);
  try {
    const { settings, inspectors: pool, installation, standby } = run;
    const read = (tell: typeof notice): Promise<Reading> =>
      inReadingTurn(() => readModule(target, { settings, pool, installation, notice: tell, onOutput }));
    const reading = await (standby && settings.cache ? standby.reading(target, run.cache, notice, read) : read(notice));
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
    if (isEmpty && offersOnlyTypes(raw, types.types)) notice('It exports no command, so only its types have pages.');
    // Of all the modules on a machine, many promise more than they have.
    else if (shortfall) (target.unasked ? notice : warn)(shortfall);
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
