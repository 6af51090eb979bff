import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Attempt, Presence } from '../../core/model/availability.ts';
import type { CommandEntry, Entry, ModuleEntry } from '../../core/model/entry.ts';
import { byName, fold, isCommand } from '../../core/model/names.ts';
import type { Warn } from '../../core/model/problems.ts';
import { isInShard } from '../../core/model/shards.ts';
import type { ModuleOutcome } from '../../core/model/snapshot.ts';
import { moduleFolder } from '../../core/model/urls.ts';
import { compareVersions } from '../../core/model/versions.ts';
import { series } from '../../core/model/wording.ts';
import { displayPath } from '../../system/paths.ts';
import { readEntry } from '../content-folder.ts';
import { formatEntry } from '../entry-file.ts';
import type { On } from './commands.ts';
import { Differences, gather, mergeCommand } from './commands.ts';
import type { MachineFolders } from './machines.ts';
import { missingShards } from './machines.ts';

/** One module in one folder. */
export interface ModuleCopy {
  folder: string;
  outcome: ModuleOutcome;
}

export interface MergeRun {
  machines: MachineFolders[];
  /** Puts a file in the merged folder, unless it has one at that path. */
  write(path: string, contents: string | Uint8Array): void;
  warn: Warn;
  notice: Warn;
}

const isEntryFile = (file: string): boolean => /\.md$/i.test(file);
const bytesOf = ({ folder }: ModuleCopy, file: string): Buffer => readFileSync(join(folder, file));

const areAlike = (a: ModuleCopy, b: ModuleCopy): boolean =>
  a.outcome.files.join('\n') === b.outcome.files.join('\n') &&
  a.outcome.files.every((file) => bytesOf(a, file).equals(bytesOf(b, file)));

const healthOf = ({ outcome: { status, cause } }: ModuleCopy): number =>
  status === 'ok' ? (cause === undefined ? 3 : 2) : +(status === 'stale');

interface Trial {
  attempt: Attempt;
  copy?: ModuleCopy;
}

/** A machine has one copy of a module: of those in its folders, the soundest and then the latest. */
function trialOn(machine: MachineFolders, name: string, copies: ModuleCopy[], run: MergeRun): Trial {
  const [copy, ...rivals] = copies
    .filter(({ folder }) => machine.folders.some(({ path }) => path === folder))
    .sort((a, b) => healthOf(b) - healthOf(a) || compareVersions(b.outcome.version, a.outcome.version));
  const attempt = { machine: machine.label, version: copy?.outcome.version ?? '', leftOut: [] };
  if (!copy) {
    const shard = missingShards(machine).find((one) => isInShard(name, one));
    const cause = shard && `Shard ${shard.number}/${shard.of} was not merged.`;
    return { attempt: { ...attempt, status: shard ? 'unread' : 'absent', cause } };
  }
  const { version, status, cause } = copy.outcome;
  const differing = rivals.filter(
    (rival) => rival.outcome.status === 'ok' && (rival.outcome.version !== version || !areAlike(rival, copy)),
  );
  for (const { folder, outcome } of differing) {
    const named = (path: string, held: string): string => `${held || 'no version'} in ${displayPath(path)}`;
    run.warn(
      `${machine.label} has two different copies of ${name}: ${named(copy.folder, version)}, which is shown, and ${named(folder, outcome.version)}, which is left out. To show both, label them with --merge LABEL=DIR, or give the earlier one to --release.`,
    );
  }
  const leftOut = [...new Set(differing.map(({ outcome }) => outcome.version))].filter((one) => one !== version);
  return { copy, attempt: { ...attempt, status: status === 'ok' ? 'ok' : 'unread', cause, leftOut } };
}

function whyFromSource({ folder, outcome }: ModuleCopy): string | undefined {
  const own = outcome.files.find((file) => file === `${moduleFolder(outcome.name)}/index.md`);
  const entry = own === undefined ? undefined : readEntry(folder, own);
  return entry?.kind === 'module' ? entry.readFromSource : undefined;
}

/** Source code does not tell what a machine has, so beside one that imported the module it counts as not read. */
function preferImported(trials: Trial[]): Trial[] {
  const read = trials.filter(({ attempt }) => attempt.status === 'ok');
  if (read.length < 2) return trials;
  const causes = new Map(read.map((trial) => [trial, trial.copy && whyFromSource(trial.copy)]));
  if (![...causes.values()].includes(undefined)) return trials;
  return trials.map((trial) => {
    const cause = causes.get(trial);
    return cause === undefined ? trial : { attempt: { ...trial.attempt, status: 'unread', cause } };
  });
}

interface Placed {
  file: string;
  entry: Entry;
  /** What its copies on other machines have in common with it. */
  key: string;
}

function entriesOf({ folder, outcome }: ModuleCopy): Placed[] {
  const seen = new Map<string, number>();
  return outcome.files.filter(isEntryFile).map((file) => {
    const entry = readEntry(folder, file);
    const name = `${isCommand(entry) ? 'command' : entry.kind} ${fold(entry.name)}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return { file, entry, key: `${name} ${seen.get(name)}` };
  });
}

/** A module that loaded with an error may lack a command for that reason alone. */
function presenceAmong(having: string[], attempts: Attempt[]): Presence {
  const others = attempts.filter(({ machine }) => !having.includes(machine));
  const isUnknown = ({ status, cause }: Attempt): boolean => status === 'unread' || cause !== undefined;
  const labels = (some: Attempt[]): string[] => some.map(({ machine }) => machine);
  return {
    on: having,
    absent: labels(others.filter((one) => !isUnknown(one))),
    unread: labels(others.filter(isUnknown)),
  };
}

function mergeCommandCopies(copies: On<CommandEntry>[], attempts: Attempt[]): CommandEntry {
  // As for a whole module.
  const described = copies.filter(([, { readFromSource }]) => readFromSource === undefined);
  const used = described.length > 0 ? described : copies;
  const unused = copies.filter((copy) => !used.includes(copy)).map(([machine]) => machine);
  const known = attempts.map((one): Attempt => (unused.includes(one.machine) ? { ...one, status: 'unread' } : one));
  const having = used.map(([machine]) => machine);
  return mergeCommand(used, presenceAmong(having, known));
}

/** Prose, and whatever else an entry of another kind holds, is that of the first machine that has it. */
function mergeEntry(copies: On<Entry>[], attempts: Attempt[]): Entry {
  const [[, first]] = copies as [On<Entry>];
  if (isCommand(first)) return mergeCommandCopies(copies as On<CommandEntry>[], attempts);
  const having = copies.map(([machine]) => machine);
  const differences = new Differences(presenceAmong(having, attempts));
  if (first.kind === 'type') return { ...first, availability: differences.availability };
  if (first.kind !== 'module') return first;
  const modules = copies as On<ModuleEntry>[];
  const aliases = differences.union(modules, ({ otherAliases }) => otherAliases, 'alias');
  return {
    ...(modules.find(([, { body }]) => body)?.[1] ?? first),
    version: first.version,
    otherAliases: aliases.flatMap(([copy]) => copy?.[1] ?? []).sort(byName),
    availability: differences.availability,
  };
}

function writeJoined(
  copies: On<ModuleCopy>[],
  attempts: Attempt[],
  run: MergeRun,
): Pick<ModuleOutcome, 'commands' | 'files'> {
  const files = new Set<string>();
  let commands = 0;
  for (const group of gather(copies, entriesOf, ({ key }) => key)) {
    const entry = mergeEntry(
      group.map(([machine, placed]) => [machine, placed.entry]),
      attempts,
    );
    let file = group[0]?.[1].file ?? '';
    // Two machines may have given one file name to different entries.
    while (files.has(file)) file = file.replace(/\.md$/i, '~2.md');
    files.add(file);
    run.write(file, formatEntry(entry));
    commands += +isCommand(entry);
  }
  for (const [, copy] of copies) {
    for (const file of copy.outcome.files.filter((one) => !isEntryFile(one))) {
      files.add(file);
      run.write(file, bytesOf(copy, file));
    }
  }
  return { commands, files: [...files] };
}

/** Writes one module into the merged folder, and returns what became of it. */
export function mergeModule(copies: ModuleCopy[], run: MergeRun): ModuleOutcome {
  const { name } = (copies[0] as ModuleCopy).outcome;
  const trials = preferImported(run.machines.map((machine) => trialOn(machine, name, copies, run)));
  const tried = trials.flatMap(({ attempt, copy }): On<ModuleCopy>[] => (copy ? [[attempt.machine, copy]] : []));
  const read = tried.filter(([, { outcome }]) => outcome.status === 'ok');
  const [, best] = tried.toSorted(([, a], [, b]) => healthOf(b) - healthOf(a))[0] as On<ModuleCopy>;
  const attempts = trials.map(({ attempt }) => attempt);

  const versions = read.map(([machine, { outcome }]) => `${outcome.version || 'no version'} on ${machine}`);
  const isOneVersion = read.every(([, { outcome }]) => outcome.version === best.outcome.version);
  if (!isOneVersion) run.notice(`The machines have different versions of ${name}: ${series(versions, 'and')}.`);
  const isPlain = read.length === trials.length && read.every(([, copy]) => copy === best || areAlike(copy, best));
  const isWorthTelling =
    attempts.some(({ leftOut }) => leftOut.length > 0) ||
    (trials.length > 1 && (!isOneVersion || attempts.some(({ status, cause }) => status !== 'ok' || cause)));
  const outcome = { ...best.outcome, attempts: isWorthTelling ? attempts : undefined };
  if (read.length > 0 && !isPlain) return { ...outcome, ...writeJoined(read, attempts, run) };
  for (const file of outcome.files) run.write(file, bytesOf(best, file));
  return outcome;
}
