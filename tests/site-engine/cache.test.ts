import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

const warningsOf = ({ stderr }) => stderr.split('\n').filter((line) => line.startsWith('warning'));

/** A folder of modules named Case…, with a cache of its own. Each module logs that it was imported. */
function createProject(command = 'build') {
  const [root, cwd, cache] = [scratch(), scratch(), scratch()];
  const log = join(scratch(), 'imports');
  const env = { PSModulePath: root, CMDLET_ATLAS_CACHE: cache };

  const addModule = (name, code, manifest) =>
    writeModule(root, `Case${name}`, `[IO.File]::AppendAllText('${log}', '${name} ')\n${code}`, manifest);

  async function run(...flags) {
    rmSync(log, { force: true });
    const result = await built([command, '--module', 'Case*', ...flags], { cwd, env });
    const imported = existsSync(log) ? [...new Set(readFileSync(log, 'utf8').trim().split(' '))].sort() : [];
    return { ...result, imported, rendered: Number(/(\d+) pages? rendered/.exec(result.stdout)?.[1]) };
  }

  /** Runs with the cache, and holds the files and the warnings against those of a run without it. */
  async function runAndCompare(...flags) {
    const cached = await run(...flags);
    const fresh = await built([command, '--module', 'Case*', '--no-cache', ...flags], { env: { PSModulePath: root } });
    expect(treeOf(cwd)).toEqual(treeOf(fresh.cwd));
    expect(warningsOf(cached)).toEqual(warningsOf(fresh));
    return cached;
  }

  return { root, cwd, cache, addModule, run, runAndCompare };
}

const alphaCode = (synopsis) => `function Get-Alpha { <#\n.SYNOPSIS\n${synopsis}\n#> }
  function Set-Alpha { param($One) }`;

// Each test leaves the project as it found it, so they share the first build and may run in any order.
describe('when no input has changed, a build', () => {
  const project = createProject();
  let first = null;
  let files = null;

  beforeAll(async () => {
    project.addModule('Alpha', alphaCode('Gets one.'));
    project.addModule('Beta', 'function Get-Beta { param([No.Type]$Thing) }');
    first = await project.run();
    files = treeOf(project.cwd);
  });

  async function rebuild(...flags) {
    const result = await project.run(...flags);
    expect(treeOf(project.cwd)).toEqual(files);
    expect(warningsOf(result)).toEqual(warningsOf(first));
    return result;
  }

  test('imports and renders nothing, and repeats its warnings', async () => {
    expect(warningsOf(first)).not.toEqual([]);
    expect(await rebuild()).toMatchObject({ imported: [], rendered: 0 });
  });

  test('mends entries and pages that were changed or removed', async () => {
    writeFiles(project.cwd, { 'content/modules/casealpha/set-alpha.md': 'gone', 'dist/index.html': 'gone' });
    rmSync(join(project.cwd, 'dist/modules/casebeta/get-beta.html'));
    expect((await rebuild()).imported).toEqual([]);
  });

  test('does not trust a damaged cache', async () => {
    const records = readdirSync(project.cache, { recursive: true }).filter((path) => path.endsWith('.json'));
    expect(records.length).toBeGreaterThan(3);
    for (const record of records.map((path) => join(project.cache, path)))
      writeFileSync(record, `${readFileSync(record, 'utf8').replaceAll('Gets one', 'Gets ten')} `);
    expect((await rebuild()).imported).toEqual(['Alpha', 'Beta']);
  });

  test('ignores the cache with --no-cache, also as two runs at once', async () => {
    const runs = await Promise.all([project.run('--no-cache'), project.run('--no-cache')]);
    expect(runs.map(({ stdout }) => stdout).join()).not.toMatch(/unchanged| 0 pages/);
    expect(treeOf(project.cwd)).toEqual(files);
  });
});

// One rebuild serves these tests: each changes a module of its own.
describe('after code has changed, a cached build', () => {
  const project = createProject();
  const outside = scratch();
  const sizesFrom = (noun, expression) => `function Get-${noun} { param([ValidateSet([Sizes])]$Size) }
    class Sizes : Management.Automation.IValidateSetValuesGenerator { [string[]] GetValidValues() { return ${expression} } }`;
  const crateWith = (property) => `function Get-Crate { [OutputType('Case.Crate')] param()
      [pscustomobject]@{ PSTypeName = 'Case.Crate'; ${property} = 1 } }
    function Open-Crate { param([Parameter(Mandatory, ValueFromPipelineByPropertyName)]$CrateNumber) }`;
  const pipesCrate = (site) => site.page('modules/casecrate/open-crate.md').includes('CrateNumber → -CrateNumber');
  let pipedCrateBefore = null;
  let site = null;

  beforeAll(async () => {
    writeModule(project.root, 'Needed', "function Get-Size { 'small' }");
    writeFiles(outside, { 'shared.ps1': "$script:more = 'huge'" });
    project.addModule('Requiring', sizesFrom('Requiring', '@(Get-Size)'), "RequiredModules = 'Needed'");
    project.addModule('Sourcing', `. '${join(outside, 'shared.ps1')}'\n${sizesFrom('Sourcing', '@($script:more)')}`);
    project.addModule('Linking', 'function Get-Linking { <#\n.DESCRIPTION\nSee Get-Later.\n#> }');
    project.addModule('Growing', 'function Get-Early { }');
    project.addModule('Crate', crateWith('CrateNumber'));
    project.addModule('Failing', "throw 'No.'");
    pipedCrateBefore = pipesCrate(await project.run());

    writeFiles(join(project.root, 'Needed/2.0.0'), {
      'Needed.psd1': "@{ RootModule = 'Needed.psm1'; ModuleVersion = '2.0.0' }",
      'Needed.psm1': "function Get-Size { 'large' }",
    });
    writeFiles(outside, { 'shared.ps1': "$script:more = 'vast'" });
    project.addModule('Growing', 'function Get-Later { }');
    project.addModule('Crate', crateWith('Weight'));
    site = await project.runAndCompare();
  });

  test('imports what has changed and what failed, and nothing else', () => {
    expect(site.imported).toEqual(['Crate', 'Failing', 'Growing', 'Requiring', 'Sourcing']);
  });

  test('links an unchanged page to a command that is new in another module', () => {
    expect(site.page('modules/caselinking/get-linking.html')).toContain('casegrowing/get-later.html');
  });

  test('notices a newer version of a required module', () => {
    expect(site.parameter('Get-Requiring', 'Size').values).toEqual(['large']);
  });

  test('notices a script that the module loads from outside its folder', () => {
    expect(site.parameter('Get-Sourcing', 'Size').values).toEqual(['vast']);
  });

  test('follows a type into the page of a command that takes it', () => {
    expect([pipedCrateBefore, pipesCrate(site)]).toEqual([true, false]);
  });
});

test('a cached build notices an edit that keeps the size and the date, and renders only what shows it', async () => {
  const project = createProject();
  const file = join(project.addModule('Alpha', alphaCode('Gets one.')), 'CaseAlpha.psm1');
  await project.run();
  const { atime, mtime } = statSync(file);
  project.addModule('Alpha', alphaCode('Gets two.'));
  utimesSync(file, atime, mtime);
  const { rendered, command } = await project.runAndCompare();
  expect(command('Get-Alpha').synopsis).toBe('Gets two.');
  expect(rendered).toBeLessThanOrEqual(3);
});

test('a cached build follows options, guides and earlier releases as they come and change', async () => {
  const project = createProject();
  const [guides, earlier] = [writeFiles(scratch(), { 'start.md': '# Start\n\nUse Set-Alpha.' }), scratch()];
  project.addModule('Alpha', alphaCode('Gets one.'));
  cpSync((await project.run()).content, earlier, { recursive: true });

  const flags = ['--title', 'Other', '--culture', 'de-DE', '--guides', guides, '--release', `0.9.0=${earlier}`];
  const first = await project.runAndCompare(...flags);
  expect(first.imported).toEqual([]);
  expect(first.page('modules/casealpha/set-alpha.html')).toContain('guides/start.html');
  expect(first.page('v/0.9.0/modules/casealpha/set-alpha.html')).toContain('-One');

  writeFiles(guides, { 'start.md': '# Start\n\nUse Get-Alpha.' });
  const entry = join(earlier, 'modules/casealpha/set-alpha.md');
  writeFileSync(entry, readFileSync(entry, 'utf8').replaceAll('One', 'Uno'));
  const second = await project.runAndCompare(...flags);
  expect(second.imported).toEqual([]);
  expect(second.page('modules/casealpha/set-alpha.html')).not.toContain('guides/start.html');
  expect(second.page('v/0.9.0/modules/casealpha/set-alpha.html')).toContain('-Uno');
});

test('a cached snapshot notices new help', async () => {
  const project = createProject('snapshot');
  const help = scratch();
  project.addModule('Beta', 'function Get-Later { }');
  await project.run('--help-path', help);
  writeFiles(help, { 'Get-Later.md': '---\nModule Name: CaseBeta\n---\n# Get-Later\n\n## SYNOPSIS\n\nComes later.\n' });
  const { command } = await project.runAndCompare('--help-path', help);
  expect(command('Get-Later').synopsis).toBe('Comes later.');
});

test('a cached snapshot asks PowerShell again where its modules are when the environment has changed', async () => {
  const [cwd, before, after] = [scratch(), scratch(), scratch()];
  writeModule(after, 'CaseElsewhere', 'function Get-Elsewhere { }');
  const folder = writeModule(before, 'CaseHere', 'function Get-Here { }');
  await built(['snapshot', '--module', folder], { cwd, env: { PSModulePath: before } });
  const { commands } = await built(['snapshot', '--module', 'Case*'], { cwd, env: { PSModulePath: after } });
  expect(commands.map(({ name }) => name)).toEqual(['Get-Elsewhere']);
});
