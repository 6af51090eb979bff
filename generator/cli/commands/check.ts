import type { Command } from 'commander';

export function define(command: Command): void {
  command.action(() => command.error('error: check is not built yet.'));
}
