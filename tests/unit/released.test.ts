import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import matter from 'gray-matter';
import { expect, test } from 'vitest';
import { readEntry } from '../../generator/content/content-folder.ts';
import { readContent } from '../../generator/index.ts';
import { listFiles } from '../../generator/system/file-tree.ts';
import { atlas } from '../support/atlas.ts';
import { fixture } from '../support/files.ts';
import { elementsOf } from '../support/html.ts';
import { FORMAT_1, FORMAT_2, releasedSite } from '../support/released.ts';

test.each([
  [1, FORMAT_1],
  [2, FORMAT_2],
])('a content folder of format %i opens whole', (format, folder) => {
  const { snapshot, modules } = readContent(folder);
  const written = JSON.parse(readFileSync(join(folder, 'snapshot.json'), 'utf8'));
  expect(written.format).toBe(format);
  expect(snapshot).toMatchObject(written);

  const pages = modules.flatMap(({ commands, topics, types }) => [...commands, ...topics, ...types]);
  const guides = (snapshot.guideFiles ?? []).filter((file) => file.endsWith('.md'));
  const entries = [
    ...[...modules, ...pages].map(({ entry }) => entry),
    ...guides.map((file) => readEntry(folder, file)),
  ];
  const files = listFiles(folder).filter((file) => file.endsWith('.md'));
  expect(entries).toHaveLength(files.length);
  for (const file of files) {
    const { data, content } = matter(readFileSync(join(folder, file), 'utf8'));
    const entry = entries.find(({ module, name }) => module === data.module && name === data.name);
    expect(entry, file).toMatchObject({ ...data, body: content.replace(/\n$/, '') });
  }
});

test('the guide of format 2 shows its picture', async () => {
  const site = await releasedSite(2);
  const { src } = elementsOf(site.page('guides/feeding.html')).find(({ alt }) => alt === 'The way to the kitchen');
  const picture = join('guides', src);
  expect(site.page(picture)).toBe(readFileSync(join(FORMAT_2, picture), 'utf8'));
});

test.each([1, 2])('the site of format %i has every address and anchor that it was released with', async (format) => {
  const site = await releasedSite(format);
  const lines = readFileSync(fixture(`released/format-${format}-addresses.txt`), 'utf8')
    .trim()
    .split('\n');
  const lost = lines.flatMap((line) => {
    const [url, ...anchors] = line.split(' ');
    const ids = new Set(elementsOf(site.page(url)).map(({ id }) => `#${id}`));
    return anchors.filter((anchor) => !ids.has(anchor)).map((anchor) => url + anchor);
  });
  expect(lost).toEqual([]);
});

// `npm run expected` writes these files again.
test.each([
  ['Move-Parcel', 'shapes'],
  ['Test-Rule', 'shapes'],
  ['Get-Invoice', 'prose'],
  ['Get-Ledger', 'lore'],
])('%s is shown as expected as Markdown, in the terminal and as JSON', async (name, module) => {
  const file = name.toLowerCase();
  const show = async (...flags) => (await atlas(['show', name, '--content', FORMAT_1, ...flags])).stdout;
  const [site, table, values, json] = await Promise.all([releasedSite(), show(), show('--values'), show('--json')]);
  await expect(site.page(`modules/${module}/${file}.md`)).toMatchFileSnapshot(`../expected/${file}.page.md`);
  await expect(`${table}\n\n${values}\n`).toMatchFileSnapshot(`../expected/${file}.terminal.txt`);
  await expect(`${json}\n`).toMatchFileSnapshot(`../expected/${file}.json`);
});

const BLOCK_TAG =
  /<(?=(meta|link|script|header|nav|main|footer|section|div|details|summary|h\d|p|pre|ul|ol|li|table|tr|dl|dt)\b)/g;

/** One block to a line, so that a difference can be read; without Astro's version, which is not ours to pin. */
const readable = (html) => `${html.replace(/content="Astro v[\d.]+"/, 'content="Astro"').replace(BLOCK_TAG, '\n<')}\n`;

test.each([
  ['modules/zoo/move-animal.html', 'move-animal.html'],
  ['modules/zoo/types/animal.html', 'animal.html'],
  ['modules/zoo/index.html', 'zoo.html'],
  ['guides/feeding.html', 'feeding.html'],
])('%s is the expected HTML', async (url, expected) => {
  const site = await releasedSite(2);
  await expect(readable(site.page(url))).toMatchFileSnapshot(`../expected/${expected}`);
});
