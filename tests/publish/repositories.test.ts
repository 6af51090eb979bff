import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { fixture, scratch } from '../support/files.ts';

/** A copy of a case as a repository named Teapot, after `init`. */
async function setUp(name) {
  const cwd = scratch();
  cpSync(fixture('repositories', name), cwd, { recursive: true });
  await execa('git', ['init'], { cwd });
  await execa('git', ['remote', 'add', 'origin', 'https://github.com/owner/Teapot'], { cwd });
  // Without --from it would pack the whole tool for the workflow.
  const { stdout, stderr, exitCode } = await atlas(['init', '--from', 'github:owner/cmdlet-atlas'], { cwd });
  expect(exitCode, stderr).toBe(0);
  const textOf = (file) => readFileSync(join(cwd, file), 'utf8');
  return {
    cwd,
    said: stdout,
    config: JSON.parse(textOf('cmdlet-atlas.config.json')),
    workflow: textOf('.github/workflows/pages.yml'),
  };
}

/** `init`, `build` and `check`, with no flag. */
async function publish(name) {
  const repository = await setUp(name);
  const site = await built(['build'], repository);
  const checked = await atlas(['check'], repository);
  expect(checked.exitCode, checked.stderr).toBeLessThan(2);
  return { ...repository, ...site, checked };
}

const importOnly = ({ cwd }) => atlas(['snapshot', '--read', 'import', '--content', scratch()], { cwd });

describe.concurrent('init, build and check', () => {
  test('unbuilt: read from source; importing warns, and names the ways forward', async () => {
    const site = await publish('unbuilt');
    expect(site.page('modules/kettle/get-kettle.html')).toMatch(/from (its |the )?source/i);
    expect(site.stderr).not.toContain('warning');
    const { stderr } = await importOnly(site);
    expect(stderr).toMatch(/warning: .*exports nothing/);
    expect(stderr).toContain('--read either');
    expect(stderr).toMatch(/build/i);
  });

  test.each([
    ['version-token', 'ModuleVersion'],
    ['required', 'Kettle.Parts'],
  ])('%s: read from source, with the cause as a notice', async (name, cause) => {
    const site = await publish(name);
    expect(site.page('modules/kettle/get-kettle.html')).toMatch(/from (its |the )?source/i);
    expect(site.stderr).toContain(cause);
    expect(site.stderr).not.toContain('warning');
    expect(await importOnly(site)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--read either') });
  });

  test('for-windows: has its page on any platform, and builds on Windows', async () => {
    const site = await publish('for-windows');
    expect(site.page('modules/shop/get-order.html')).toContain('-Id');
    expect(site.workflow).toMatch(/build:\n +runs-on: windows-latest/);
  });

  test('archive: the module in src, named after the repository', async () => {
    const site = await publish('archive');
    expect(site.said).toContain('Archive (an archive)');
    expect(site.commands.map(({ module, name }) => `${module}\\${name}`)).toEqual(['Teapot\\Get-Kettle']);
    expect(site.page('modules/teapot/get-kettle.html')).toContain('/Teapot/blob/HEAD/src/public/Get-Kettle.ps1#L1');
  });

  test('binary: must be compiled, and its build scripts are not the product', async () => {
    const { cwd, said, config, workflow } = await setUp('binary');
    expect(said).toContain('Kettle must be compiled');
    expect(workflow).toMatch(/# TODO: .*\n +- name: Compile the module/);
    expect(config.helpPath).toEqual(['./documentation']);
    expect(config.script).toBeUndefined();
    expect(await atlas(['build'], { cwd })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/Kettle\.dll does not exist.*build/),
    });
    expect((await atlas(['check'], { cwd })).exitCode).toBe(2);
  });

  test('csharp: its cmdlets are read from source, and the workflow compiles nothing', async () => {
    const site = await publish('csharp');
    expect(site.workflow).not.toMatch(/TODO|dotnet/);
    expect(site.commands.map(({ name }) => name)).toEqual(['Get-Kettle', 'Start-Kettle']);
    expect(site.command('Get-Kettle')).toMatchObject({
      aliases: ['gkt'],
      parameterSets: [
        { name: 'Name', default: true, syntax: 'Get-Kettle [-Name] <string[]> [<CommonParameters>]' },
        { name: 'Id', syntax: 'Get-Kettle -Id <guid> [<CommonParameters>]' },
      ],
    });
    expect(site.parameter('Start-Kettle', 'Heat').values).toEqual(['Warm', 'Hot', 'Boiling']);
    expect(site.parameter('Start-Kettle', 'Seconds').rules).toEqual([{ kind: 'range', min: '1', max: '300' }]);
    expect(site.parameter('Start-Kettle', 'Element').type).toBe('Element');
    expect(site.command('Start-Kettle').synopsis).toBe('Heats the water.');
    expect(site.parameter('Start-Kettle', 'Name').description).toBe("The kettle's name.");
    expect(site.page('modules/kettle/start-kettle.html')).toContain('/Teapot/blob/HEAD/src/Commands.cs#L12');
  });

  test('help: topics, commands of other platforms, source links and the README', async () => {
    const site = await publish('help');
    expect(site.page('modules/kettle/about_kettle_scale.html')).toContain('Use vinegar.');
    expect(site.page('modules/kettle/get-kettlefuse.html')).toContain('Looks in the cupboard.');
    expect(Boolean(site.command('Get-KettleFuse').readFromSource)).toBe(process.platform !== 'win32');
    expect(site.command('Stop-Kettle').synopsis).toBe('Lists kettles.');
    expect(site.stderr).toMatch(/^(?!warning).*Stop-Kettle\.md/m);
    expect(site.page('modules/kettle/set-kettle.html')).toContain('/blob/HEAD/Kettle/Public/Set-Kettle.ps1#L1');
    const home = site.page('index.html');
    expect(home).not.toContain('layout: front');
    expect(site.page(/<img[^>]* src="(pictures\/[^"]+)"/.exec(home)[1])).toContain('teal');
    expect(home).toContain('href="guides/guide.html"');
    expect(site.checked.stdout).toContain('-Nmae');
  });
});
