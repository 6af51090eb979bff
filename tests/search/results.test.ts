import { beforeAll, describe, expect, test } from 'vitest';
import { atlas, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { orchardSite } from './orchard.ts';

const open = useBrowser();
let site = null;
beforeAll(async () => {
  site = await orchardSite();
});

async function searchPage(query, { out } = site) {
  const page = await open(fileUrl(out, `search.html?${new URLSearchParams({ q: query })}`));
  await page.locator('#results[aria-busy=false]').waitFor({ state: 'attached' });
  return page;
}

async function quickSearch(query, options = {}) {
  const page = await open(fileUrl(site.out, 'index.html'), options);
  await page.keyboard.press('/');
  await page.locator('#quick input').fill(query);
  await page.locator('#quick-hits a', { hasText: query }).last().waitFor();
  return page;
}

const titlesIn = (page, list = '#results') => page.locator(`${list} a > :first-child`).allInnerTexts();

/** Whether a reader sees the element: it is in the window, and nothing covers or clips it. */
const isInSight = (locator) =>
  locator.evaluate((element) => {
    const [box] = element.getClientRects();
    return !!box && element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
  });

async function expectLanding(page, words, around) {
  const marks = page.locator('main mark.found');
  await expect.poll(() => isInSight(marks.first()), { timeout: 30_000 }).toBe(true);
  expect((await marks.allInnerTexts()).join(' ')).toBe(words);
  expect(await marks.first().evaluate((mark) => mark.closest('p, h2, h3, summary').textContent)).toContain(around);
}

describe('a result in help text lands on its passage, unfolded and marked', () => {
  test.each([
    ['far down a description', '"wasp nest"', 'wasp nest', 'Leave a'],
    ['with words apart', 'queen wasp', 'wasp queen', 'Leave a'],
    ['in a folded example', '"tallest russets"', 'tallest russets', 'Only the'],
    ['in the row of a parameter', '"seventh rung"', 'seventh rung', 'Nobody climbs'],
    ['in the summary of a row', 'cubits', 'cubits', 'Counted in'],
    ['in a tab of a guide', 'quince', 'quince', 'Wrap each'],
  ])('%s', async (_, query, words, around) => {
    const page = await searchPage(query);
    await page.locator('#results a:has(mark)').first().click();
    await expectLanding(page, words, around);
  });

  test('but a reload keeps the place to which the reader has moved', async () => {
    const page = await searchPage('"wasp nest"');
    await page.locator('#results a').first().click();
    await expectLanding(page, 'wasp nest', 'Leave a');
    await page.mouse.wheel(0, -10_000);
    await page.waitForFunction(() => history.state?.atlas.place.scroll === 0);
    await page.reload();
    await page.locator('mark.found').waitFor();
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });

  test('and an address that names another section opens there', async () => {
    const page = await open(fileUrl(site.out, 'modules/orchard/get-apple.html?mark=queen#examples'));
    await page.locator('mark.found').waitFor({ state: 'attached' });
    expect(await isInSight(page.locator('#examples'))).toBe(true);
  });

  test('and words that the page lacks, or markup, change nothing', async () => {
    const page = await open(fileUrl(site.out, 'modules/orchard/get-apple.html?mark=<img src=x>(&mark=%5C&before=['));
    expect(await page.locator('main mark, main img').count()).toBe(0);
  });
});

describe('a quoted phrase', () => {
  test('comes before the results by name or task', async () => {
    const page = await searchPage('“checks a graft”');
    expect(await page.locator('#results h2').allInnerTexts()).toEqual(['In help text', 'By name or task']);
  });

  test('must be there, and so must the words beside it', async () => {
    const pagesWith = async (query) => (await searchPage(query)).locator('#results a:has(mark)').count();
    expect(await pagesWith('"pruned in winter" quince')).toBe(1);
    expect(await pagesWith('"winter pruned" quince')).toBe(0);
  });

  test('leads from quick search to the help text', async () => {
    const page = await quickSearch('"picks apples"');
    await page.keyboard.press('Enter');
    await page.waitForURL(/search\.html\?q=%22picks\+apples%22$/);
  });
});

test.each([1280, 375])('quick search keeps the way to help text in view, at %i pixels', async (width) => {
  const page = await quickSearch('graft', { viewport: { width, height: 600 } });
  const link = page.getByRole('option', { name: /^Search help text/ });
  expect(await isInSight(link)).toBe(true);
  for (let step = 0; step < 11; step++) {
    await page.keyboard.press('ArrowDown');
    expect(await isInSight(page.locator('#quick-hits [aria-selected=true]'))).toBe(true);
    expect(await isInSight(link)).toBe(true);
  }
});

describe('the language', () => {
  test.each([
    ['&&', 'about_Chains', 'Joins two jobs'],
    ['2>&1', 'about_Chains', 'keep the errors'],
    ['$?', 'about_Variables', '$?'],
    ['$lastexitcode', 'about_Variables', '$LASTEXITCODE'],
    ['-match', 'about_Variables', 'Matching with'],
    ['??', 'about_Defaults', 'takes the right side'],
  ])('%s finds its passage in %s', async (query, topic, around) => {
    const page = await searchPage(query);
    expect((await titlesIn(page))[0]).toBe(topic);
    const symbol = await page.locator('#results mark').first().innerText();
    expect(symbol.toLowerCase()).toBe(query);
    await page.locator('#results a').first().click();
    await expectLanding(page, symbol, around);
    if (query[0] === '$') expect(await page.locator(':is(h2, h3) mark').count()).toBe(1);
  });

  test.each(['-ErrorAction', '-ea', 'erroraction', 'Get-Apple -ErrorAction Stop'])(
    '%s finds its row',
    async (query) => {
      const page = await quickSearch(query);
      await page.keyboard.press('Enter');
      await page.waitForURL(/common-parameters\.html#-erroraction$/);
    },
  );

  test('the page of parameters leads to the row of a common one', async () => {
    const page = await open(fileUrl(site.out, 'parameters.html?q=-ErrorAction'));
    await page.getByRole('link', { name: 'Open -ErrorAction' }).click();
    await page.waitForURL(/common-parameters\.html#-erroraction$/);
  });

  test('is found in the terminal too', async () => {
    const search = async (query) => (await atlas(['search', query], { cwd: site.cwd })).stdout;
    expect(await search('&&')).toMatch(/^about_Chains +Orchard +Joins two jobs with &&/m);
    expect(await search('-ErrorAction')).toMatch(/^-ErrorAction +What to do about an error/m);
  });
});

test('the built-in functions have pages, and their aliases find them', async () => {
  const stock = await stockSite();
  const page = await searchPage('cls', stock);
  await page.locator('#results a').first().click();
  expect(await page.locator('h1').innerText()).toBe('Clear-Host');
  for (const name of ['help', 'oss', 'Pause', 'prompt', 'cd..', 'TabExpansion2']) {
    expect(stock.command(name)).toMatchObject({ kind: 'function', module: 'Microsoft.PowerShell.Core' });
  }
  // Outside Windows, mkdir is a program.
  const [first] = await titlesIn(await searchPage('md', stock));
  expect(first).toBe(process.platform === 'win32' ? 'mkdir' : 'New-Item');
  await page.goto(fileUrl(stock.out, 'aliases.html'));
  expect(await page.locator('main').innerText()).toMatch(/\bmd\s+mkdir\b/);
});

describe('a Verb-Noun that the snapshot lacks', () => {
  test.each([
    // A typo would make this Get-FarmDress.
    ['Get-FarmPress', 'Get-FarmCiderPress'],
    ['get-farmpress', 'Get-FarmCiderPress'],
    // And this Remove-Tile.
    ['Remove-File', 'Remove-Item'],
    ['Get-Appel', 'Get-Apple'],
    ['Get-Pear', 'Get-PearTree'],
  ])('%s is said to be absent, and %s is the first guess', async (name, guess) => {
    const sentence = `The snapshot has no command "${name}".`;
    const page = await searchPage(name);
    expect(await page.locator('#status').innerText()).toContain(sentence);
    expect((await titlesIn(page))[0]).toBe(guess);
    const { stdout, stderr } = await atlas(['search', name, '--json'], { cwd: site.cwd });
    expect(stderr).toContain(sentence);
    expect(JSON.parse(stdout)[0].command).toBe(guess);
    expect((await atlas(['show', name], { cwd: site.cwd })).stderr).toContain(`${sentence} Did you mean ${guess}`);
  });

  test('is said to be so above the guesses of quick search', async () => {
    const page = await quickSearch('Get-FarmPress');
    expect(await page.locator('#quick').innerText()).toMatch(/no command "Get-FarmPress"[\s\S]*Get-FarmCiderPress/);
  });

  test('gets no guess that shares only its verb', async () => {
    expect(await titlesIn(await searchPage('Get-Mailbox'))).toEqual([]);
  });

  test.each(['Get-Apple', 'Get-App', 'well-pruned'])('but %s is not', async (query) => {
    expect(await (await searchPage(query)).locator('#status').innerText()).not.toContain('no command');
  });
});
