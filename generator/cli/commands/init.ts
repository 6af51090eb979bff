import type { Command } from 'commander';
import { fold } from '../../core/model/names.ts';
import { AtlasError } from '../../core/model/problems.ts';
import { series } from '../../core/model/wording.ts';
import { plainLine } from '../../write/terminal/text.ts';
import { addFlags, resolveSettings } from '../flags.ts';
import { type Platform, RUNNERS } from '../init/workflow.ts';

interface Options {
  from?: string;
  runner?: string;
  platforms?: string;
}

// PowerShell hands an unquoted a,b to a script as "a b".
const itemsOf = (list: string): string[] => [...new Set(list.split(/[\s,]+/).filter(Boolean))];
const isPlatform = (name: string): name is Platform => Object.hasOwn(RUNNERS, name);

function platformsOf(list: string): Platform[] {
  const names = itemsOf(fold(list));
  if (names.length > 0 && names.every(isPlatform)) return names;
  throw new AtlasError(
    `--platforms cannot be "${list}". Give some of ${series(Object.keys(RUNNERS), 'and')}, with commas between them.`,
  );
}

function labelsOf(runner: string): string[] {
  const labels = itemsOf(runner);
  if (labels.length === 0 || labels.some((label) => !/^[\w.-]+$/.test(label)))
    throw new AtlasError(
      `--runner cannot be "${runner}". Give a label such as windows-latest, or several with commas.`,
    );
  const asPlatform = fold(labels.join());
  return isPlatform(asPlatform) ? [RUNNERS[asPlatform]] : labels;
}

export function define(command: Command): void {
  addFlags(command, ['module', 'script', 'helpPath', 'title', 'quiet'])
    .setOptionValue('config', false)
    .option('--from <package>', 'What the workflow installs Cmdlet Atlas from: a git URL, a tarball or name@version')
    .option(
      '--runner <label>',
      'Where the workflow builds (default: windows-latest if the module needs it, else ubuntu-latest)',
    )
    .option('--platforms <list>', 'Take a snapshot on each of linux,windows,macos, and show how they differ')
    .description('Write a config file and a GitHub Pages workflow for this repository')
    .action(async ({ from, runner, platforms }: Options) => {
      if (from?.trim() === '') throw new AtlasError('--from is empty. Give a git URL, a tarball or name@version.');
      if (runner !== undefined && platforms !== undefined)
        throw new AtlasError('--runner and --platforms both say where to read the module. Give one of them.');
      const workflow = {
        from,
        runner: runner === undefined ? undefined : labelsOf(runner),
        platforms: platforms === undefined ? [] : platformsOf(platforms),
      };
      const { setUpRepository } = await import('../init/set-up.ts');
      const settings = resolveSettings(command);
      const lines = await setUpRepository(settings, workflow);
      const indented = lines.map((line) => (line.startsWith(' ') ? '  ' : '') + plainLine(line));
      if (!settings.quiet) process.stdout.write(`${indented.join('\n')}\n`);
    });
}
