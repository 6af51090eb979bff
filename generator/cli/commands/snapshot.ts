import type { Command } from 'commander';
import { RUN_SETTINGS, SNAPSHOT_SETTINGS } from '../../model/settings.ts';
import { addSettings } from '../flags.ts';
import { runStagesAsAction } from '../run-stages.ts';

export function define(command: Command): void {
  addSettings(command, [...SNAPSHOT_SETTINGS, ...RUN_SETTINGS]).description(
    'Write one content entry for each command of the modules (needs pwsh)',
  );
  runStagesAsAction(command, { snapshot: true, render: false });
}
