import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { listFiles } from '../../generator/system/file-tree.ts';
import { sizeWarning } from '../../generator/write/site/render-site.ts';
import { builtOnce, fixtureSite } from '../support/atlas.ts';
import { useBrowser } from '../support/browser.ts';
import { fixture } from '../support/files.ts';
import { elementsOf } from '../support/html.ts';
import { serveLikePages } from '../support/pages-server.ts';

const ADDRESS = 'https://owner.github.io/repo/';
const open = useBrowser();
const sites = {};
beforeAll(async () => {
  sites['with --site'] = await builtOnce('addressed', [
    'build',
    '--module',
    fixture('good/Prose'),
    '--site',
    ADDRESS.slice(0, -1),
  ]);
  sites['without --site'] = await fixtureSite();
});

/** One page from each folder. Addresses are relative, so only a page's depth can tell one base from another. */
const oneOfEachFolder = (pages) => [...new Map(pages.map((url) => [dirname(url), url])).values()];

test.each([
  ['/repo/', (pages) => pages],
  ['/', oneOfEachFolder],
])('served under %s as Pages does, no request fails', async (base, choose) => {
  const site = sites['without --site'];
  const { address, missed } = await serveLikePages(site.out, base);
  const page = await open(address);
  const pages = listFiles(site.out).filter((file) => file.endsWith('.html') && !/microsoft|404/.test(file));
  for (const url of [...choose(pages), 'modules/prose/', 'modules/prose/get-invoice']) await page.goto(address + url);
  await page.goto(`${address}search.html?q=invoice`);
  await page.locator('#results mark').first().waitFor();
  expect(pages.length).toBeGreaterThan(40);
  expect(missed).toEqual([]);
});

test.each(['with --site', 'without --site'])(
  'the 404 page works at any depth, and offers a search, %s',
  async (name) => {
    const { address, missed } = await serveLikePages(sites[name].out);
    const paths = ['Get-Invoice', 'modules/Prose/Get-Invoice.html', 'a/b/c/d/Get-Invoice'];
    for (const path of paths) {
      const page = await open(address + path);
      await page.getByRole('link', { name: 'Search for “Get-Invoice”' }).click();
      await page.locator('#results a').first().click();
      await page.waitForURL(`${address}modules/prose/get-invoice.html`);
    }
    expect(missed).toEqual(paths.map((path) => `/repo/${path}`));
  },
);

test('--site brings a sitemap, canonical links and previews', () => {
  const site = sites['with --site'];
  const url = `${ADDRESS}modules/prose/get-invoice.html`;
  expect(site.page('sitemap.xml')).toContain(`<loc>${url}</loc>`);
  expect(elementsOf(site.page('modules/prose/get-invoice.html'))).toEqual(
    expect.arrayContaining([
      { tag: 'link', rel: 'canonical', href: url },
      { tag: 'meta', property: 'og:description', content: 'Finds invoices: the "open" ones, #1 first.' },
    ]),
  );
  expect(existsSync(join(site.out, '.nojekyll'))).toBe(true);
  expect(existsSync(join(sites['without --site'].out, 'sitemap.xml'))).toBe(false);
});

test('each page also exists as Markdown, which llms.txt leads to, and each module has its facts as JSON', () => {
  const site = sites['without --site'];
  const files = listFiles(site.out);
  const pages = files.filter((file) => file.endsWith('.html') && file !== '404.html');
  expect(pages.filter((file) => !files.includes(file.replace(/html$/, 'md')))).toEqual([]);
  const links = [...site.page('llms.txt').matchAll(/\]\(([^)]+)\)/g)].map(([, url]) => url);
  expect(links).toContain('modules/shapes/move-parcel.md');
  expect(links.filter((url) => !files.includes(url))).toEqual([]);
  expect(site.page('modules/shapes/move-parcel.md')).toContain(site.command('Move-Parcel').parameterSets[0].syntax);
  const { commands } = JSON.parse(site.page('modules/shapes/index.json'));
  expect(commands.find(({ name }) => name === 'Get-One').parameters).toMatchObject([
    { name: 'Only', sets: [{ mandatory: true }] },
  ]);
});

test('a site over 1 GB gets a warning', () => {
  expect([sizeWarning(1e9), sizeWarning(1.2e9)]).toEqual([undefined, expect.stringContaining('1.20 GB')]);
});
