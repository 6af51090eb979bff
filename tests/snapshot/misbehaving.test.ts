import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { atlas, built, moduleFlags, spawnAtlas } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';
import { expectEnded, recordedProcess, recordProcess } from '../support/processes.ts';

// Long enough for a sound module on a busy machine.
const TIMEOUT = ['--timeout', '12'];
const CAUSES = {
  Throws: 'The licence file is missing.',
  Needy: 'Not.Installed',
  Prompts: 'NonInteractive',
  Exits: 'It ended PowerShell',
  Hangs: 'no progress for 12 s',
};

describe('among bad modules', () => {
  const modules = [
    ...Object.keys(CAUSES).map((name) => fixture('bad', name)),
    fixture('good/Noisy'),
    fixture('good/Twin'),
  ];
  const marker = join(scratch(), 'id');
  const sticky = writeModule(
    scratch(),
    'Sticky',
    `
    function Get-Stuck { [CmdletBinding()] param($Name) dynamicparam { ${recordProcess(marker)}; Start-Sleep 600 } end { } }
    function Get-Gone { [CmdletBinding()] param($Id) dynamicparam { [Environment]::Exit(3) } end { } }
    function Get-Sound { param($Level) }`,
  );
  let site = null;
  let stickySnapshot = null;

  // Both runs wait out the timeout, so they run side by side.
  beforeAll(async () => {
    [site, stickySnapshot] = await Promise.all([
      built(['build', ...TIMEOUT, ...moduleFlags(modules)]),
      built(['snapshot', ...TIMEOUT, '--module', sticky]),
    ]);
  });

  test.each(Object.entries(CAUSES))('%s is reported with its own cause', (name, cause) => {
    const { stderr, snapshot, page } = site;
    expect(stderr.split('\n').find((line) => line.startsWith(`warning: ${name} `))).toContain(cause);
    expect(snapshot.modules.find((module) => module.name === name)).toMatchObject({
      status: 'failed',
      cause: expect.stringContaining(cause),
    });
    expect(page('index.html')).toContain(cause);
  });

  test('the others are complete, their noise is not shown, and no path of the machine is kept', () => {
    const { commands, stdout, stderr, content, page } = site;
    expect(commands.map(({ name }) => name)).toEqual(['Get-Noise', 'Get-Date', 'Select-Object']);
    expect(stdout + stderr).not.toMatch(/Welcome|straight to|newer version/);
    expect(readFileSync(join(content, 'snapshot.json'), 'utf8') + page('index.html')).not.toContain('fixtures');
  });

  test('a command whose own code hangs or exits costs only its dynamic parameters', async () => {
    const { command } = stickySnapshot;
    expect(command('Get-Stuck')).toMatchObject({
      readFromSource: expect.stringContaining('hang'),
      parameters: [{ name: 'Name' }],
    });
    expect(command('Get-Gone').parameters).toMatchObject([{ name: 'Id' }]);
    expect(command('Get-Sound').readFromSource).toBeUndefined();
    await expectEnded(await recordedProcess(marker));
  });
});

test('what a module prints appears with --verbose', async () => {
  const { stderr, stdout } = await built(['snapshot', '--verbose', '--module', fixture('good/Noisy')]);
  for (const noise of [
    'Welcome {"not": "json"',
    'A newer version exists.',
    'straight to stdout',
    'straight to stderr',
  ]) {
    expect(stderr).toContain(noise);
  }
  expect(stdout).not.toContain('straight');
});

test('a module cannot change the entries of the next, or blind the inspector', async () => {
  const root = scratch();
  const replaced = [
    'Get-Command',
    'Get-Module',
    'ForEach-Object',
    'Where-Object',
    'ConvertTo-Json',
    'Read-Command',
    'Set-StrictMode',
  ];
  const first = writeModule(
    root,
    'A',
    `
    $env:ATLAS_LEAK = 'yes'; Set-Location ..; $global:ErrorActionPreference = 'Stop'; $global:OFS = '!'
    $global:PSDefaultParameterValues = @{ 'Get-Command:Verb' = 'None' }
    ${replaced.map((name) => `function global:${name} { throw 'replaced' }`).join('\n')}
    function Get-A { [CmdletBinding()] param($Path) dynamicparam { } end { } }`,
  );
  const second = writeModule(
    root,
    'B',
    `Add-Type 'namespace Leak { public enum Kind { One } }'; function Get-B { param([Leak.Kind]$Kind) }`,
  );
  const observer = `if ($env:ATLAS_LEAK) { function Get-Leaked { } }; function Get-Last { param([Leak.Kind]$Kind) }`;
  const last = [writeModule(root, 'A2', observer.split(';')[0]), writeModule(root, 'C', observer)];
  const together = await built(['snapshot', '--jobs', '1', ...moduleFlags([first, second, ...last])]);
  const alone = await built(['snapshot', '--module', last[1]]);
  // A function that a module defines globally is one of its commands.
  expect(together.commands.map(({ name }) => name)).toEqual([...[...replaced, 'Get-A'].sort(), 'Get-B', 'Get-Last']);
  expect(together.command('Get-A')).toMatchObject({ parameters: [{ name: 'Path' }] });
  expect(together.command('Get-A').readFromSource).toBeUndefined();
  expect(together.command('Get-Last')).toEqual(alone.command('Get-Last'));
});

test('a broken manifest, a syntax error and a bad script each name their cause', async () => {
  const root = scratch();
  writeModule(root, 'CaseFine', 'function Get-Fine { }');
  writeModule(root, 'CaseSyntax', 'function Get-Open {');
  writeFiles(root, { 'CaseManifest/CaseManifest.psd1': '@{ ModuleVersion = ' });
  const scripts = writeFiles(scratch(), {
    'good.ps1': 'param($A)',
    'more/good.ps1': 'param($B)',
    'bad.ps1': '\nparam(',
  });
  const { snapshot, stderr, modules } = await built(['snapshot', '--module', 'Case*', '--script', scripts], {
    env: { PSModulePath: root },
  });
  expect(snapshot.modules.map(({ name, status }) => `${name} ${status}`)).toEqual([
    'CaseFine ok',
    'CaseManifest failed',
    'CaseSyntax failed',
    'Scripts ok',
  ]);
  expect(stderr).toMatch(/CaseSyntax could not be read.*Missing closing/);
  expect(stderr).toMatch(/bad\.ps1 could not be read: line 2/);
  expect(JSON.stringify(snapshot)).not.toContain('case-');
  expect(modules.at(-1).commands.map(({ url }) => url)).toEqual([
    'modules/scripts/good.ps1.html',
    'modules/scripts/good.ps1~2.html',
  ]);
});

test('a module that fails keeps its earlier entries as stale, and --strict then exits with 1', async () => {
  const root = scratch();
  const flags = moduleFlags([
    writeModule(root, 'Steady', 'function Get-Steady { }'),
    writeModule(root, 'Flaky', 'function Get-Flaky { }'),
  ]);
  const { cwd, content } = await built(['snapshot', '--strict', ...flags]);
  const before = treeOf(join(content, 'modules'));
  writeModule(root, 'Flaky', "throw 'Not today.'");
  const { snapshot, page } = await built(['build', ...flags], { cwd });
  expect(snapshot.modules[0]).toMatchObject({ name: 'Flaky', status: 'stale', cause: 'Not today.', commands: 1 });
  expect(treeOf(join(content, 'modules'))).toEqual(before);
  expect(page('modules/flaky/get-flaky.html')).toContain('Not today.');
  expect((await atlas(['snapshot', '--strict', ...flags], { cwd })).exitCode).toBe(1);
});

test.each(['SIGINT', 'SIGKILL'])(
  'a run ended by %s leaves the earlier content and site, and no pwsh',
  async (signal) => {
    const root = scratch();
    const steady = writeModule(root, 'Steady', 'function Get-Steady { }');
    const { cwd } = await built(['build', '--module', steady]);
    const visible = () => Object.entries(treeOf(cwd)).filter(([path]) => !path.includes('/.cmdlet-atlas-'));
    const before = visible();
    const marker = join(scratch(), 'id');
    writeModule(root, 'Steady', 'function Get-Other { }');
    const hanging = writeModule(root, 'Waits', `${recordProcess(marker)}; Start-Sleep 600`);
    const run = spawnAtlas(['build', '--jobs', '1', ...moduleFlags([steady, hanging])], { cwd });
    const worker = await recordedProcess(marker);
    run.kill(signal);
    expect((await run).failed).toBe(true);
    await expectEnded(worker);
    expect(visible()).toEqual(before);
    expect((await built(['build', '--module', steady], { cwd })).commands).toMatchObject([{ name: 'Get-Other' }]);
  },
);
