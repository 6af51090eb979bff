import type { Command } from 'commander';
import { RENDER_SETTINGS, RUN_SETTINGS, SNAPSHOT_SETTINGS } from '../../model/settings.ts';
import { addSettings, resolveSettings } from '../flags.ts';
import { runStagesInTerminal } from '../run-stages.ts';

export function define(command: Command): void {
  addSettings(command, [...SNAPSHOT_SETTINGS, ...RENDER_SETTINGS, ...RUN_SETTINGS])
    .description('Take a snapshot, then render it')
    .action(async () => {
      await runStagesInTerminal({ snapshot: true, render: true }, resolveSettings(command));
    });
}
