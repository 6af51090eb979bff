import type { Command } from 'commander';

export function define(command: Command): void {
  command.action(() => command.error('error: diff is not built yet.'));
}
