import type { Command } from 'commander';

export function define(command: Command): void {
  command.action(() => command.error('error: find is not built yet.'));
}
