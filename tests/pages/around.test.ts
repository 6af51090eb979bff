import { beforeAll, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeModule } from '../support/files.ts';

const open = useBrowser();
let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});

test('the home page lists each module with its version and count', async () => {
  const page = await open(fileUrl(site.out, 'index.html'));
  const { version, commands } = site.snapshot.modules.find(({ name }) => name === 'Shapes');
  expect(
    await page
      .getByRole('row', { name: /^Shapes/ })
      .locator('td')
      .allInnerTexts(),
  ).toEqual([version, `${commands}`]);
  expect(await page.locator('.cover').innerText()).toContain(`PowerShell ${site.snapshot.powerShell.version}`);
});

test('a module lists its commands by noun or verb, with a filter', async () => {
  const page = await open(fileUrl(site.out, 'modules/prose/index.html'));
  const groups = () => page.locator('#listing h3:visible').allInnerTexts();
  expect(await groups()).toEqual(['Invoice']);
  await page.getByText('By verb').click();
  expect(await groups()).toEqual(['Find', 'Get', 'Out', 'Remove', 'Send']);
  await page.getByLabel('Filter commands').fill('s*-invoice');
  await page.reload();
  expect(await groups()).toEqual(['Send']);
});

test('the aliases lead to their commands, whose sidebar marks them', async () => {
  const page = await open(fileUrl(site.out, 'aliases.html?filter=mvp'));
  await page.locator('tbody tr:visible a').first().click();
  await page.waitForURL(/move-parcel/);
  expect(await page.locator('#sidebar [aria-current]').textContent()).toBe('Move-Parcel');
});

test('the common parameters are those of the running PowerShell', async () => {
  const page = await open(fileUrl(site.out, 'common-parameters.html'));
  expect(await page.locator('.parameters summary b').allTextContents()).toEqual(
    site.snapshot.commonParameters.map(({ name }) => `-${name}`),
  );
});

test('a chosen theme is in place before the next page has a body', async () => {
  const page = await open(fileUrl(site.out, 'index.html'), { colorScheme: 'light' });
  await page.getByLabel('Dark theme').click();
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (document.body) window.firstTheme ??= document.documentElement.dataset.theme ?? 'none';
    }).observe(document, { childList: true, subtree: true });
  });
  await page.reload();
  expect(await page.evaluate(() => window.firstTheme)).toBe('dark');
});

test('a printed page has all that is folded, and no navigation or controls', async () => {
  const page = await open(fileUrl(site.out, 'modules/shapes/move-parcel.html'));
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('#sidebar:visible, .top:visible, input:visible').count()).toBe(0);
  expect(await page.locator('#-destination dl').isVisible()).toBe(true);
});

test('the home page of one large module is its front page, and opens with ranges of nouns', async () => {
  const command = (_, at) => `function Get-Thing${1000 + at} { <# .SYNOPSIS\nFetches item${at}x. #> }`;
  const { out, page: html } = await built([
    'build',
    '--module',
    writeModule(scratch(), 'Many', Array.from({ length: 420 }, command).join('\n')),
  ]);
  expect(html('index.html')).not.toMatch(/class="questions|Fetches/);
  const page = await open(fileUrl(out, 'index.html'));
  expect(await page.locator('#listing summary').first().innerText()).toBe('Thing1000 – Thing1019 20');
  expect(await page.locator('#listing a:visible').count()).toBe(0);
  await page.getByLabel('Filter commands').fill('item77x');
  await page.getByText('Fetches item77x.').waitFor();
  expect(await page.locator('#listing a:visible').allInnerTexts()).toEqual(['Get-Thing1077']);
  await page.locator('#sidebar').getByRole('link', { name: 'Get-Thing1001' }).click();
  await page.waitForURL(/many\/get-thing1001/);
});
