import { beforeAll, expect, test } from 'vitest';
import { isSolved, readTasks, searchOf } from '../../bench/tasks.ts';
import { VERBS } from '../../generator/core/query/vocabulary.ts';
import { atlas, pwsh, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { fixture, scratch, writeFiles } from '../support/files.ts';
import { FORMAT_1 } from '../support/released.ts';

const open = useBrowser();
const tasks = readTasks(fixture('search-tasks/stock-held-out.tsv'));
let stock = null;
let search = null;
beforeAll(async () => {
  stock = await stockSite();
  search = searchOf(stock.content);
});

test('the vocabulary has words for every approved verb', async () => {
  const verbs = (await pwsh('(Get-Verb).Verb.ToLower()')).split(/\r?\n/);
  expect(Object.keys(VERBS)).toEqual(expect.arrayContaining(verbs));
});

test('even without help, most tasks have a right command among the first three', () => {
  expect(tasks.filter((task) => isSolved(search, task)).length / tasks.length).toBeGreaterThan(0.7);
});

test('quick search, the search page and the terminal rank alike', async () => {
  const queries = tasks.map(({ query }) => query);
  const wanted = queries.map((query) => search(query, 3).hits.map(({ url }) => url));
  const page = await open(fileUrl(stock.out, 'search.html?q=gci'));
  const firstThree = (field, results) =>
    page.evaluate(
      async ([field, results, queries]) => {
        const found = [];
        for (const query of queries) {
          Object.assign(document.querySelector(field), { value: query }).dispatchEvent(
            new Event('input', { bubbles: true }),
          );
          await new Promise((resolve) => setTimeout(resolve));
          const links = [...document.querySelectorAll(`${results} a:has(b)`)];
          found.push(links.slice(0, 3).map((link) => link.getAttribute('href')));
        }
        return found;
      },
      [field, results, queries],
    );
  await page.locator('#results a').first().waitFor();
  expect(await firstThree('#text-search [name=q]', '#results > :first-child')).toEqual(wanted);
  await page.keyboard.press('Control+k');
  await page.locator('#quick-hits').waitFor({ state: 'attached' });
  expect(await firstThree('#quick input', '#quick-hits')).toEqual(wanted);
  const { stdout } = await atlas(['search', queries[0], '--json', '--limit', '3'], { cwd: stock.cwd });
  expect(JSON.parse(stdout).map(({ url }) => url)).toEqual(wanted[0]);
});

test('a site follows the keywords of its config file, and shows the example that matched', async () => {
  const keywords = { 'Get-Invoice': ['debt'], 'Get-Nonsense': ['none'] };
  const cwd = writeFiles(scratch(), { 'cmdlet-atlas.config.json': JSON.stringify({ keywords }) });
  const { stderr } = await atlas(['render', '--content', FORMAT_1], { cwd });
  expect(stderr).toContain('"keywords" has words for "Get-Nonsense"');
  const page = await open(fileUrl(`${cwd}/dist`, 'search.html?q=debts'));
  expect(await page.locator('#results a').first().innerText()).toMatch(/^Get-Invoice[\s\S]*Finds invoices/);
  await page.getByLabel('Names and help text').fill('lamps of every room');
  await page.locator('#results a', { hasText: /^Get-Lamp.*Example 1: Every room$/ }).waitFor();
});
