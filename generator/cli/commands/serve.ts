import type { Command } from 'commander';

export function define(command: Command): void {
  command.action(() => command.error('error: serve is not built yet.'));
}
