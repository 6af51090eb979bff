import { expect, test } from 'vitest';
import { built, moduleFlags } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const cwd = scratch();
const LOAD_ALL = 'Get-ChildItem $PSScriptRoot/*/*.ps1 | ForEach-Object { . $_.FullName }';
const moduleWith = (name, code, manifest, publicFolder = 'Public') =>
  writeFiles(writeModule(cwd, name, `${LOAD_ALL}\n${code}`, manifest), {
    [`${publicFolder}/Shown.ps1`]: `function Get-${name} { }`,
    'Private/Hidden.ps1': `function Test-${name} { }`,
  });
const MODULES = moduleFlags([
  moduleWith('Open', '', "FunctionsToExport = '*'; DefaultCommandPrefix = 'My'"),
  moduleWith('Listed', '', "FunctionsToExport = 'Get-Listed', 'Test-Listed'"),
  moduleWith('Aliased', 'Set-Alias ta Test-Aliased', ''),
  moduleWith('Mixed', '', '', 'Parts'),
]);
const PUBLIC = ['Aliased', 'Listed', 'Mixed'].flatMap((noun) => [`Get-${noun}`, `Test-${noun}`]).concat('Get-MyOpen');

test.each([
  ['source', PUBLIC],
  ['either', PUBLIC],
  ['import', [...PUBLIC, 'Test-MyOpen']],
])('--read %s, and private functions that are exported only by default', async (read, expected) => {
  const { commands, stderr } = await built(['snapshot', ...MODULES, '--read', read, '--content', read], { cwd });
  expect(commands.map(({ name }) => name).sort()).toEqual(expected.toSorted());
  expect(/1 private function gets no page.*Test-Open/.test(stderr)).toBe(read !== 'import');
});
