import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { execa } from 'execa';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { workflowOf } from '../../generator/cli/init/workflow.ts';
import { packageFile } from '../../generator/system/package.ts';
import { atlas, PWSH } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

const init = (cwd, ...flags) => atlas(['init', '--from', 'github:owner/cmdlet-atlas', ...flags], { cwd });
const textIn = (cwd, file) => readFileSync(join(cwd, file), 'utf8');

async function repository() {
  const cwd = writeFiles(scratch(), { 'Settings.psd1': '@{ Severity = 1 }', 'content/post.md': 'Theirs.' });
  writeModule(join(cwd, 'src'), 'Shop', 'function Get-Thing { }', "Description = 'Sells.'");
  writeModule(join(cwd, 'tests'), 'Helper', '');
  await execa('git', ['init', '--initial-branch', 'trunk'], { cwd });
  await execa('git', ['remote', 'add', 'origin', 'https://name:token@github.com/owner/shop.git'], { cwd });
  return cwd;
}

test('writes a config and a workflow, and says what it chose', async () => {
  const cwd = await repository();
  const { stdout, exitCode } = await init(join(cwd, 'src'));
  expect(exitCode).toBe(0);
  expect(stdout).toContain('Chose:\n  Module: Shop, from src/Shop/Shop.psd1; expect about 1 command\n');
  expect(stdout).toContain('Passed over:\n  tests (tests)\n');
  expect(stdout).toContain('set Source to "GitHub Actions"');
  expect(JSON.parse(textIn(cwd, 'cmdlet-atlas.config.json'))).toMatchObject({
    title: 'Shop',
    description: 'Sells.',
    module: ['./src/Shop/Shop.psd1'],
    read: 'either',
    repository: 'https://github.com/owner/shop',
    content: './.cmdlet-atlas/content',
  });
  expect(textIn(cwd, '.github/workflows/pages.yml')).toContain('branches: ["trunk"]');
});

test('overwrites nothing', async () => {
  const cwd = writeFiles(await repository(), {
    'cmdlet-atlas.config.json': '{}',
    '.github/workflows/pages.yml': '# Mine',
  });
  const before = treeOf(cwd);
  expect((await init(cwd)).stdout).toMatch(/Kept cmdlet-atlas\.config\.json[\s\S]*Kept .*pages\.yml/);
  expect(treeOf(cwd)).toEqual(before);
});

test('says what to do when there is no module', async () => {
  expect(await init(scratch())).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--module') });
});

const workflowIn = (cwd) => load(textIn(cwd, '.github/workflows/pages.yml'));

test('--runner and --platforms say where the workflow runs', async () => {
  const [one, several] = [await repository(), await repository()];
  await Promise.all([
    init(one, '--runner', 'self-hosted,Windows'),
    init(several, '--platforms', 'Linux,windows,macos'),
  ]);
  expect(workflowIn(one).jobs.build['runs-on']).toEqual(['self-hosted', 'Windows']);
  const { snapshot, build } = workflowIn(several).jobs;
  expect(snapshot.strategy.matrix.include.map(({ runner }) => runner)).toEqual([
    'ubuntu-latest',
    'windows-latest',
    'macos-latest',
  ]);
  expect(build.steps.find(({ name }) => name === 'Render the site').run).toMatch(
    /render --content \S+linux" --merge \S+windows" --merge \S+macos"/,
  );
  for (const flags of [
    ['--platforms', 'linux,bsd'],
    ['--runner', 'a: b'],
  ])
    expect(await init(scratch(), ...flags)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(flags[1]) });
});

test('a module for Windows PowerShell is read by it, and what the module requires is installed by it', async () => {
  const cwd = writeFiles(scratch(), {
    'Shop.psd1':
      "@{ ModuleVersion = '1.0'; RootModule = 'Shop.psm1'; CompatiblePSEditions = 'Desktop'; RequiredModules = 'Till' }",
    'Shop.psm1': 'function Get-Order { }',
  });
  await atlas(['init', '--from', 'github:owner/cmdlet-atlas'], { cwd });
  const { build } = load(textIn(cwd, '.github/workflows/pages.yml')).jobs;
  const step = (wanted) => build.steps.find(({ name }) => name === wanted);
  expect(build['runs-on']).toBe('windows-latest');
  expect(step('Install the required modules').shell).toBe('powershell');
  expect(step('Build the site').run).toContain('--pwsh powershell');
});

const PLAN = { branch: 'main', spec: 'a "b"', runner: ['ubuntu-latest'], platforms: [], installsRequiredModules: true };

test('every workflow, ours or written by init, fits GitHub’s schema and names its shells', () => {
  const folder = packageFile('.github/workflows');
  const written = [
    {},
    { installsRequiredModules: false, needsTags: true, compiled: { project: 'src/A b.csproj', assembly: 'out/A.dll' } },
    { platforms: ['linux', 'windows'], compiled: { project: 'src/A.csproj', assembly: 'out/A.dll' } },
  ].map((changes) => workflowOf({ ...PLAN, ...changes }));
  const workflows = [...readdirSync(folder).map((file) => textIn(folder, file)), ...written];
  expect(workflows.flatMap((text) => validateWorkflow(text).errors)).toEqual([]);
  expect(validateWorkflow(workflows[0].replace('runs-on', 'runs-in')).errors).not.toEqual([]);
  const steps = written.flatMap((text) => Object.values(load(text).jobs).flatMap((job) => job.steps));
  expect(new Set(steps.filter(({ run }) => run).map(({ shell }) => shell))).toEqual(new Set(['pwsh', 'bash']));
});

/** Runs a step as GitHub does, with a stand-in for the gallery. */
function runStep(name, cwd) {
  const { run } = load(workflowOf(PLAN)).jobs.build.steps.find((step) => step.name === name);
  const gallery = `function Install-Module($Name, $MinimumVersion, $MaximumVersion, $RequiredVersion) {
    if ($Name -eq 'Gone') { throw 'No match.' }
    "Installed $Name $MinimumVersion/$MaximumVersion/$RequiredVersion" }`;
  writeFiles(cwd, { 'step.ps1': `$ErrorActionPreference = 'stop'\n${gallery}\n${run}` });
  const env = { GITHUB_ENV: join(cwd, 'env.txt'), RUNNER_TEMP: cwd };
  return execa(PWSH, ['-NoProfile', '-File', 'step.ps1'], { cwd, env, reject: false, stdin: 'ignore' });
}

test('the workflow installs what any manifest requires, but for external and local modules', async () => {
  const cwd = writeFiles(scratch(), {
    'cmdlet-atlas.config.json': '{ "module": ["./Shop/Shop.psd1", "./till", "./later/Made.dll", "ByName"], } // Mine',
    'Shop/Shop.psd1': readFileSync(fixture('repositories/for-windows/Shop/Shop.psd1')),
    'till/Till.psd1': `@{
      ModuleVersion = '$version$'
      'requiredmodules' = if ($PSEdition -eq 'Core') {
        'Plain', 'Gone', 'Outside', 'Shop', 'Drawer', './Near/Near.psd1', (Join-Path $PSScriptRoot Near)
        @{ ModuleName = 'Range'; ModuleVersion = '1.0'; MaximumVersion = '2.*' }
        @{ ModuleName = 'Exact'; RequiredVersion = '3.1' }
      } else { 'OnlyDesktop' }
      PrivateData = @{ PSData = @{ ExternalModuleDependencies = 'Outside' } }
    }`,
    'lib/Drawer/Drawer.psd1':
      "@{ ModuleVersion = '1.0'; RequiredModules = @{ ModuleName = 'Coins'; ModuleVersion = '2.0' } }",
    'tests/Plain/Plain.psd1': "@{ ModuleVersion = '1.0' }",
  });
  const { stdout, stderr } = await runStep('Install the required modules', cwd);
  expect(stdout.split(/\r?\n/), stderr).toEqual([
    'Installed Plain //',
    '::warning::Gone could not be installed: No match.',
    'Installed Range 1.0/2.999999/',
    'Installed Exact //3.1',
    'Installed Coins 2.0//',
  ]);
  expect(textIn(cwd, 'env.txt')).toMatch(/^PSModulePath=[^\n]*[\\/]lib[:;]/);
});

test('the workflow fails rather than deploy an empty site', async () => {
  const exitCodeFor = async (files) => (await runStep('Refuse an empty site', writeFiles(scratch(), files))).exitCode;
  const [empty, filled] = ['{ "modules": [{ "name": "A" }] }', '{ "modules": [{ "name": "A", "commands": 2 }] }'];
  expect(await exitCodeFor({ 'content/snapshot.json': empty })).toBe(1);
  expect(await exitCodeFor({ 'content/snapshot.json': empty, 'content/modules/a/types/b.md': 'form: resource' })).toBe(
    0,
  );
  expect(await exitCodeFor({ 'content/a/snapshot.json': empty, 'content/b/snapshot.json': filled })).toBe(0);
});
