import type { Command } from 'commander';
import { AtlasError } from '../../core/model/problems.ts';
import { plainLine } from '../../write/terminal/text.ts';
import { addFlags, resolveSettings } from '../flags.ts';

export function define(command: Command): void {
  addFlags(command, ['module', 'script', 'helpPath', 'title', 'quiet'])
    .setOptionValue('config', false)
    .option('--from <package>', 'What the workflow installs Cmdlet Atlas from: a git URL, a tarball or name@version')
    .description('Write a config file and a GitHub Pages workflow for this repository')
    .action(async ({ from }: { from?: string }) => {
      if (from?.trim() === '') throw new AtlasError('--from is empty. Give a git URL, a tarball or name@version.');
      const { setUpRepository } = await import('../init/set-up.ts');
      const settings = resolveSettings(command);
      const lines = await setUpRepository(settings, from);
      const indented = lines.map((line) => (line.startsWith(' ') ? '  ' : '') + plainLine(line));
      if (!settings.quiet) process.stdout.write(`${indented.join('\n')}\n`);
    });
}
