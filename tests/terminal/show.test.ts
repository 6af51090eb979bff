import { beforeAll, expect, test } from 'vitest';
import { atlas, fixtureSite } from '../support/atlas.ts';

let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});

// With no pwsh and no dotnet to be found, it can only read the snapshot.
const show = (...args) => atlas(['show', ...args], { cwd: site.cwd, env: { PATH: '' } });
const records = async (...args) => JSON.parse((await show(...args, '--json')).stdout);
const names = async (...args) => (await records(...args)).map(({ parameter }) => parameter);

test('prints the table of each set', async () => {
  const { stdout, exitCode } = await show('Move-Parcel');
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(
    /ByName \(default\)[\s\S]*-Destination +string +1 [\s\S]*ById[\s\S]*-Destination +string +named +yes/,
  );
});

test.each([
  ['MVP', ['Shapes\\Move-Parcel']],
  ['get-date', ['Microsoft.PowerShell.Utility\\Get-Date', 'Twin\\Get-Date']],
  ['twin\\GET-DATE', ['Twin\\Get-Date']],
  ['deploy [prod]', ['Scripts\\Deploy [prod].ps1']],
])('resolves %s', async (name, found) => {
  const sets = await records(name, '--syntax');
  expect([...new Set(sets.map(({ module, command }) => `${module}\\${command}`))]).toEqual(found);
});

test('--kind tells an alias from the function that it hides', async () => {
  expect((await records('Get-Hidden', '--kind', 'alias'))[0].command).toBe('Get-One');
  expect((await records('Get-Hidden', '--kind', 'function'))[0].command).toBe('Get-Hidden');
});

test('suggests near names, and exits with 1', async () => {
  expect(await show('Move-Parcle')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('Did you mean Move-Parcel'),
  });
});

test('filters and sorts', async () => {
  expect(await names('Move-Parcel', '--mandatory')).toEqual(['Name', 'Id', 'Destination']);
  expect(await names('Test-Rule', '--parameter', '*o*r', '--sort', 'name', '--descending')).toEqual([
    'Owner',
    'Folder',
    'Colour',
  ]);
  expect(await names('Get-One', '--common')).toEqual(expect.arrayContaining(['Only', 'ErrorAction']));
  expect(await names('Set-Item')).not.toContain('Options');
  expect(await names('Set-Item', '--provider', 'function')).toContain('Options');
});

test('--syntax prints PowerShell’s own lines, and --values also the suggestions', async () => {
  expect((await show('Get-One', '--syntax')).stdout).toContain(site.command('Get-One').parameterSets[0].syntax);
  expect((await show('Out-File', '--values')).stdout).toMatch(/Suggested values: .*utf8/);
});

test.each([
  [['--sort', 'colour'], /Use name, type/],
  [['--provider', 'Nope'], /no provider "Nope".*Use FileSystem/],
])('refuses %j in one line', async (flags, message) => {
  expect(await show('Set-Item', ...flags)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});

test('--examples keeps the lines of code and output, and a topic is shown whole', async () => {
  const { examples } = site.command('Get-Invoice');
  const code = examples.map(({ parts }) => parts.flatMap(({ kind, text }) => (kind === 'code' ? text : [])).join('\n'));
  expect((await records('Get-Invoice', '--examples')).map((record) => record.code)).toEqual(code);
  const { stdout } = await show('Get-Invoice', 'about_prose', '--examples');
  expect(stdout).toMatch(/Example 5[\s\S]*about_Prose \(topic in Prose\)[\s\S]*Zürich/);
  expect(stdout).toContain(examples[1].parts[1].text.replace(/^(?=.)/gm, '    '));
});
