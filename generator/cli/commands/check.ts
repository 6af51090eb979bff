import { dirname, resolve } from 'node:path';
import { styleText } from 'node:util';
import { type Command, Option } from 'commander';
import { checkHelp } from '../../compare/check/check-help.ts';
import type { ModuleReport } from '../../compare/check/finding.ts';
import { CHECK_RULES, type Finding } from '../../compare/check/finding.ts';
import { checkGuides } from '../../compare/check/guides.ts';
import { silencer } from '../../compare/check/silence.ts';
import { listEntryFiles, readEntry } from '../../content/content-folder.ts';
import { readSnapshot } from '../../content/snapshot-file.ts';
import type { CommandEntry } from '../../core/model/entry.ts';
import type { GuideEntry } from '../../core/model/guide.ts';
import { isCommand } from '../../core/model/names.ts';
import { EXIT } from '../../core/model/problems.ts';
import { count } from '../../core/model/wording.ts';
import { annotationOf, findingLines } from '../../write/terminal/findings.ts';
import { TerminalReporter } from '../../write/terminal/reporter.ts';
import { formatTable } from '../../write/terminal/table.ts';
import { printJson } from '../../write/terminal/text.ts';
import { applyBaseline } from '../baseline-file.ts';
import { findSourceFolders } from '../config/source-folders.ts';
import { addSettings, configFileOf, resolveSettings } from '../flags.ts';

const isError = ({ rule }: Finding): boolean => CHECK_RULES[rule] === 'error';

/** The guides that it passes go to `guides`. */
function* commandsIn(folder: string, guides: GuideEntry[] = []): Generator<CommandEntry> {
  for (const file of listEntryFiles(folder)) {
    const entry = readEntry(folder, file);
    if (isCommand(entry)) yield entry;
    else if (entry.kind === 'guide') guides.push({ ...entry, body: '' });
  }
}

const recordsOf = ({ module, command, parameters, rule, message, guide }: Finding): object[] =>
  (parameters.length > 0 ? parameters : [undefined]).map((parameter) => ({
    module,
    command,
    parameter,
    severity: CHECK_RULES[rule],
    rule,
    message,
    guide: guide?.file,
    line: guide?.line,
  }));

function findingsForTerminal(findings: Finding[]): string {
  // What fails the check comes last, where a reader's terminal still shows it.
  const sections = [
    ['Missing help', 'yellow', findings.filter((finding) => !isError(finding) && !finding.guide)],
    ['Warnings', 'yellow', findings.filter((finding) => !isError(finding) && finding.guide)],
    ['Errors', 'red', findings.filter(isError)],
  ] as const;
  return sections
    .filter(([, , some]) => some.length > 0)
    .map(([title, colour, some]) => `${[styleText(['bold', colour], title), ...findingLines(some)].join('\n')}\n\n`)
    .join('');
}

function summaryOf(reports: ModuleReport[], findings: Finding[]): string {
  const rows = reports.map(({ name, commands, coverage }) => [name, `${commands}`, `${coverage}%`]);
  const errors = findings.filter(isError).length;
  const tally = `${count(errors, 'error')} and ${count(findings.length - errors, 'warning')}.`;
  return `${formatTable([{ heading: 'Module', whole: true }, 'Commands', 'Coverage'], rows)}\n${tally}\n`;
}

function check(
  { json, github, updateBaseline }: { json?: boolean; github?: boolean; updateBaseline?: boolean },
  command: Command,
): void {
  const settings = resolveSettings(command);
  const folder = resolve(settings.content);
  const snapshot = readSnapshot(folder);
  const guides: GuideEntry[] = [];
  const reports = checkHelp(commandsIn(folder, guides), snapshot, settings);
  const inGuides = checkGuides(guides, commandsIn(folder), snapshot).filter(
    silencer(settings.disableRule, settings.ignoreFindings),
  );
  const all = [...reports.flatMap((report) => report.findings), ...inGuides];
  const { fresh: findings, note } = applyBaseline(all, settings.baseline, updateBaseline);
  const shown = settings.quiet && !json ? findings.filter(isError) : findings;

  const reporter = new TerminalReporter({ quiet: true, verbose: false });
  for (const { name, status, cause } of snapshot.modules.filter((module) => module.status !== 'ok')) {
    reporter.warn(`${name} ${status === 'stale' ? 'is checked as it was earlier' : 'is not checked'}: ${cause}`);
  }

  if (json) printJson(shown.flatMap(recordsOf));
  else if (github) {
    const configFile = configFileOf(command);
    const base = configFile ? dirname(configFile) : process.cwd();
    const folders = { ...findSourceFolders(settings, base), ...settings.sourceFolders };
    process.stdout.write(shown.map((finding) => `${annotationOf(finding, folders)}\n`).join(''));
  } else process.stdout.write(findingsForTerminal(shown));
  if (!settings.quiet) (json || github ? process.stderr : process.stdout).write(summaryOf(reports, findings) + note);

  const fails = findings.some(isError) || (settings.strict && findings.length + reporter.warnings > 0);
  process.exitCode = fails ? EXIT.findings : EXIT.done;
}

export function define(command: Command): void {
  addSettings(command, ['content', 'minCoverage', 'disableRule', 'baseline', 'strict', 'quiet', 'verbose'])
    .description('Tell where help is missing, or disagrees with the code')
    .option('--update-baseline', 'Accept the current findings, by writing them to the baseline')
    .option('--json', 'Print the findings as a JSON array')
    .addOption(new Option('--github', 'Print annotations for GitHub Actions').conflicts('json'))
    .addHelpText(
      'after',
      `\nRules:\n${Object.keys(CHECK_RULES)
        .map((rule) => `  ${rule}`)
        .join('\n')}`,
    )
    .action(check);
}
