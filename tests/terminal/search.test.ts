import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { FORMAT_1 } from '../support/released.ts';

const search = (...args) => atlas(['search', '--content', FORMAT_1, ...args], { env: { PATH: '' } });

test('gives flat records, best first', async () => {
  expect(JSON.parse((await search('relocate', 'a', 'parcel', '--json', '--limit', '1')).stdout)).toEqual([
    {
      module: 'Shapes',
      command: 'Move-Parcel',
      kind: 'command',
      synopsis: 'Moves a parcel.',
      url: 'modules/shapes/move-parcel.html',
    },
  ]);
  expect((await search('mvp', '-dest')).stdout).toMatch(/^Move-Parcel -Destination +Shapes +Moves a parcel\.$/m);
});

test.each([
  [['qqqq', '--json'], 1, /No command matches "qqqq"/],
  [['parcel', '--in', 'Shapse'], 2, /no module "Shapse". Did you mean Shapes/],
  [['parcel', '--jsno'], 2, /no option --jsno/],
])('%j exits with %i', async (args, exitCode, message) => {
  expect(await search(...args)).toMatchObject({ exitCode, stderr: expect.stringMatching(message) });
});

test('follows the keywords of the config file, and the entries as they change', async () => {
  const cwd = scratch();
  cpSync(FORMAT_1, join(cwd, 'content'), { recursive: true });
  const best = async () => JSON.parse((await atlas(['search', 'courier', '--json'], { cwd })).stdout)[0]?.command;
  writeFiles(cwd, { 'cmdlet-atlas.config.json': '{ "keywords": { "move-parcel": "courier" } }' });
  expect(await best()).toBe('Move-Parcel');
  writeFiles(cwd, { 'cmdlet-atlas.config.json': '{ "keywords": { "Shapes/Get-One": ["couriers"] } }' });
  expect(await best()).toBe('Get-One');
  rmSync(join(cwd, 'content/modules/shapes/get-one.md'));
  expect(await best()).not.toBe('Get-One');
});
