import type { Command } from 'commander';
import { packageFile } from '../../system/package.ts';

export function define(command: Command): void {
  command.description('Print the path of the CmdletAtlas PowerShell module').action(() => {
    process.stdout.write(`${packageFile('generator/powershell/CmdletAtlas/CmdletAtlas.psd1')}\n`);
  });
}
