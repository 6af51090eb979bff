import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { FORMAT_1 } from '../support/released.ts';

const search = (...args) => atlas(['search', '--content', FORMAT_1, ...args], { env: { PATH: '' } });

test('gives flat records, best first', async () => {
  expect(JSON.parse((await search('get', 'an', 'invoice', '--json', '--limit', '1')).stdout)).toEqual([
    {
      module: 'Prose',
      command: 'Get-Invoice',
      kind: 'command',
      synopsis: 'Finds invoices: the "open" ones, #1 first.',
      url: 'modules/prose/get-invoice.html',
    },
  ]);
  expect((await search('mvp', '-dest')).stdout).toMatch(/^Move-Parcel -Destination +Shapes$/m);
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
  const best = async () => JSON.parse((await atlas(['search', 'freight', '--json'], { cwd })).stdout)[0]?.command;
  writeFiles(cwd, { 'cmdlet-atlas.config.json': '{ "keywords": { "move-parcel": "freight" } }' });
  expect(await best()).toBe('Move-Parcel');
  writeFiles(cwd, { 'cmdlet-atlas.config.json': '{ "keywords": { "Shapes/Get-One": ["freights"] } }' });
  expect(await best()).toBe('Get-One');
  rmSync(join(cwd, 'content/modules/shapes/get-one.md'));
  expect(await best()).not.toBe('Get-One');
});
