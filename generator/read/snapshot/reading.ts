import { basename } from 'node:path';
import { fold } from '../../core/model/names.ts';
import { AtlasError, messageOf } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { count, someOf } from '../../core/model/wording.ts';
import { isSystemError } from '../../system/file-errors.ts';
import { repositoryRootOf } from '../../system/file-tree.ts';
import { namesIn } from '../files/module-files.ts';
import { inspect } from '../pwsh/inspection.ts';
import type { RawCommand, RawInstallation, RawModule } from '../pwsh/raw-facts.ts';
import type { WorkerPool } from '../pwsh/worker-pool.ts';
import { isExportedName } from '../source/manifest-text.ts';
import type { SourceModule, SourceReader } from '../source/source-reader.ts';
import { withFilesOfLooseCode } from './loose-code.ts';
import { createAnonymiser, publishableCause } from './privacy/anonymity.ts';
import type { Target } from './selection/selection.ts';
import { briefly } from './shortfalls.ts';

export interface ReadingContext {
  settings: Pick<Settings, 'read' | 'timeout'>;
  pool: WorkerPool;
  installation: RawInstallation;
  notice(message: string): void;
  onOutput(line: string): void;
}

export interface Reading {
  raw: RawModule;
  /** The import failed, and may not next time. */
  provisional?: boolean;
}

const NOT_RUN = 'Its code was not run.';

/** A full disk, or a pwsh that does not start, is no fault of a module. */
export const isOurFault = (error: unknown): boolean => error instanceof AtlasError || isSystemError(error);

// Most snapshots import every module, and need not load it.
async function sourceReaderOf({ pool, installation, settings }: ReadingContext): Promise<SourceReader> {
  const source = await import('../source/source-reader.ts');
  return new source.SourceReader(pool, installation, settings.timeout);
}

const imported = (target: Target, { pool, settings, onOutput }: ReadingContext): Promise<RawModule> =>
  inspect(pool, target, { seconds: settings.timeout, onOutput });

const marked = (raw: RawModule, fromSource: string): RawModule => ({
  ...raw,
  commands: raw.commands.map((command) => ({ ...command, fromSource })),
});

/** `raw` with the commands of `more`, whose indexes count from their own types and sources. */
function withCommandsOf(raw: RawModule, more: RawModule): RawModule {
  const moved = (type: number): number => (type < 0 ? type : type + raw.types.length);
  const commands = more.commands.map(
    ({ parameters, outputs, definition, ...rest }): RawCommand => ({
      ...rest,
      parameters: parameters.map(([name, type, ...facts]) => [name, moved(type), ...facts]),
      outputs: outputs.map(([name, type, sets]) => [name, moved(type), sets]),
      definition: definition && { ...definition, source: definition.source + raw.sources.length },
    }),
  );
  const names = new Set(commands.map(({ ownName }) => fold(ownName)));
  const aliases = more.aliases.filter(({ origin, definition }) => origin !== 'builtIn' && names.has(fold(definition)));
  return {
    ...raw,
    commands: [...raw.commands, ...commands],
    types: [...raw.types, ...more.types],
    sources: [...raw.sources, ...more.sources],
    aliases: [...raw.aliases, ...aliases],
    scripts: [...raw.scripts, ...more.scripts],
    assemblies: [...raw.assemblies, ...more.assemblies],
    problems: [...raw.problems, ...more.problems],
  };
}

async function readScripts(target: Target, context: ReadingContext): Promise<RawModule> {
  const reader = await sourceReaderOf(context);
  const libraries = await reader.libraries(target.paths);
  const unrun = context.settings.read === 'source' ? target.paths : libraries;
  const paths = target.paths.filter((path) => !unrun.includes(path));
  const fromSource = unrun.length > 0 && marked(await reader.describeScripts(target.name, unrun, libraries), NOT_RUN);
  if (fromSource && paths.length === 0) return fromSource;
  const raw = await imported({ ...target, paths }, context);
  if (context.settings.read === 'import') return fromSource ? withCommandsOf(raw, fromSource) : raw;

  // PowerShell cannot read a script whose `using module` or types are not there.
  const described = raw.commands.filter(({ problem }) => !problem);
  const files = new Set(described.map(({ file }) => file));
  const rest = paths.filter((path) => !files.has(path));
  const others =
    rest.length > 0 &&
    marked(await reader.describeScripts(target.name, rest, []), 'PowerShell cannot describe it here.');
  return [fromSource, others].reduce<RawModule>(
    (all, more) => (more ? withCommandsOf(all, more) : all),
    others ? { ...raw, commands: described, problems: [] } : raw,
  );
}

const hasSource = ({ file = '' }: Target): boolean => /\.ps[dm]1$/i.test(file);

const compiledFailure = (files: string[]): Error =>
  new Error(`Its commands are in ${someOf(files)}, and only functions can be read from source.`);

async function readSourceOnly(target: Target, context: ReadingContext): Promise<RawModule> {
  if (!hasSource(target)) throw compiledFailure([basename(target.file ?? '')]);
  const reader = await sourceReaderOf(context);
  const module = await reader.survey(target.file as string, target.name);
  const raw = await reader.describe(module);
  const { compiled } = module.surface;
  if (raw.commands.length === 0 && compiled.length > 0) throw compiledFailure(compiled);
  if (raw.commands.length === 0 && raw.manifest.exports.cmdlets.length > 0) throw compiledFailure(['an assembly']);
  return { ...marked(raw, NOT_RUN), fromSource: NOT_RUN };
}

/** Of the functions that the source makes public, those that the import should have given, or could not describe. */
function lackingIn(raw: RawModule, { surface }: SourceModule): SourceModule['surface']['functions'] {
  const given = new Map(raw.commands.map((command) => [fold(command.ownName), command]));
  const listed = new Set(raw.manifest.exports.functions.map(fold));
  const defined = new Set(raw.defined?.map(fold).filter((name) => !listed.has(name)));
  return surface.functions.filter(({ name, elsewhere, guessed }) => {
    const command = given.get(fold(name));
    if (command) return command.problem !== undefined && command.kind !== 'Cmdlet';
    // A function that the import defined and kept to itself is not public, unless the manifest names it.
    return (elsewhere || !defined.has(fold(name)) || raw.problems.length > 0) && !guessed;
  });
}

async function readEither(target: Target, context: ReadingContext): Promise<Reading> {
  const anonymise = createAnonymiser(target.folders);
  const attempt = await imported(target, context).catch((error: unknown) => {
    if (isOurFault(error)) throw error;
    return error instanceof Error ? error : new Error(messageOf(error));
  });
  const reader = await sourceReaderOf(context);
  const module = await reader.survey(target.file as string, target.name).catch((error: unknown) => {
    if (isOurFault(error)) throw error;
    context.onOutput(`Its source could not be read: ${messageOf(error)}`);
    return undefined;
  });
  const whole = async (found: SourceModule, cause: string): Promise<RawModule> => {
    const raw = await reader.describe(found);
    context.notice(`${count(raw.commands.length, 'command was', 'commands were')} read from source. ${cause}`);
    return { ...marked(raw, 'The module cannot be imported as it is.'), fromSource: cause };
  };

  const found = module && module.surface.functions.length > 0 ? module : undefined;
  if (attempt instanceof Error) {
    // PowerShell takes the path of a missing file for an assembly's name, and complains of that.
    // Where all its commands are compiled, that file is the cause, whatever failed first.
    const isOfAssembly = !found || /assembly name was invalid|load file or assembly/i.test(attempt.message);
    const [absent] = module && isOfAssembly ? module.absentAssemblies : [];
    const failure = absent ? new Error(`Its manifest names ${absent}, which is not there.`) : attempt;
    if (!found) throw failure;
    const cause = `It could not be imported: ${briefly(publishableCause(failure.message, anonymise))}`;
    return { raw: await whole(found, cause), provisional: true };
  }
  const [problem] = attempt.problems.map((words) => briefly(publishableCause(words, anonymise)));
  const { cmdlets } = attempt.manifest.exports;
  // The errors after the first only follow from the missing assembly.
  if (!found && problem && attempt.commands.length === 0 && cmdlets.some(isExportedName))
    throw new Error(`Its cmdlets seem not to be compiled yet. ${problem}`);
  if (!found) return { raw: attempt };
  if (attempt.commands.length === 0) {
    const likely = found.surface.unbuilt ? ' It seems to be not built yet.' : '';
    const cause = problem ? `It loaded with an error: ${problem}` : `Importing it gives no command.${likely}`;
    return { raw: await whole(found, cause), provisional: problem !== undefined };
  }

  const lacking = lackingIn(attempt, found);
  // With the source to go by, an error at import leaves nothing out.
  if (problem) context.notice(`It loaded with an error, so its source was read as well: ${problem}`);
  const raw = {
    ...attempt,
    problems: [],
    scripts: [...attempt.scripts, ...found.surface.files.map(({ file }) => file)],
  };
  if (lacking.length === 0) return { raw, provisional: problem !== undefined };

  const names = new Set(lacking.map(({ name }) => fold(name)));
  const [replaced, commands] = [true, false].map((is) =>
    raw.commands.filter(({ ownName }) => names.has(fold(ownName)) === is),
  ) as [RawCommand[], RawCommand[]];
  const causes = new Map(
    replaced.map(({ ownName, problem }) => [fold(ownName), publishableCause(problem ?? '', anonymise)]),
  );
  const more = await reader.describe(found, lacking);
  const absent = `Importing the module on ${context.installation.platform} does not give it.`;
  for (const command of more.commands) command.fromSource = causes.get(fold(command.ownName)) ?? absent;
  context.notice(
    `Read from source, as importing does not give ${lacking.length > 1 ? 'them' : 'it'}: ${someOf(more.commands.map(({ name }) => name))}.`,
  );
  return { raw: withCommandsOf({ ...raw, commands }, more), provisional: problem !== undefined };
}

/** GitVersion gives the version when the module is built, and until then the manifest holds a stand-in. */
function withoutStandInVersion(raw: RawModule): RawModule {
  const { version, base } = raw.manifest;
  const root = /^0\.0\.[01]$/.test(version) && repositoryRootOf(base);
  const isStandIn = root && namesIn(root).some((name) => /^GitVersion\.ya?ml$/i.test(name));
  return isStandIn ? { ...raw, manifest: { ...raw.manifest, version: '0.0' } } : raw;
}

/** Reads a module in the way that `--read` names. A failure is thrown with its cause. */
export async function readModule(target: Target, context: ReadingContext): Promise<Reading> {
  const { read } = context.settings;
  if (target.kind === 'scripts') {
    const raw = await readScripts(target, context);
    if (raw.commands.length === 0) throw new Error(raw.problems.join(' '));
    return { raw };
  }
  // PowerShell's core commands are there without an import.
  if (read === 'source' && target.kind === 'module')
    return { raw: withoutStandInVersion(await readSourceOnly(target, context)) };
  const reading =
    read === 'either' && hasSource(target) && !target.shipped
      ? await readEither(target, context)
      : { raw: await imported(target, context) };
  return {
    ...reading,
    raw: withFilesOfLooseCode(read === 'either' ? withoutStandInVersion(reading.raw) : reading.raw),
  };
}
