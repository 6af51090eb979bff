import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

// One folder goes through every kind of change, in this order; after each, it must equal a fresh build.
describe('a cached build', () => {
  const [root, cwd, cache, help, outside] = [scratch(), scratch(), scratch(), scratch(), scratch()];
  const log = join(scratch(), 'imports');
  const env = { PSModulePath: root, CMDLET_ATLAS_CACHE: cache };
  const logged = (name) => `[IO.File]::AppendAllText('${log}', '${name} ')\n`;
  const alpha = (synopsis, extra = '') => `${logged('Alpha')}. '${join(outside, 'shared.ps1')}'
    function Get-Alpha { <#\n.SYNOPSIS\n${synopsis}\n.DESCRIPTION\nSee Get-Later.\n#> param([ValidateSet([Sizes])]$Size) }
    class Sizes : Management.Automation.IValidateSetValuesGenerator { [string[]] GetValidValues() { return @(Get-Size) + $script:more } }
    function Set-Alpha { param($One) }\n${extra}`;
  let flags = ['--module', 'Case*', '--help-path', help];

  async function rebuild() {
    rmSync(log, { force: true });
    const cached = await built(['build', ...flags], { cwd, env });
    const imported = existsSync(log) ? [...new Set(readFileSync(log, 'utf8').trim().split(' '))].sort() : [];
    const fresh = await built(['build', '--no-cache', ...flags], { env: { PSModulePath: root } });
    expect(treeOf(cwd)).toEqual(treeOf(fresh.cwd));
    const warningsOf = ({ stderr }) => stderr.split('\n').filter((line) => line.startsWith('warning'));
    expect(warningsOf(cached)).toEqual(warningsOf(fresh));
    return { ...cached, imported, rendered: Number(/(\d+) pages? rendered/.exec(cached.stdout)[1]) };
  }

  beforeAll(async () => {
    writeFiles(outside, { 'shared.ps1': "$script:more = 'huge'" });
    writeModule(root, 'Needed', "function Get-Size { 'small' }");
    writeModule(root, 'CaseAlpha', alpha('Gets one.'), "RequiredModules = 'Needed'");
    writeModule(root, 'CaseBeta', `${logged('Beta')}function Get-Beta { param([No.Type]$Thing) }`);
    await built(['build', ...flags], { cwd, env });
  });

  test('with nothing changed imports and renders nothing', async () => {
    expect(await rebuild()).toMatchObject({ imported: [], rendered: 0 });
  });

  test('asks PowerShell again where its modules are when the environment has changed', async () => {
    const other = scratch();
    writeModule(other, 'CaseElsewhere', 'function Get-Elsewhere { }');
    const place = { cwd: scratch(), env: { PSModulePath: join(root, 'Needed') } };
    await built(['snapshot', '--module', join(root, 'Needed')], place);
    const { commands } = await built(['snapshot', '--module', 'Case*'], { ...place, env: { PSModulePath: other } });
    expect(commands.map(({ name }) => name)).toEqual(['Get-Elsewhere']);
  });

  test('notices an edit that keeps the size and the date, and renders only what shows it', async () => {
    const file = join(root, 'CaseAlpha/CaseAlpha.psm1');
    const { atime, mtime } = statSync(file);
    writeFileSync(file, alpha('Gets two.'));
    utimesSync(file, atime, mtime);
    const { imported, rendered, command } = await rebuild();
    expect(imported).toEqual(['Alpha']);
    expect(command('Get-Alpha').synopsis).toBe('Gets two.');
    expect(rendered).toBeLessThanOrEqual(3);
  });

  test('links an unchanged page to a command that is new in another module', async () => {
    writeModule(root, 'CaseBeta', `${logged('Beta')}function Get-Later { }`);
    const { imported, page } = await rebuild();
    expect(imported).toEqual(['Beta']);
    expect(page('modules/casealpha/get-alpha.html')).toContain('casebeta/get-later.html');
  });

  test('notices a newer version of a required module', async () => {
    writeFiles(join(root, 'Needed/2.0.0'), {
      'Needed.psd1': "@{ RootModule = 'Needed.psm1'; ModuleVersion = '2.0.0' }",
      'Needed.psm1': "function Get-Size { 'large' }",
    });
    expect((await rebuild()).parameter('Get-Alpha', 'Size').values).toEqual(['huge', 'large']);
  });

  test('notices a script that the module loads from outside its folder', async () => {
    writeFiles(outside, { 'shared.ps1': "$script:more = 'vast'" });
    expect((await rebuild()).parameter('Get-Alpha', 'Size').values).toEqual(['large', 'vast']);
  });

  test('notices new help', async () => {
    writeFiles(help, {
      'Get-Later.md': '---\nModule Name: CaseBeta\n---\n# Get-Later\n\n## SYNOPSIS\n\nComes later.\n',
    });
    expect((await rebuild()).command('Get-Later').synopsis).toBe('Comes later.');
  });

  test('notices options, and tries a failed module again', async () => {
    writeModule(root, 'CaseGamma', `${logged('Gamma')}throw 'No.'`);
    flags = [...flags, '--title', 'Other', '--culture', 'de-DE'];
    expect((await rebuild()).imported).toEqual(['Alpha', 'Beta', 'Gamma']);
    expect((await rebuild()).imported).toEqual(['Gamma']);
    rmSync(join(root, 'CaseGamma'), { recursive: true });
  });

  test('follows a type into the page of a command that takes it', async () => {
    const giver = (property) => `${logged('Beta')}function Get-Later { [OutputType('Case.Crate')] param()
      [pscustomobject]@{ PSTypeName = 'Case.Crate'; ${property} = 1 } }
      function Open-Later { param([Parameter(Mandatory, ValueFromPipelineByPropertyName)]$CrateNumber) }`;
    const takesIt = async (property) => {
      writeModule(root, 'CaseBeta', giver(property));
      return (await rebuild()).page('modules/casebeta/open-later.md').includes('CrateNumber → -CrateNumber');
    };
    expect([await takesIt('CrateNumber'), await takesIt('Weight')]).toEqual([true, false]);
  });

  test('follows guides and earlier releases as they come and change', async () => {
    const [guides, earlier] = [writeFiles(scratch(), { 'start.md': '# Start\n\nUse Set-Alpha.' }), scratch()];
    cpSync(join(cwd, 'content'), earlier, { recursive: true });
    writeModule(root, 'CaseAlpha', alpha('Gets two.', 'function Add-Alpha { }'), "RequiredModules = 'Needed'");
    flags = [...flags, '--guides', guides, '--release', `0.9.0=${earlier}`];
    const first = await rebuild();
    expect(first.page('modules/casealpha/set-alpha.html')).toContain('guides/start.html');
    expect(first.page('v/0.9.0/modules/casealpha/set-alpha.html')).toContain('-One');

    writeFiles(guides, { 'start.md': '# Start\n\nUse Get-Alpha.' });
    const entry = join(earlier, 'modules/casealpha/set-alpha.md');
    writeFileSync(entry, readFileSync(entry, 'utf8').replaceAll('One', 'Uno'));
    const second = await rebuild();
    expect(second.imported).toEqual([]);
    expect(second.page('modules/casealpha/set-alpha.html')).not.toContain('guides/start.html');
    expect(second.page('v/0.9.0/modules/casealpha/set-alpha.html')).toContain('-Uno');
    flags = flags.slice(0, -4);
  });

  test('mends entries and pages that were changed or removed', async () => {
    writeFiles(cwd, { 'content/modules/casealpha/set-alpha.md': 'gone', 'dist/index.html': 'gone' });
    rmSync(join(cwd, 'dist/modules/casebeta/get-later.html'));
    expect((await rebuild()).imported).toEqual(['Alpha']);
  });

  test('does not trust a damaged cache', async () => {
    const records = readdirSync(cache, { recursive: true }).filter((path) => path.endsWith('.json'));
    expect(records.length).toBeGreaterThan(3);
    for (const path of records)
      writeFileSync(
        join(cache, path),
        `${readFileSync(join(cache, path), 'utf8').replaceAll('Gets two', 'Gets ten')} `,
      );
    expect((await rebuild()).imported).toEqual(['Alpha', 'Beta']);
  });

  test('is ignored with --no-cache, also by two runs at once', async () => {
    const before = treeOf(cwd);
    const runs = await Promise.all([1, 2].map(() => built(['build', '--no-cache', ...flags], { cwd, env })));
    expect(runs.map(({ stdout }) => stdout).join()).not.toMatch(/unchanged| 0 pages/);
    expect(treeOf(cwd)).toEqual(before);
  });
});
