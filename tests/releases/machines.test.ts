import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { atlas, built, moduleFlags } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';
import { textOf } from '../support/html.ts';
import { FORMAT_1 } from '../support/released.ts';

const SAME = 'function Get-Same { param($Name) }';
const WINDOWS = {
  Gear: `${SAME}
    function Get-Hive { param($Key) }
    function Get-Disk {
      [CmdletBinding(DefaultParameterSetName = 'Path')] [Alias('gd', 'vol')]
      param(
        [Parameter(ParameterSetName = 'Path', Mandatory, Position = 0)] [string] $Path,
        [Parameter(ParameterSetName = 'Letter')] [char] $Letter,
        [ValidateSet('Fat', 'Ntfs')] [Alias('Fs')] [string] $Format,
        [long] $Size = 512
      )
    }`,
  Picky: 'function Get-Picky { param($Taste) }',
  Aged: 'function Get-Aged {}',
  Native: 'function Get-Native {}',
};
const LINUX = {
  Gear: `${SAME}
    function Get-Disk {
      <# .SYNOPSIS
         Lists disks. #>
      [CmdletBinding(DefaultParameterSetName = 'Path')] [Alias('gd')]
      param(
        [Parameter(ParameterSetName = 'Path')] [string] $Path,
        [ValidateSet('Fat', 'Ext4')] [string] $Format,
        [int] $Size = 512,
        [switch] $Inode
      )
    }`,
  Picky: 'throw "It needs a library."',
  Aged: 'function Get-Aged {}',
};

/** A copy of a content folder, whose snapshot.json `change` has changed. */
function altered(folder, change) {
  const copy = join(scratch(), 'content');
  cpSync(folder, copy, { recursive: true });
  const snapshot = JSON.parse(readFileSync(join(copy, 'snapshot.json'), 'utf8'));
  change(snapshot);
  return writeFiles(copy, { 'snapshot.json': JSON.stringify(snapshot) });
}

async function machine(platform, codes, agedVersion) {
  const root = scratch();
  const modules = Object.entries(codes).map(([name, code]) => writeModule(root, name, code));
  writeFiles(root, { 'Aged/Aged.psd1': `@{ RootModule = 'Aged.psm1'; ModuleVersion = '${agedVersion}' }` });
  const { content } = await built(['snapshot', ...moduleFlags(modules)]);
  return altered(content, (snapshot) => Object.assign(snapshot, { platform }));
}

let windows = '';
let linux = '';
let site = null;
const page = (url) => textOf(site.page(url)).replace(/\s+/g, ' ');
const run = (...args) => atlas([...args, '--content', linux, '--merge', windows], { env: { PATH: '' } });
beforeAll(async () => {
  [windows, linux] = await Promise.all([machine('Windows', WINDOWS, '1.0'), machine('Linux', LINUX, '1.1')]);
  site = await built(['render', '--content', linux, '--merge', windows]);
});

test('what only one machine has is marked, and what is the same stands once', () => {
  expect(page('modules/gear/get-hive.html')).toMatch(/Get-Hive Windows only/);
  expect(site.page('modules/gear/get-hive.md')).toContain('Windows only');
  expect(page('modules/gear/index.html')).toMatch(/3 commands.*Get-Hive Windows only/);
  expect(page('index.html')).toMatch(/on Windows and Linux.*Native Windows only/);
  expect(page('aliases.html')).toMatch(/gd ?Get-Disk.*vol Windows only/);
  expect(page('modules/gear/get-same.html')).not.toMatch(/Windows|Linux/);
});

test('parameters, values, aliases and sets are marked, and their differences told', () => {
  const markdown = site.page('modules/gear/get-disk.md').replace(/[`\\]/g, '');
  for (const words of [
    'Lists disks.',
    'Aliases gd; vol (Windows only)',
    'Letter (Windows only):',
    '-Letter char (Windows only)',
    '-Inode switch (Linux only)',
    'Value of -Format: Ntfs',
    'Value of -Format: Ext4',
    'Alias of -Format: -Fs',
    'On Windows: type long.',
    'On Linux: type int.',
    'On Windows: mandatory, position 0 in Path.',
    'On Linux: optional, named in Path.',
    'Get-Disk [-Path] <string> [-Format <string>] [-Size <long>] [<CommonParameters>]',
  ]) {
    expect(markdown).toContain(words);
  }
  expect(page('modules/gear/get-disk.html')).toMatch(/-Inode switch.{0,40}Linux only.*Platforms.*Syntax on Windows/);
});

test('a module that failed on one machine is not read there, and not absent', () => {
  const picky = page('modules/picky/get-picky.html');
  expect(picky).toMatch(/Get-Picky not read on Linux.*It needs a library\./);
  expect(picky).not.toContain('Windows only');
  expect(page('index.html')).toMatch(/Picky on Linux not read there It needs a library\./);
});

test('different versions of a module are said so', async () => {
  const words = 'different versions of Aged: 1.0 on Windows and 1.1 on Linux';
  expect(site.stderr).toContain(words);
  expect(page('modules/aged/get-aged.html')).toContain(words);
  const otherLinux = altered(windows, (snapshot) => Object.assign(snapshot, { platform: 'Linux' }));
  const { stderr } = await atlas(['show', 'Get-Aged', '--content', otherLinux, '--merge', linux]);
  expect(stderr).toMatch(/warning: Linux has two different copies of Aged: 1\.1 in .*, which is shown, and 1\.0 in /);
  expect(stderr).toContain('Linux also has Aged 1.0');
});

test('the order of the folders does not matter, and no --content is needed', async () => {
  const cwd = scratch();
  expect((await atlas(['render', '--merge', windows, '--merge', linux], { cwd })).exitCode).toBe(0);
  expect(treeOf(join(cwd, 'dist'))).toEqual(treeOf(site.out));
});

test('show, find and search take --merge, and platform: is a term', async () => {
  const found = async (query) =>
    JSON.parse((await run('find', query, '--json')).stdout).map(
      ({ parameter, platforms }) => `${parameter}: ${platforms}`,
    );
  expect(await found('command:Get-Disk platform:linux')).toEqual(
    ['Path', 'Format', 'Size'].map((name) => `${name}: Windows, Linux`).concat('Inode: Linux'),
  );
  expect(await found('platform:"windows only"')).toEqual(['Letter: Windows', 'Key: Windows']);
  expect((await run('show', 'Get-Hive')).stdout).toContain('Windows only');
  expect((await run('show', 'vol')).stdout).toMatch(/-Letter .*Windows only/);
  expect((await run('search', 'hive')).stdout).toMatch(/Get-Hive.*Windows only/);
  expect((await run('search', 'hive', 'platform:linux')).exitCode).toBe(1);
});

test('a label is the platform, with the version of PowerShell where that is not enough, or what was given', async () => {
  const desktop = altered(linux, (snapshot) =>
    Object.assign(snapshot, { platform: 'Windows', powerShell: { version: '5.1.26100.1', edition: 'Desktop' } }),
  );
  expect((await atlas(['show', 'gd', '--content', windows, '--merge', desktop])).stdout).toContain(
    'Windows (PowerShell 5.1) only',
  );
  const cwd = writeFiles(scratch(), {
    'cmdlet-atlas.config.json': JSON.stringify({ content: linux, merge: `Server=${windows}` }),
  });
  expect((await atlas(['show', 'Get-Hive'], { cwd })).stdout).toContain('Server only');
});

test('a folder of format 1 is a machine, and is left as it was', async () => {
  const before = treeOf(FORMAT_1);
  const { stdout } = await atlas(['show', 'Move-Parcel', '--content', windows, '--merge', FORMAT_1]);
  expect(stdout).toContain('Linux only');
  expect(treeOf(FORMAT_1)).toEqual(before);
});

test('a changed folder is merged again, and a bad one is named', async () => {
  const copy = altered(windows, () => {});
  const args = ['--content', linux, '--merge', copy];
  const file = join(copy, 'modules/gear/get-hive.md');
  expect((await atlas(['show', 'Get-Hive', ...args])).stdout).toContain('-Key');
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll('Key', 'Bee'));
  expect((await atlas(['show', 'Get-Hive', ...args])).stdout).toContain('-Bee');
  writeFileSync(file, 'No entry.');
  expect(await atlas(['render', ...args])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(file) });
  expect(await atlas(['render', '--content', linux, '--merge', scratch()])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('no snapshot'),
  });
});
