import { join } from 'node:path';
import { expect, test } from 'vitest';
import { built, pwsh } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { maml } from '../support/maml.ts';

const GUID = '3c8e1f52-7a0b-4d6e-9f21-5b7c4a9d0e13';
const HELP_INFO = `<?xml version="1.0" encoding="utf-8"?>
<HelpInfo xmlns="http://schemas.microsoft.com/powershell/help/2010/05">
  <HelpContentURI>https://example.invalid/</HelpContentURI>
  <SupportedUICultures><UICulture><UICultureName>en-US</UICultureName><UICultureVersion>1.0.0.0</UICultureVersion></UICulture></SupportedUICultures>
</HelpInfo>`;

// Windows has no variable that moves the user's help folder, and takes its help from .cab files.
const onUnix = test.skipIf(process.platform === 'win32');

function setUp() {
  const [root, home] = [scratch(), scratch()];
  const code = '# .EXTERNALHELP AtlasOven-help.xml\nfunction Get-Oven { }';
  const folder = writeModule(root, 'AtlasOven', code, `GUID = '${GUID}'; HelpInfoURI = 'https://example.invalid/'`);
  return { root, folder, env: { XDG_DATA_HOME: home } };
}

async function savedHelp() {
  const source = writeFiles(scratch(), { [`AtlasOven_${GUID}_HelpInfo.xml`]: HELP_INFO });
  const files = writeFiles(scratch(), { 'AtlasOven-help.xml': maml('Get-Oven', 'Freshly updated.') });
  const archive = join(source, `AtlasOven_${GUID}_en-US_HelpContent.zip`);
  await pwsh('[IO.Compression.ZipFile]::CreateFromDirectory($args[0], $args[1])', files, archive);
  return source;
}

onUnix.each(['name', 'path'])('--update-help fills the user’s help folder for a module given by %s', async (way) => {
  const { root, folder, env } = setUp();
  const options = { cwd: scratch(), env: way === 'name' ? { ...env, PSModulePath: root } : env };
  const flags = ['snapshot', '--module', way === 'name' ? 'AtlasOven' : folder];
  expect((await built(flags, options)).command('Get-Oven').synopsis).toBe('');
  const updated = await built([...flags, '--update-help', '--update-help-source', await savedHelp()], options);
  expect(updated.stderr).not.toContain('warning');
  expect(updated.command('Get-Oven').synopsis).toBe('Freshly updated.');
});

test('a failure of Update-Help is a warning', async () => {
  const { root, env } = setUp();
  const flags = ['snapshot', '--module', 'AtlasOven', '--update-help', '--update-help-source', scratch()];
  const { stderr, commands } = await built(flags, { env: { ...env, PSModulePath: root } });
  expect(stderr).toMatch(/^warning: Update-Help failed for AtlasOven: /m);
  expect(commands).toHaveLength(1);
});
