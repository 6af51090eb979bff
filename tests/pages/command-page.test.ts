import { beforeAll, describe, expect, test } from 'vitest';
import { fixtureSite, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';

const open = useBrowser();
let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});

const shape = (name, query = '', options = {}) =>
  open(fileUrl(site.out, `modules/shapes/${name}.html${query}`), options);
const management = (name, options) =>
  open(fileUrl(site.out, `modules/microsoft.powershell.management/${name}`), options);
const namesIn = (page) => page.locator('#each-parameter summary b:visible, .columns tbody a').allTextContents();
const mainText = (page) => page.locator('main').innerText();
const summaryOf = async (page, name) =>
  (await page.locator(`[id="-${name}"] > summary`).innerText()).replace(/\s+/g, ' ');

describe('the list of parameters', () => {
  test('shows all sets or one, and marks what belongs to one alone', async () => {
    const page = await shape('move-parcel');
    expect(await summaryOf(page, 'destination')).toBe(
      '-Destination string Where it goes mandatory in ById position 1 pipe by name',
    );
    expect(await summaryOf(page, 'id')).toContain('Only in ById');
    await page.getByLabel('Parameter set', { exact: true }).selectOption('ById');
    expect(await namesIn(page)).not.toContain('-Name');
    expect(await summaryOf(page, 'destination')).toBe('-Destination string Where it goes mandatory pipe by name');
    expect((await mainText(page)).match(/count from 0/g)).toHaveLength(1);
  });

  test('as a table, sorts by a column in both directions, from the keyboard', async () => {
    const page = await shape('move-parcel', '#parameter-table');
    const cells = await page.locator('.columns tr:has(a[href="#-destination"]) td').allTextContents();
    expect(cells.slice(0, 5)).toEqual(['string', '1, named', 'in some sets', '', 'in some sets']);
    const sorted = (await namesIn(page)).toSorted();
    await page.getByRole('button', { name: 'Name', exact: true }).press('Enter');
    expect(await namesIn(page)).toEqual(sorted);
    await page.keyboard.press('Enter');
    expect(await namesIn(page)).toEqual(sorted.toReversed());
    await page.getByRole('button', { name: 'Position' }).click();
    expect((await namesIn(page)).slice(0, 3)).toEqual(['-Id', '-Name', '-Destination']);
  });

  test('filters, and shows or hides the mandatory, common and hidden parameters', async () => {
    const page = await shape('move-parcel');
    const filter = page.getByLabel('Filter parameters');
    await filter.fill('*t');
    expect(await namesIn(page)).toEqual(['-Rest', '-Target']);
    await page.getByLabel('Hidden and obsolete').uncheck();
    expect(await namesIn(page)).toEqual(['-Rest']);
    await filter.fill('verb');
    await page.getByLabel('Common', { exact: true }).check();
    expect(await namesIn(page)).toEqual(['-Verbose']);
    await filter.fill('');
    await page.getByLabel('Mandatory only').check();
    expect(await namesIn(page)).toEqual(['-Name', '-Destination', '-Id']);
  });

  test('keeps its view in the URL', async () => {
    const page = await shape('move-parcel', '?set=ById&mandatory=yes&sort=name&order=descending');
    expect(await namesIn(page)).toEqual(['-Id', '-Destination']);
    await page.getByLabel('List', { exact: true }).check();
    expect(new URL(page.url()).search).toBe('?set=ById&mandatory=yes');
    await page.reload();
    expect(await namesIn(page)).toEqual(['-Destination', '-Id']);
  });

  test('opens the row to which a link leads, though a filter hides it', async () => {
    const page = await shape('move-parcel', '?set=ById&filter=dest#-name');
    expect(await page.locator('#-name dl').isVisible()).toBe(true);
    const plain = await shape('move-parcel', '#-name', { javaScriptEnabled: false });
    expect(await plain.locator('#-name').innerText()).toContain('Shortest');
  });

  test('has all six parameters of Get-Shadow, each with its field', async () => {
    const page = await shape('get-shadow');
    const names = ['-Keys', '-Values', '-Count', '-Name', '-__proto__', '-constructor'];
    expect(await namesIn(page)).toEqual(names);
    await page.getByRole('button', { name: 'Build a command' }).click();
    await page.locator('.builder').waitFor();
    expect(
      await page
        .locator('details:not([hidden]) .builder-field')
        .evaluateAll((fields) => fields.map(({ name }) => `-${name}`)),
    ).toEqual(names);
  });
});

test('the provider switch changes the syntax and the list, and is kept in the URL', async () => {
  const page = await management('set-item.html');
  const syntax = () => page.locator('.syntax:visible').innerText();
  expect([await syntax(), ...(await namesIn(page))].join()).not.toContain('-Options');
  await page.locator('#provider-switch').getByText('Function').click();
  await page.reload();
  expect(await syntax()).toContain('-Options');
  expect(await namesIn(page)).toContain('-Options');
});

test('syntax shows what differs, with PowerShell’s own lines a click away and each parameter a link', async () => {
  const page = await shape('join-part');
  const { parameterSets } = site.command('Join-Part');
  await page.getByText('As PowerShell prints it').click();
  expect(await page.locator('.asides pre').allInnerTexts()).toEqual(parameterSets.map(({ syntax }) => syntax));
  expect(await page.locator('.syntax b:has(.tag)').innerText()).toMatch(/^Unmentioned\s+default$/);
  await page.locator('.syntax').getByRole('link', { name: '-Tail' }).click();
  expect(await page.locator(':target[open]').innerText()).toMatch(/Not with\s+-Head/);
  expect((await (await shape('move-parcel')).locator('.syntax').innerText()).match(/-WhatIf/g)).toHaveLength(1);
  expect(await (await shape('test-rule')).locator('pre.syntax').textContent()).toBe(
    site.command('Test-Rule').parameterSets[0].syntax,
  );
});

test('what it needs is the shortest call of each set, and a grid', async () => {
  const page = await shape('move-parcel', '?view=grid#needs');
  expect(await page.locator('#needs dd > code:first-child').allInnerTexts()).toEqual([
    'Move-Parcel -Name <string[]>',
    'Move-Parcel -Id <int> -Destination <string>',
  ]);
  expect(await page.locator('.grid tbody tr').allTextContents()).toEqual(['-Name●', '-Destination○●', '-Id●']);
  const stock = await stockSite();
  expect(stock.page('modules/microsoft.powershell.core/invoke-command.html')).toContain(
    'Invoke-Command -ScriptBlock &lt;scriptblock&gt; -ComputerName &lt;string[]&gt;',
  );
});

test('the pipeline section tells what binds, in lines that are ready to run', async () => {
  const page = await management('stop-process.html');
  const text = await page.locator('.sides').innerText();
  for (const words of ['Get-Process | Stop-Process', '→ -InputObject', 'ProcessName', 'delay-bind script block'])
    expect(text).toContain(words);
  expect(await page.locator('.sides a[href$="dotnet/api/system.diagnostics.process"]').count()).toBeGreaterThan(0);
});

test('with no help, a page has no empty section', async () => {
  expect(await (await shape('get-nothing')).locator('h2').allInnerTexts()).toEqual(['Syntax']);
});

const FACTS_BY_PAGE = [
  ['get-nothing', ['This command has no help', 'has no parameters']],
  ['get-simple', ['No common parameters', '-Verbose']],
  ['set-typed', ['Dictionary[string,int[]]', 'Shop.Order', 'can be combined', 'Shop.Receipt', 'List[string]']],
  ['move-parcel', ['Impact High', 'Use -Destination.', 'Where it goes', 'hidden', 'in the set ById']],
  [
    'test-rule',
    [
      ...['from 1 to 65535', 'greater than 0', '9223372036854775807', '^[a-z]{2}<\\d+>$', '3 to 12 characters'],
      ...['1 to 4 values', 'No such file', 'case-sensitive', 'computed for this snapshot', 'suggested, not enforced'],
      ...['$env:USER', 'The current folder'],
    ],
  ],
  ['get-late', ['other arguments may bring other parameters', '-Volume']],
  ['get-maybe', ['other arguments may bring other parameters']],
  ['get-hidden', ['An alias of the same name hides this function']],
];

test('with scripts off, each page has its facts', async () => {
  const page = await shape('get-nothing', '', { javaScriptEnabled: false });
  // Printing unfolds what a reader would click.
  await page.emulateMedia({ media: 'print' });
  const missing = [];
  for (const [name, facts] of FACTS_BY_PAGE) {
    await page.goto(fileUrl(site.out, `modules/shapes/${name}.html`));
    const text = await mainText(page);
    missing.push(...facts.filter((fact) => !text.includes(fact)).map((fact) => `${name}: ${fact}`));
  }
  expect(missing).toEqual([]);
});

test('with scripts off, the syntax of every provider shows', async () => {
  const page = await management('set-item.html', { javaScriptEnabled: false });
  expect((await page.locator('.syntax:visible').allInnerTexts()).join()).toContain('-Options');
});

test('commands of one name link to each other, and suggestions are listed as such', async () => {
  expect(site.page('modules/twin/get-date.html')).toContain(
    'href="../../modules/microsoft.powershell.utility/get-date.html"',
  );
  expect(site.page('modules/microsoft.powershell.utility/get-date.html')).toContain('twin/get-date.html"');
  const page = await open(fileUrl(site.out, 'modules/microsoft.powershell.utility/out-file.html#-encoding'));
  expect(await page.locator(':target').innerText()).toMatch(/Suggested values[\s\S]*utf8/);
  await page.locator('[name=Encoding]').waitFor();
  expect(await page.locator('[name=Encoding] option[value=utf8]').count()).toBe(1);
});
