import { beforeAll, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeModule } from '../support/files.ts';

const SUMMARIES = {
  Added: ['This parameter was added in 5.0. Sets the depth.', 'Sets the depth.'],
  Joined: ['This parameter was added in PowerShell 5.0 and limits the depth. More.', 'Limits the depth.'],
  Provided: [
    'This is a dynamic parameter made available by the Box provider. This parameter and the Box provider are only available on Windows.\n\nPicks a box.',
    'Picks a box.',
  ],
  Alone: ['This parameter was added in 5.0.', 'This parameter was added in 5.0.'],
  Plain: ['Added to each name. This parameter was added in 5.0.', 'Added to each name.'],
};
const HELP = [
  ...Object.entries(SUMMARIES).map(([name, [text]]) => `.PARAMETER ${name}\n${text}\n`),
  '.PARAMETER Ghost\nOnly in help.\n',
  ...Array.from({ length: 9 }, (_, at) => `.EXAMPLE\nGet-Box ${at}\n`),
].join('');
const MODULE = `function Get-Box { <#\n${HELP}#> [CmdletBinding()] param(${Object.keys(SUMMARIES).map((name) => `$${name}`)})
  dynamicparam { } process { } }`;

const open = useBrowser();
let box = '';
let site = null;
beforeAll(async () => {
  site = await fixtureSite();
  box = fileUrl(
    (await built(['build', '--module', writeModule(scratch(), 'Boxes', MODULE)])).out,
    'modules/boxes/get-box.html',
  );
});

const childItem = (rest = '') => fileUrl(site.out, `modules/microsoft.powershell.management/get-childitem.html${rest}`);
const PATIENT = { timeout: 30_000 };
const placeOf = (page) =>
  page.evaluate(() => ({
    open: [...document.querySelectorAll('main details[open] > summary')].map(({ textContent }) => textContent),
    shown: [...document.querySelectorAll('.parameters > :not([hidden]) b, .columns tbody a')].map(
      (name) => name.textContent,
    ),
    scroll: Math.round(scrollY),
  }));

async function expectPlaceKept(page) {
  const place = await placeOf(page);
  expect(place.scroll).toBeGreaterThan(100);
  await page.goto(fileUrl(site.out, 'index.html'));
  await page.goBack();
  await expect.poll(() => placeOf(page), PATIENT).toEqual(place);
  await page.reload();
  await expect.poll(() => placeOf(page), PATIENT).toEqual(place);
}

test('Back and reload restore open rows, "more" and the scroll position', async () => {
  const page = await open(box, { viewport: { width: 1000, height: 500 } });
  await page.locator('#example-1 > summary').click();
  await page.getByText('4 more').click();
  await page.locator('#example-8 > summary').click();
  await page.locator('#-added > summary').click();
  await page.locator('#-plain > summary').click();
  await page.locator('#-plain .builder-field').scrollIntoViewIfNeeded();
  await expectPlaceKept(page);
});

test('Back and reload restore the view, sort and filter, though the address has a fragment', async () => {
  const page = await open(childItem('#-depth'), { viewport: { width: 1000, height: 400 } });
  await page.getByLabel('Filter parameters').fill('r');
  await page.getByLabel('All columns').check();
  await page.getByRole('button', { name: 'Type', exact: true }).click();
  await expectPlaceKept(page);
});

test('Back from a link within the page returns to the table', async () => {
  const page = await open(childItem('?view=table&sort=name'));
  await page.locator('.columns').getByRole('link', { name: '-Recurse' }).click();
  await page.locator('#-recurse[open]').waitFor();
  await page.goBack();
  await page.locator('.columns [aria-sort]').waitFor();
  expect(new URL(page.url()).search).toBe('?view=table&sort=name');
});

test('a link to the present fragment still leads there', async () => {
  const page = await open(childItem(), { viewport: { width: 1000, height: 400 } });
  await page.locator('.contents').getByRole('link', { name: 'Parameters' }).click();
  await page.evaluate(() => scrollBy(0, 500));
  await page.locator('.contents').getByRole('link', { name: 'Parameters' }).click();
  await expect
    .poll(async () => Math.abs((await page.locator('#parameters').boundingBox()).y), PATIENT)
    .toBeLessThan(150);
});

test('a parameter’s fragment works in any letter case', async () => {
  for (const address of [childItem('#-Depth'), fileUrl(site.out, 'common-parameters.html#-ErrorAction')]) {
    const row = (await open(address, { viewport: { width: 1000, height: 400 } })).locator('details:target[open]');
    expect(await row.getAttribute('id')).toBe(address.split('#')[1].toLowerCase());
    expect((await row.boundingBox()).y).toBeLessThan(300);
  }
});

test('the filters act on rows that only help knows', async () => {
  const page = await open(box);
  const names = () => page.locator('.parameters summary b:visible').allTextContents();
  await page.getByLabel('Filter parameters').fill('gho');
  expect(await names()).toEqual(['-Ghost']);
  expect(await page.locator('#table-controls output').textContent()).toBe('1 of 6 shown');
  await page.getByLabel('Filter parameters').fill('plain');
  expect(await names()).toEqual(['-Plain']);
  await page.goto(`${box}?mandatory=yes`);
  expect(await names()).toEqual([]);
  await page.goto(`${box}?mandatory=yes#-ghost`);
  await page.locator('#-ghost[open]').waitFor();
});

test('a row’s summary says what the parameter is for, and the open row has the whole text', async () => {
  const page = await open(box);
  const summaries = await page.locator('#each-parameter > [id] > summary > :nth-child(2)').allTextContents();
  expect(summaries.map((text) => text.trim())).toEqual(Object.values(SUMMARIES).map(([, summary]) => summary));
  await page.locator('#-added > summary').click();
  expect(await page.locator('#-added').innerText()).toContain(SUMMARIES.Added[0]);
});
