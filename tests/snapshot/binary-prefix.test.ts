import { join } from 'node:path';
import { expect, test } from 'vitest';
import { built, pwsh } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

test('the cmdlets and aliases of an assembly have the default prefix, as in PowerShell', async () => {
  const folder = writeFiles(join(scratch(), 'Kiln'), {
    'Kiln.cs': `using System.Management.Automation;
      [Cmdlet("Get", "Brick"), Alias("gbr")] public class GetBrick : PSCmdlet { }`,
    'Kiln.psd1': "@{ RootModule = 'Kiln.dll'; ModuleVersion = '1.0'; DefaultCommandPrefix = 'Hq' }",
  });
  await pwsh(
    'Add-Type -LiteralPath $args[0] -OutputAssembly $args[1]',
    join(folder, 'Kiln.cs'),
    join(folder, 'Kiln.dll'),
  );
  const real = await pwsh(
    'Import-Module $args[0]; "$((Get-Command Get-HqBrick).Name) $((Get-Alias *gbr).Name)"',
    folder,
  );
  const { modules } = await built(['snapshot', '--module', folder]);
  const names = modules[0].commands.flatMap(({ entry }) => [entry.name, ...entry.aliases]);
  expect([names.join(' '), real]).toEqual(['Get-HqBrick Hqgbr', 'Get-HqBrick Hqgbr']);
});
