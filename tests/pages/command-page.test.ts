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
const namesIn = (page) => page.locator('#parameter-table tbody th a').allTextContents();
const rowOf = (page, name) => page.locator(`#parameter-table tr:has(a[href="#-${name}"]) td`).allTextContents();
const mainText = (page) => page.locator('main').innerText();

describe('the parameter table', () => {
  test('shows all sets or one, and marks what belongs to one alone', async () => {
    const page = await shape('move-parcel');
    expect((await rowOf(page, 'destination')).slice(0, 5)).toEqual(['string', '1, named', 'some', '', 'some']);
    expect(await page.locator('#parameter-table tr:has(a[href="#-id"]) th').innerText()).toContain('only in ById');
    await page.getByLabel('Parameter set', { exact: true }).first().selectOption('ById');
    expect(await namesIn(page)).not.toContain('-Name');
    expect((await rowOf(page, 'destination')).slice(0, 5)).toEqual(['string', '', 'yes', '', 'yes']);
    expect((await mainText(page)).match(/count from 0/g)).toHaveLength(1);
  });

  test('sorts by a column in both directions, from the keyboard', async () => {
    const page = await shape('move-parcel');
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
    expect(await namesIn(page)).toEqual(['-Name', '-Id', '-Destination']);
  });

  test('keeps its view in the URL', async () => {
    const page = await shape('move-parcel');
    await page.locator('#table-controls [name=set]').selectOption('ById');
    await page.getByLabel('Mandatory only').check();
    await page.getByRole('button', { name: 'Name', exact: true }).click();
    expect(new URL(page.url()).search).toBe('?set=ById&mandatory=yes&sort=name');
    await page.reload();
    expect(await namesIn(page)).toEqual(['-Destination', '-Id']);
  });

  test('has all six parameters of Get-Shadow, as has the builder', async () => {
    const page = await shape('get-shadow');
    const names = ['-Keys', '-Values', '-Count', '-Name', '-__proto__', '-constructor'];
    expect(await namesIn(page)).toEqual(names);
    expect(await page.locator('.builder form > fieldset > label > code').allTextContents()).toEqual(names);
  });
});

test('the provider switch changes the syntax, the table and the builder, and is kept in the URL', async () => {
  const page = await management('set-item.html');
  const syntax = () => page.locator('.syntax:visible').innerText();
  expect([await syntax(), ...(await namesIn(page))].join()).not.toContain('-Options');
  await page.locator('#provider-switch').getByText('Function').click();
  await page.reload();
  expect(await syntax()).toContain('-Options');
  expect(await namesIn(page)).toContain('-Options');
  expect(await page.getByLabel('-Options', { exact: true }).isVisible()).toBe(true);
});

test('each syntax line is PowerShell’s own, with the default marked and each parameter a link', async () => {
  const page = await shape('join-part');
  const { parameterSets } = site.command('Join-Part');
  expect(await page.locator('.syntax pre').allTextContents()).toEqual(parameterSets.map(({ syntax }) => syntax));
  expect(await page.locator('.syntax dt:has(.tag)').innerText()).toMatch(/^Unmentioned\s+default$/);
  await page.locator('.syntax').getByRole('link', { name: '-Tail' }).click();
  expect(await page.locator(':target').innerText()).toMatch(/Cannot be used with\s+-Head/);
});

test('what it needs is the shortest call of each set, and a grid', async () => {
  const page = await shape('move-parcel');
  expect(await page.locator('.calls dd > code').allTextContents()).toEqual([
    'Move-Parcel -Name <string[]>',
    'Move-Parcel -Id <int> -Destination <string>',
  ]);
  expect(await page.locator('.grid tbody tr').allTextContents()).toEqual(['-Name●', '-Id●', '-Destination○●']);
  const stock = await stockSite();
  expect(stock.page('modules/microsoft.powershell.core/invoke-command.html')).toContain(
    'Invoke-Command -ScriptBlock &lt;scriptblock&gt; -ComputerName &lt;string[]&gt;',
  );
});

test('the pipeline section tells what binds, and names the commands on either side', async () => {
  const page = await management('stop-process.html');
  const rows = await page.locator('.bindings tbody tr').allInnerTexts();
  expect(rows.join('\n')).toMatch(/By value\s+Process\s+-InputObject[\s\S]*Name, ProcessName\s+-Name/);
  expect(await mainText(page)).toContain('delay-bind script block');
  const [producers, consumers] = await page.locator('.partners').allInnerTexts();
  expect([producers, consumers]).toEqual([
    expect.stringContaining('Get-Process'),
    expect.stringContaining('Wait-Process'),
  ]);
  expect(await page.locator('.bindings a').first().getAttribute('href')).toMatch(
    /dotnet\/api\/system\.diagnostics\.process$/,
  );
  expect(site.page('modules/shapes/move-parcel.html')).not.toContain('class="partners"');
});

test.each([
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
])('with scripts off, the page of %s has its facts', async (name, facts) => {
  const text = await mainText(await shape(name, '', { javaScriptEnabled: false }));
  expect(facts.filter((fact) => !text.includes(fact))).toEqual([]);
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
  expect(await page.locator('[name=Encoding] option[value=utf8]').count()).toBe(1);
});
