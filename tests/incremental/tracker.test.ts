import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createProject } from './session.ts';

const MANIFEST = { 'Rooms/Rooms.psd1': "@{ RootModule = 'Rooms.psm1'; ModuleVersion = '1.0.0' }" };
const onlyRooms = (at) => ({ module: [at('Rooms')] });
const watched = (files, optionsIn = onlyRooms) => createProject({ ...MANIFEST, ...files }, optionsIn, { watch: true });

test('a script that is dot-sourced from outside is an input, also when the cache answered', async () => {
  const { root, run, edit, write, tracker } = watched({
    'Rooms/Rooms.psm1': ". (Join-Path (Split-Path $PSScriptRoot) 'shared/more.ps1')",
    'shared/more.ps1': 'function Get-Room { }',
  });
  await run();
  expect((await run()).unchanged).toBe(1);
  expect(tracker.folders()).toContain(join(root, 'shared'));
  write({ 'elsewhere/other.ps1': '', 'Rooms/.Rooms.psm1.swp': '' });
  expect(tracker.hasChanged()).toBe(false);
  expect((await edit({ 'shared/more.ps1': 'function Get-Room { param($Name) }' })).redone).toEqual(['Get-Room']);
});

test('what a failed run looked for is an input', async () => {
  const { run, edit, write, tracker } = watched(
    { 'Rooms/Rooms.psm1': '$ErrorActionPreference = "Stop"; . $PSScriptRoot/../shared/more.ps1' },
    (at) => ({ ...onlyRooms(at), guides: [at('docs/guides')] }),
  );
  await expect(run()).rejects.toThrow(/does not exist/);
  expect(tracker.hasChanged()).toBe(false);
  write({ 'docs/guides/start.md': '# Start\n\nText.\n' });
  expect(tracker.hasChanged()).toBe(true);
  await expect(run()).rejects.toThrow(/No module could be read/);
  expect((await edit({ 'shared/more.ps1': 'function Get-Room { }' })).redone).toContain('Get-Room');
});

test.each([
  ['one log', 'load.log'],
  ['a new log each time', '$([guid]::NewGuid()).log'],
  ['a script that it runs', 'made.ps1'],
])('a module that writes %s as it loads comes to rest, and is still watched', async (_what, file) => {
  const code = `$file = "$PSScriptRoot/${file}"; Add-Content $file '#'; if ($file -like '*.ps1') { . $file }\n`;
  const { run, write, tracker } = watched({ 'Rooms/Rooms.psm1': `${code}function Get-Room { }` });
  let runs = 0;
  do await run();
  while (++runs < 10 && tracker.hasChanged());
  expect(runs).toBeLessThanOrEqual(4);
  await setTimeout(20);
  write({ 'Rooms/Rooms.psm1': `${code}function Get-Hall { }` });
  expect(tracker.hasChanged()).toBe(true);
});
