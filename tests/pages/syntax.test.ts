import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { mergeCommand } from '../../generator/content/merge/commands.ts';
import { machineGroups } from '../../generator/core/binding/on-machine.ts';
import { built, pwsh, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const open = useBrowser();
let stock = null;
beforeAll(async () => {
  stock = await stockSite();
});

const SYNTAX_FROM_POWERSHELL = `$lines = [ordered]@{}
foreach ($name in Get-Content $args[0]) { $lines[$name] = @((Get-Command $name).ParameterSets | % { , @($_.Name, "$_") }) }
ConvertTo-Json $lines -Depth 4 -Compress`;
const splitLine = (line) =>
  line
    .trim()
    .split(/ (?=\[*-|\[<Common)/)
    .filter(Boolean);

/** Runs in the browser: for each page, the parts that each set shows, and those that it shows when all is unfolded. */
function readSyntax(pages) {
  return pages.map((html) => {
    const syntax = new DOMParser().parseFromString(html, 'text/html').querySelector('.syntax');
    const partsIn = (element, selector) =>
      [...(element?.querySelectorAll(selector) ?? [])].map((part) => part.textContent);
    const rows = syntax.matches('pre') ? [syntax] : [...syntax.querySelectorAll('div:has(> b)')];
    return rows.map((row) => ({
      shown: partsIn(row, ':is(pre, .line) > code > span'),
      all: [...partsIn(row, 'code > span'), ...partsIn(syntax.querySelector('.shared'), 'code > span')],
    }));
  });
}

test('each syntax line, as displayed, agrees with PowerShell’s on every parameter', async () => {
  const pages = stock.modules
    .filter(({ entry }) => /\.(Core|Management|Utility|Security|Archive|PSResourceGet)$/.test(entry.name))
    .flatMap(({ commands }) => commands)
    .filter(({ entry }) => entry.kind === 'cmdlet' || entry.module.endsWith('Archive'));
  expect(pages.length).toBeGreaterThan(200);
  const names = pages.map(({ entry }) => entry.name);
  const list = join(writeFiles(scratch(), { names: names.join('\n') }), 'names');
  const truth = JSON.parse(await pwsh(SYNTAX_FROM_POWERSHELL, list));
  const browser = await open(fileUrl(stock.out, 'index.html'));
  const displayed = await browser.evaluate(
    readSyntax,
    pages.map(({ url }) => stock.page(url)),
  );
  for (const [at, { entry }] of pages.entries()) {
    const lines = new Map(truth[entry.name]);
    expect(displayed[at], entry.name).toHaveLength(lines.size);
    for (const [index, { shown, all }] of displayed[at].entries()) {
      const parts = splitLine(lines.get(entry.parameterSets[index].name));
      // Only a parameter that is optional and named may be folded or moved.
      const fixed = (some) => some.filter((part) => !/^\[(-[^\]\s]+( <.*>)?|<CommonParameters>)\]$/.test(part));
      expect(all.toSorted(), entry.name).toEqual(parts.toSorted());
      expect(fixed(shown), entry.name).toEqual(fixed(parts));
    }
  }
});

test('a long line is folded, and the section stays within a screen', async () => {
  const page = await open(fileUrl(stock.out, 'modules/microsoft.powershell.utility/invoke-webrequest.html'));
  expect((await page.locator('.syntax').boundingBox()).height).toBeLessThan(400);
  expect(await page.locator('.syntax').innerText()).toContain('[-Method <WebRequestMethod>]');
  await page.locator('.shared').getByText('more optional').click();
  expect(await page.locator('.shared').innerText()).toContain('[-OutFile <string>]');
});

test('a command that needs no parameter has no shortest call', async () => {
  const url = 'modules/microsoft.powershell.utility/get-culture';
  const page = await open(fileUrl(stock.out, 'modules/microsoft.powershell.utility/get-uiculture.html'));
  expect(await page.locator('main').innerText()).not.toMatch(/shortest call/i);
  expect(await page.locator('#needs').count()).toBe(1);
  await page.goto(fileUrl(stock.out, `${url}.html#needs`));
  expect(await page.locator('#needs dd').first().innerText()).toBe('Nothing is mandatory.');
  expect(stock.page(`${url}.md`)).not.toContain('`Get-Culture`');
});

test('each machine’s syntax comes out of a merged entry again, in every provider', () => {
  const whole = stock.command('Set-Item');
  const trimmed = (sets) =>
    sets.map((set) => ({ ...set, syntax: set.syntax.replace(/ \[-Force\]| \[-Options <\w+>\]/g, '') }));
  const lesser = {
    ...whole,
    parameters: whole.parameters.filter(({ name }) => name !== 'Force' && name !== 'Options'),
    parameterSets: trimmed(whole.parameterSets),
    providers: whole.providers
      .slice(0, -1)
      .map(({ name, parameterSets }) => ({ name, parameterSets: trimmed(parameterSets) })),
  };
  const merged = mergeCommand(
    [
      ['A', lesser],
      ['B', whole],
    ],
    { on: ['A', 'B'], absent: [], unread: [] },
  );
  const linesOf = (command) =>
    [command, ...command.providers].map(({ name, parameterSets }) => [name, parameterSets.map(({ syntax }) => syntax)]);
  expect(machineGroups(merged, linesOf)).toEqual([
    [['A'], linesOf(lesser)],
    [['B'], linesOf(whole)],
  ]);
});

async function snapshotOn(platform, parameters) {
  const folder = writeModule(scratch(), 'Gear', `function Get-Disk { [CmdletBinding()] param(${parameters}) }`);
  const { content } = await built(['snapshot', '--module', folder]);
  const snapshot = JSON.parse(readFileSync(join(content, 'snapshot.json'), 'utf8'));
  return writeFiles(content, { 'snapshot.json': JSON.stringify({ ...snapshot, platform }) });
}

test('on a merged page, the syntax, the shortest call and the builder are those of one named machine', async () => {
  const windows = await snapshotOn(
    'Windows',
    "[Parameter(Mandatory)][char]$Letter, [ValidateSet('Fat', 'Ntfs')]$Format",
  );
  const linux = await snapshotOn('Linux', "[Parameter(Mandatory)][string]$Device, [ValidateSet('Fat', 'Ext4')]$Format");
  const { out } = await built(['render', '--content', linux, '--merge', windows]);
  const page = await open(fileUrl(out, 'modules/gear/get-disk.html#build-a-command'));
  const shown = async () => ({
    status: await page.locator('.builder [role=status]').textContent(),
    machine: await page.getByLabel('Machine of the command').inputValue(),
    syntax: await page.locator('.syntax:visible').textContent(),
    shortest: await page.locator('.variant:visible dd code').textContent(),
    formats: await page.getByLabel('-Format value').locator('option').allTextContents(),
  });
  expect(await shown()).toEqual({
    status: 'Still needed: -Letter.',
    machine: 'Windows',
    syntax: 'Get-Disk [-Letter] <char> [[-Format] <Object>] [<CommonParameters>]',
    shortest: 'Get-Disk -Letter <char>',
    formats: ['', 'Fat', 'Ntfs'],
  });
  expect(await page.locator('[name=Device] small').first().textContent()).toBe('Not on Windows.');
  await page.locator('#provider-switch').getByText('Linux').click();
  await page.reload();
  expect(await shown()).toEqual({
    status: 'Still needed: -Device.',
    machine: 'Linux',
    syntax: 'Get-Disk [-Device] <string> [[-Format] <Object>] [<CommonParameters>]',
    shortest: 'Get-Disk -Device <string>',
    formats: ['', 'Fat', 'Ext4'],
  });
});
