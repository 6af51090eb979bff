import { findSnapshot } from '../../content/snapshot-file.ts';
import { sameName } from '../../core/model/names.ts';
import { AtlasError, type Reporter } from '../../core/model/problems.ts';
import type { ModuleOutcome, Snapshot } from '../../core/model/snapshot.ts';
import { series } from '../../core/model/wording.ts';
import type { OwnedFolder } from '../../system/owned-folder.ts';
import { FOR_WINDOWS_POWERSHELL } from '../pwsh/proxies.ts';
import type { ModuleResult } from './cache/module-result.ts';
import type { Target } from './selection/selection.ts';

/** The cause is published; the advice is for the terminal. */
export type Failure = { cause: string; advice: string };

const told = ({ cause, advice }: Failure): string =>
  advice ? `${cause.replace(/(?<![.!?])$/, '.')} ${advice}` : cause;

function outcomeOf(
  target: Target,
  result: ModuleResult | Failure,
  earlier: Snapshot | undefined,
  content: OwnedFolder,
): ModuleOutcome {
  if (!('cause' in result)) {
    const { name, version, commands, files, problem } = result;
    return { name, version, status: 'ok', cause: problem, commands, files: files.map(([path]) => path) };
  }
  const before = earlier?.modules.find(({ name }) => sameName(name, target.name));
  const files = before?.files.filter((file) => content.files.has(file)) ?? [];
  const { cause } = result;
  const skipped = target.forWindowsPowerShell || undefined;
  return before && files.length > 0
    ? { name: before.name, version: before.version, status: 'stale', cause, commands: before.commands, files }
    : { name: target.name, version: target.versions[0] ?? '', status: 'failed', skipped, cause, commands: 0, files };
}

/** What became of each module. Warnings are given here, so that their order does not depend on which was quickest. */
export function settleOutcomes(
  results: Map<Target, ModuleResult | Failure>,
  content: OwnedFolder,
  { warn, notice }: Reporter,
  isShard: boolean,
): { modules: ModuleOutcome[]; commandsWithoutHelp: number; computedLists: number } {
  const earlier = findSnapshot(content.path);
  const modules = [...results].map(([target, result]) => outcomeOf(target, result, earlier, content));
  // Whether any module of all the shards could be read is known only when they are merged.
  if (!isShard && !modules.some(({ status }) => status === 'ok')) {
    const causes = [...results].map(([{ name }, result]) => `${name}: ${told(result as Failure)}`).join(' ');
    throw new AtlasError(`No module could be read, so nothing was changed. ${causes}`);
  }

  const skipped = modules.filter((module) => module.skipped).map(({ name }) => name);
  if (skipped.length > 0) warn(`Skipped ${series(skipped, 'and')}. ${FOR_WINDOWS_POWERSHELL}`);
  let commandsWithoutHelp = 0;
  let computedLists = 0;
  for (const [index, [target, result]] of [...results].entries()) {
    if (modules[index]?.skipped) continue;
    if ('cause' in result) {
      const effect = modules[index]?.status === 'stale' ? 'keeps its earlier entries, marked as stale' : 'is left out';
      warn(`${target.name} could not be read, and ${effect}: ${told(result)}`);
    } else {
      for (const warning of result.warnings) warn(`${result.name}: ${warning}`);
      for (const words of result.notices) notice(`${result.name}: ${words}`);
      commandsWithoutHelp += result.withoutHelp;
      computedLists += result.computedLists;
    }
  }
  return { modules, commandsWithoutHelp, computedLists };
}
