import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { pwsh, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { orchardSite } from './orchard.ts';

const open = useBrowser();
let orchard = null;
let stock = null;
beforeAll(async () => {
  [orchard, stock] = [await orchardSite(), await stockSite()];
});

async function followAndGoBack(page, link) {
  await link.click();
  await page.waitForURL(/modules\//);
  await page.goBack();
}

describe.each([
  ['Back', followAndGoBack],
  ['a reload', (page) => page.reload()],
])('%s', (_, leaveAndReturn) => {
  test('keeps the query, the module, "Show more" and the scroll position of the search page', async () => {
    const page = await open(fileUrl(orchard.out, 'search.html'));
    await page.getByLabel('Module').selectOption('Orchard');
    await page.getByLabel('Names and help text').fill('graft');
    await page.getByRole('button', { name: 'Show more (50)' }).click();
    await page.getByRole('button', { name: 'Show more (40)' }).click();
    await page.getByRole('button', { name: 'Show more (20)' }).waitFor();
    const link = page.locator('#results a').nth(90);
    await link.scrollIntoViewIfNeeded();
    const view = () =>
      page.evaluate(() => ({
        fields: [...document.querySelectorAll('#text-search :is(input, select)')].map(({ value }) => value),
        results: document.querySelectorAll('#results a').length,
        scrollY,
      }));
    const before = await view();
    expect(before).toMatchObject({ fields: ['graft', 'Orchard'], results: 100 });
    expect(before.scrollY).toBeGreaterThan(3000);
    await leaveAndReturn(page, link);
    await expect.poll(view, { timeout: 30_000 }).toEqual(before);
  });

  test.each(['path', 'accepts:string'])(
    'keeps the sort, filter and scroll position of the parameters: %s',
    async (q) => {
      const page = await open(fileUrl(stock.out, 'parameters.html'), { viewport: { width: 700, height: 800 } });
      await page.locator('#results a').first().waitFor();
      await page.getByLabel('Query', { exact: true }).fill(q);
      await page.locator('select[name=dynamic]').selectOption('no');
      await page.getByRole('button', { name: 'Command' }).click();
      await page.getByText('How to write a query').click();
      await page.waitForURL(/sort=command/);
      await page.locator('.search-table').evaluate((table) => table.scrollTo(0, 1500));
      const link = page.locator('#results [aria-rowindex="52"] a');
      await link.scrollIntoViewIfNeeded();
      const view = () =>
        page.evaluate(() => ({
          query: document.querySelector('[name=q]').value,
          dynamic: document.querySelector('[name=dynamic]').value,
          sorted: document.querySelector('[aria-sort]')?.textContent,
          guide: document.querySelector('.search-guide').open,
          row: document.querySelector('[aria-rowindex="52"]')?.textContent,
          table: document.querySelector('.search-table').scrollTop,
          scrollY,
        }));
      const before = await view();
      expect(before).toMatchObject({ query: `${q} dynamic:no`, sorted: 'Command', guide: true, table: 1500 });
      await leaveAndReturn(page, link);
      await expect.poll(view, { timeout: 30_000 }).toEqual(before);
    },
  );
});

test('PowerShell finds a position in the exported CSV', async () => {
  const page = await open(fileUrl(stock.out, 'parameters.html?q=command:Compress-Archive'));
  await page.locator('#results a').first().waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
  const file = await download.path();
  expect(readFileSync(file, 'utf8')).toContain('"string[]",0,');
  expect(await pwsh('(Import-Csv $args[0] | Where-Object Position -eq 0).Parameter', file)).toBe('Path');
});
