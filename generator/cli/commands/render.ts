import type { Command } from 'commander';
import { RENDER_SETTINGS, RUN_SETTINGS } from '../../model/settings.ts';
import { addSettings } from '../flags.ts';
import { runStagesAsAction } from '../run-stages.ts';

export function define(command: Command): void {
  addSettings(command, [...RENDER_SETTINGS, ...RUN_SETTINGS]).description(
    'Turn content entries into a site (needs no pwsh)',
  );
  runStagesAsAction(command, { snapshot: false, render: true });
}
