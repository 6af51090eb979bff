import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { readContent } from '../../content/content-folder.ts';
import type { DocumentedModule } from '../../core/model/layout.ts';
import { AtlasError, EXIT, type Reporter } from '../../core/model/problems.ts';
import type { Settings } from '../../core/model/settings.ts';
import { wildcardMatcher } from '../../core/model/wildcard.ts';
import { count } from '../../core/model/wording.ts';
import { lockForReading } from '../../system/owned-folder.ts';
import { displayPath, isInside, realPath } from '../../system/paths.ts';
import { writeExport } from '../../write/export/export-folder.ts';
import { EXPORT_FORMATS, type ExportFormat, helpFilesOf } from '../../write/export/help-files.ts';
import { TerminalReporter } from '../../write/terminal/reporter.ts';
import { plainLine } from '../../write/terminal/text.ts';
import { addSettings, resolveSettings } from '../flags.ts';

interface Options {
  format: ExportFormat;
  out: string;
  module?: string[];
}

/** Get-Help looks for a culture's folder by its usual spelling, which matters on Linux. */
function cultureOf({ culture = 'en-US' }: Settings): string {
  try {
    return Intl.getCanonicalLocales(culture)[0] ?? culture;
  } catch {
    return culture;
  }
}

async function chosenModules(content: string, patterns: string[], reporter: Reporter): Promise<DocumentedModule[]> {
  const unlock = await lockForReading(content, reporter);
  try {
    const { snapshot, modules } = readContent(content);
    const all = [...modules.map(({ entry }) => entry), ...snapshot.modules];
    const unknown = patterns.find((pattern) => !all.some(({ name }) => wildcardMatcher(pattern)(name)));
    if (unknown !== undefined)
      throw new AtlasError(
        `The snapshot in ${displayPath(content)} has no module ${unknown}. Give a name or a pattern.`,
      );
    const isChosen = (name: string): boolean => patterns.some((pattern) => wildcardMatcher(pattern)(name));
    for (const { name, status, cause } of snapshot.modules) {
      const effect = status === 'stale' ? 'its help is that of an earlier one' : 'it has no help to export';
      if (status !== 'ok' && isChosen(name))
        reporter.warn(`The snapshot could not read ${name}, so ${effect}: ${cause}`);
    }
    return modules.filter(({ entry, commands, topics }) => isChosen(entry.name) && commands.length + topics.length > 0);
  } finally {
    unlock();
  }
}

async function exportHelp(
  { format, module = ['*'] }: Options,
  settings: Settings,
  reporter: Reporter,
): Promise<string> {
  const content = realPath(settings.content);
  const out = resolve(settings.out);
  if (isInside(content, realPath(out)))
    throw new AtlasError(`--out ${displayPath(out)} lies in the content folder. Name a folder outside it.`);
  const modules = await chosenModules(content, module, reporter);
  if (modules.length === 0)
    throw new AtlasError(
      `The snapshot in ${displayPath(content)} has no command or topic to export. Take it again, and see its warnings.`,
    );
  const folders = modules.map((documented) => helpFilesOf(documented, format, cultureOf(settings), content));
  const written = writeExport(out, folders, reporter.warn);

  const commands = modules.flatMap((documented) => documented.commands);
  const withCommentHelp = commands.filter(({ entry }) => entry.helpSource === 'comment').length;
  if (format === 'maml' && withCommentHelp > 0) {
    reporter.notice(
      `${count(withCommentHelp, 'command has', 'commands have')} comment help, which Get-Help prefers unless the comment says .EXTERNALHELP and names the file.`,
    );
  }
  const topics = modules.flatMap((documented) => documented.topics);
  return `${count(commands.length, 'command')} and ${count(topics.length, 'topic')} of ${count(modules.length, 'module')}: ${count(written, 'file')} in ${displayPath(out)}`;
}

export function define(command: Command): void {
  command
    .description("Write the snapshot's help as MAML for Get-Help, or as PlatyPS Markdown")
    .addOption(new Option('--format <format>', 'What to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('--out <dir>', 'The folder that gets a folder for each module')
    .option('--module <pattern>', 'Only the modules of this name (repeatable)', (value, earlier: string[] = []) => [
      ...earlier,
      value,
    ]);
  addSettings(command, ['content', 'culture', 'strict', 'quiet']).action(async (options: Options) => {
    const settings = resolveSettings(command);
    const reporter = new TerminalReporter(settings);
    const summary = await exportHelp(options, settings, reporter).finally(reporter.close);
    if (!settings.quiet) process.stdout.write(`${plainLine(summary)}\n`);
    process.exitCode = settings.strict && reporter.warnings > 0 ? EXIT.findings : EXIT.done;
  });
}
