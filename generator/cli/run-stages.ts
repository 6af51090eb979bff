import { join, resolve } from 'node:path';
import type { Settings } from '../model/settings.ts';
import { SITE_PAGES } from '../model/urls.ts';
import { count } from '../model/wording.ts';
import { runStages, type StageResults } from '../stages.ts';
import { displayPath } from '../system/paths.ts';
import { EXIT } from './exit-codes.ts';
import { TerminalReporter } from './terminal-reporter.ts';
import { plainLine } from './terminal-text.ts';

function summaryOf({ snapshot, site }: StageResults, settings: Settings, warnings: number, seconds: number): string[] {
  const modules = (snapshot ?? site)?.snapshot.modules ?? [];
  const documented = modules.filter(({ status }) => status !== 'failed');
  const commands = documented.reduce((sum, module) => sum + module.commands, 0);
  const unread = modules.filter(({ status }) => status !== 'ok').length;
  const work = [
    unread > 0 && `${count(unread, 'module')} not read`,
    snapshot?.unchanged && `${count(snapshot.unchanged, 'module')} unchanged`,
    site && `${count(site.rendered, 'page')} rendered`,
    count(warnings, 'warning'),
  ];
  const lines = [
    `${count(commands, 'command')} in ${count(documented.length, 'module')}, in ${seconds.toFixed(1)} s: ${work.filter(Boolean).join(', ')}.`,
  ];
  const without = snapshot?.commandsWithoutHelp;
  if (without) {
    const advice = settings.updateHelp
      ? 'Help that --update-help cannot get can be given with --help-path.'
      : '--update-help downloads it for modules that publish theirs.';
    lines.push(`${count(without, 'command has', 'commands have')} no help. ${advice}`);
  }
  lines.push(
    site
      ? `Open ${displayPath(resolve(join(settings.out, SITE_PAGES.home)))}`
      : `The entries are in ${displayPath(resolve(settings.content))}`,
  );
  return lines.map(plainLine);
}

/** Runs stages as a command does: with progress, a closing summary and an exit code. */
export async function runStagesInTerminal(
  stages: Parameters<typeof runStages>[0],
  settings: Settings,
): Promise<StageResults> {
  const start = performance.now();
  const reporter = new TerminalReporter(settings);
  const results = await runStages(stages, settings, reporter).finally(reporter.close);
  const seconds = (performance.now() - start) / 1000;
  if (!settings.quiet) process.stdout.write(`${summaryOf(results, settings, reporter.warnings, seconds).join('\n')}\n`);
  process.exitCode = settings.strict && reporter.warnings > 0 ? EXIT.findings : EXIT.done;
  return results;
}
