import { beforeAll, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const open = useBrowser();
const LONG_NOUN = 'FleetDeviceManagementConfigurationPolicyAssignment';
const functions = (noun, length) =>
  Array.from({ length }, (_, at) => `function Get-${noun}${at} { <# .SYNOPSIS\nFetches item ${at}. #> }`).join('\n');

let out = '';
beforeAll(async () => {
  const loader = 'Get-ChildItem $PSScriptRoot/Public -Recurse -Filter *.ps1 | ForEach-Object { . $_.FullName }';
  const folder = writeFiles(writeModule(scratch(), 'Fleet', loader), {
    'Public/Api/Cars.ps1': functions('Car', 90),
    'Public/Api/Ships.ps1': functions('Ship', 90),
    'Public/Api/Trains.ps1': functions('Train', 90),
    'Public/Api/Planes.ps1': functions('Plane', 150),
    'Public/Devices/All.ps1': `${functions(LONG_NOUN, 3)}\nfunction Set-${LONG_NOUN} { [Alias('sfd')] param() }`,
  });
  ({ out } = await built(['build', '--module', folder]));
});

test('a long group is divided by the files of its source, and a long file into ranges of nouns', async () => {
  const page = await open(fileUrl(out, 'modules/fleet/index.html'));
  const headings = await page.locator('#listing summary').allInnerTexts();
  expect(headings.filter((heading) => !heading.includes('Planes'))).toEqual([
    'Api › Cars 90',
    'Api › Ships 90',
    'Api › Trains 90',
    'Devices 4',
  ]);
  expect(headings[1]).toMatch(/^Api › Planes › Plane0 – Plane\d+ 12$/);
  expect(await page.locator('#sidebar > div > details > summary').allInnerTexts()).toEqual(['Api', 'Devices']);
  expect(await page.locator('#sidebar details details summary').allTextContents()).toContain('Ships');
});

/** For each element, its text with a line feed where the browser broke the line. */
const linesOf = (locator) =>
  locator.evaluateAll((elements) =>
    elements.map((element) => {
      const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      let shown = '';
      let lastTop = Number.POSITIVE_INFINITY;
      while (texts.nextNode()) {
        for (const [at, letter] of [...texts.currentNode.data].entries()) {
          const range = new Range();
          range.setStart(texts.currentNode, at);
          range.setEnd(texts.currentNode, at + 1);
          const { top } = [...range.getClientRects()].at(-1);
          shown += top > lastTop + 5 ? `\n${letter}` : letter;
          lastTop = top;
        }
      }
      return shown;
    }),
  );

test('at 960 pixels the sidebar is there, and shows long names whole', async () => {
  const url = `modules/fleet/set-${LONG_NOUN.toLowerCase()}.html`;
  const page = await open(fileUrl(out, url), { viewport: { width: 960, height: 800 } });
  const current = page.locator('#sidebar [aria-current]');
  expect(await current.isVisible()).toBe(true);
  expect(await current.evaluate((link) => link.scrollWidth - link.clientWidth)).toBe(0);
  expect(await linesOf(current)).toEqual([expect.stringMatching(/^Set-\w*(\n[A-Z]\w*)+$/)]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(960);
});

test.each([
  [`modules/fleet/set-${LONG_NOUN.toLowerCase()}.html`, 'h1'],
  ['index.html?filter=sfd', '#listing a:visible'],
  ['aliases.html', '#listing td:nth-child(2) a'],
])('on a phone, a name breaks only between its words: %s', async (url, selector) => {
  const page = await open(fileUrl(out, url), { viewport: { width: 320, height: 800 } });
  const [name] = await linesOf(page.locator(selector));
  expect(name).toContain('\n');
  expect(name).not.toMatch(/\n[a-z]/);
});

test("the sidebar's filter knows aliases, and is still there after Back", async () => {
  const page = await open(fileUrl(out, 'index.html'));
  await page.getByLabel('Filter the sidebar').pressSequentially('sfd');
  await page.locator('#sidebar details a').click();
  await page.waitForURL(/set-fleet/);
  await page.goBack();
  await expect
    .poll(() => page.locator('#sidebar details a').allTextContents(), { timeout: 10_000 })
    .toEqual([`Set-${LONG_NOUN}`]);
});

test.each([
  ['index.html', 'By group', ''],
  ['modules/fleet/index.html', 'By noun', ''],
  ['modules/fleet/index.html', 'By group', 'ship'],
  ['index.html', 'By verb', 'item'],
])('Back and reload keep the place in %s, %s, filter "%s"', async (url, grouping, filter) => {
  const page = await open(fileUrl(out, url));
  await page.getByText(grouping).click();
  await page.getByLabel('Filter commands').pressSequentially(filter);
  if (filter) await page.locator('#listing p').first().waitFor({ state: 'attached' });
  for (const summary of (await page.locator('#listing > :not([open]) > summary:visible').all()).slice(0, 4).reverse())
    await summary.click();
  await page.locator('#listing p:visible').first().waitFor();
  const link = page.locator('#listing a:visible').nth(45);
  await link.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const place = async () => ({
    filter: await page.getByLabel('Filter commands').inputValue(),
    grouping: await page.locator('.switch label:has(:checked)').innerText(),
    open: await page.locator('#listing > [open]:visible > summary').allInnerTexts(),
    scroll: await page.evaluate(() => Math.round(scrollY)),
  });
  const before = await place();
  expect(before.scroll).toBeGreaterThan(1000);
  await link.click();
  await page.waitForURL(/get-/);
  await page.goBack();
  await expect.poll(place, { timeout: 10_000 }).toEqual(before);
  await page.reload();
  await expect.poll(place, { timeout: 10_000 }).toEqual(before);
});
