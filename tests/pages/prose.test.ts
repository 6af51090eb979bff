import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { listFiles } from '../../generator/system/file-tree.ts';
import { atlas, built } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { fixture, scratch, writeFiles, writeModule } from '../support/files.ts';

const open = useBrowser();
const picture = (fill) => `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" fill="${fill}"/>`;
const MODULE = `function Move-Jar {
<#
.SYNOPSIS
ينقل الأمر Move-Jar الجرة إلى رف آخر.
.EXAMPLE
Move-Jar

ينقل هذا المثال الجرة إلى الرف.
#> }
function Get-Jar { <#
.SYNOPSIS
Gets a jar.
#> }`;
const TABS_ENTRY = readFileSync(fixture('prose-pages/docs/tabs.md'), 'utf8');
let site = null;

function editEntry(name, edit) {
  const file = listFiles(site.content).find((path) => path.endsWith(`/${name}.md`));
  writeFileSync(join(site.content, file), edit(readFileSync(join(site.content, file), 'utf8')));
}

beforeAll(async () => {
  const more = scratch();
  writeFiles(more, {
    'chinese.md': '# 罐子\n\n然后运行Get-Jar命令。\n\nGet-Jar를 실행합니다. コマンドGet-Jarを使う。XGet-Jar',
    'pictures.md': '# Pictures\n\n![Day](day.svg) ![Night](night.svg)',
    'day.svg': picture('black'),
    'night.svg': picture('white'),
  });
  const guides = ['--guides', fixture('prose-pages/docs'), '--guides', more];
  site = await built(['snapshot', '--module', writeModule(scratch(), 'Pantry', MODULE), ...guides]);
  // These tests start from an entry's own spelling. How each dialect becomes that is tested with the readers.
  editEntry('tabs', (text) => text.replace(/^> \[!TAB.*/ms, () => TABS_ENTRY.slice(TABS_ENTRY.indexOf('>'))));
  editEntry('pictures', (text) => text.replace(/\) !/, ' "theme=light") !').replace(/\)\s*$/, ' "theme=dark")'));
  expect(await atlas(['render'], { cwd: site.cwd })).toMatchObject({ exitCode: 0 });
});

const guide = (name, options = {}) => open(fileUrl(site.out, `guides/${name}`), options);
const TAB_TEXTS = ['Run the installer.', 'Unpack the archive.', 'Tap the cask.'];
const isShown = (locator) => locator.evaluate((element) => element.checkVisibility());
async function shownTabs(page) {
  const shown = await Promise.all(TAB_TEXTS.map((text) => isShown(page.getByText(text))));
  return TAB_TEXTS.filter((_, at) => shown[at]);
}
const styleOf = (locator, name) => locator.evaluate((element, name) => getComputedStyle(element)[name], name);
const languageOf = (locator) => locator.evaluate((element) => element.closest('[lang]').lang);

describe('tabs', () => {
  test('one of each set is chosen, by mouse and by keyboard', async () => {
    const page = await guide('tabs.html');
    expect(await page.getByRole('tab', { selected: true }).allTextContents()).toEqual(['Linux', 'Stable']);
    await page.getByRole('tab', { name: 'Windows' }).dblclick();
    await page.keyboard.press('Enter');
    expect(await shownTabs(page)).toEqual(['Run the installer.']);
    for (const [key, text] of [
      ['ArrowLeft', 'Tap the cask.'],
      ['Home', 'Run the installer.'],
      ['ArrowRight', 'Unpack the archive.'],
    ]) {
      await page.keyboard.press(key);
      expect(await shownTabs(page)).toEqual([text]);
    }
    expect(await page.locator('[role=tabpanel][hidden=until-found]').count()).toBe(3);
  });

  test('the choice outlasts "Open all", folding again and printing, which shows them all', async () => {
    const page = await guide('tabs.html');
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    await page.emulateMedia({ media: 'print' });
    expect(await shownTabs(page)).toEqual(TAB_TEXTS);
    await page.emulateMedia({ media: 'screen' });
    await page.evaluate(() => dispatchEvent(new Event('afterprint')));
    for (const name of ['Open all', 'Fold again']) {
      await page.getByRole('button', { name }).click();
      expect(await shownTabs(page)).toEqual(['Unpack the archive.']);
    }
    expect(await page.locator('main details[open] > summary').allTextContents()).toEqual(['Why two ways']);
  });

  test('a link into a tab chooses that tab', async () => {
    const page = await guide('tabs.html');
    await page.getByRole('link', { name: 'Homebrew', exact: true }).click();
    await expect.poll(() => shownTabs(page)).toEqual(['Tap the cask.']);
    expect(await shownTabs(await guide('tabs.html#h-with-homebrew'))).toEqual(['Tap the cask.']);
  });

  test('without scripts one still shows, and print shows them all', async () => {
    const page = await guide('tabs.html', { javaScriptEnabled: false });
    expect(await shownTabs(page)).toEqual(['Unpack the archive.']);
    await page.getByText('macOS').click();
    expect(await shownTabs(page)).toEqual(['Tap the cask.']);
    await page.keyboard.press('Enter');
    expect(await shownTabs(page)).toEqual(['Run the installer.']);
    await page.emulateMedia({ media: 'print' });
    expect(await shownTabs(page)).toEqual(TAB_TEXTS);
  });
});

test('a footnote’s mark leads to its note, and the note leads back', async () => {
  const page = await guide('tabs.html');
  const marks = page.locator('[role=doc-noteref]');
  expect(await marks.allTextContents()).toEqual(['1', '2', '1']);
  await marks.nth(1).click();
  expect(await page.locator(':target').textContent()).toContain('Pilot boats');
  await page.locator(':target a').click();
  expect(await page.locator(':target').textContent()).toBe('2');
});

test('diagrams are drawn in the colours of each theme, and an unknown kind keeps its code', async () => {
  const page = await guide('diagrams.html', { colorScheme: 'light' });
  const label = page.locator('svg text', { hasText: 'Wait outside' });
  const onAuthorsFill = page.locator('svg text', { hasText: 'Moor at the dock' });
  const fixedColour = await styleOf(onAuthorsFill, 'fill');
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    expect(await styleOf(label, 'fill')).toBe(await styleOf(page.locator('body'), 'color'));
    expect(await styleOf(onAuthorsFill, 'fill')).toBe(fixedColour);
  }
  expect(await page.locator('.prose-diagram').count()).toBe(2);
  expect(await page.locator('pre').allTextContents()).toEqual(['pie\n  "Sail" : 3']);
  expect(site.page('guides/diagrams.md')).toContain('```mermaid\ngraph LR;');
});

test('a picture for one theme shows only in that theme', async () => {
  const page = await guide('pictures.html', { colorScheme: 'dark' });
  const shown = () => page.locator('main img:visible').getAttribute('alt');
  expect(await shown()).toBe('Night');
  await page.locator('#theme').click();
  expect(await shown()).toBe('Day');
});

test('Arabic runs from right to left, and its code from left to right', async () => {
  for (const url of ['guides/arabic.html', 'modules/pantry/move-jar.html']) {
    const page = await open(fileUrl(site.out, url));
    const sentence = page.locator('main').getByText('ينقل الأمر');
    expect([await languageOf(sentence), await styleOf(sentence, 'direction')]).toEqual(['ar', 'rtl']);
    expect(await page.locator('html').getAttribute('lang')).toBe('ar');
    expect(await languageOf(page.locator('#search-open'))).toBe('en');
    for (const code of await page.locator('.prose code').all()) expect(await styleOf(code, 'direction')).toBe('ltr');
  }
});

test('a command is a link between Chinese, Korean and Japanese words', () => {
  expect(site.page('guides/chinese.html').match(/>Get-Jar<\/a>/g)).toHaveLength(3);
});

test('a page carries no style or script that it does not need', () => {
  expect(site.page('modules/pantry/get-jar.html')).not.toMatch(/<style|<script>| dir=|<body lang/);
  expect(site.page('guides/diagrams.html')).not.toMatch(/prose-tabs|@import|fonts\./);
});

test.each(['tabs', 'diagrams', 'arabic'])('axe finds nothing on the narrow page %s', async (name) => {
  const page = await guide(`${name}.html`, { viewport: { width: 375, height: 800 } });
  await page.evaluate(axe.source);
  const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
  const { violations } = await page.evaluate((runOnly) => window.axe.run({ runOnly }), runOnly);
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
});
