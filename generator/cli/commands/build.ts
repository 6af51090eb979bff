import type { Command } from 'commander';
import { RENDER_SETTINGS, RUN_SETTINGS, SNAPSHOT_SETTINGS } from '../../model/settings.ts';
import { addSettings } from '../flags.ts';
import { runStagesAsAction } from '../run-stages.ts';

export function define(command: Command): void {
  addSettings(command, [...SNAPSHOT_SETTINGS, ...RENDER_SETTINGS, ...RUN_SETTINGS]).description(
    'Take a snapshot, then render it',
  );
  runStagesAsAction(command, { snapshot: true, render: true });
}
