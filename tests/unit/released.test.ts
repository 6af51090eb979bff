import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import matter from 'gray-matter';
import { expect, test } from 'vitest';
import { readContent } from '../../generator/index.ts';
import { atlas } from '../support/atlas.ts';
import { fixture } from '../support/files.ts';
import { elementsOf } from '../support/html.ts';
import { FORMAT_1, releasedSite } from '../support/released.ts';

test('a content folder of format 1 opens whole', () => {
  const { snapshot, modules } = readContent(FORMAT_1);
  const written = JSON.parse(readFileSync(join(FORMAT_1, 'snapshot.json'), 'utf8'));
  expect(snapshot).toMatchObject(written);
  const read = new Map(
    modules
      .flatMap(({ entry, commands, topics }) => [entry, ...[...commands, ...topics].map((page) => page.entry)])
      .map((entry) => [`${entry.module} ${entry.name}`, entry]),
  );
  const files = written.modules.flatMap((module) => module.files ?? []);
  expect(read.size).toBe(files.length);
  for (const file of files) {
    const { data, content } = matter(readFileSync(join(FORMAT_1, file), 'utf8'));
    expect(read.get(`${data.module} ${data.name}`)).toMatchObject({ ...data, body: content.replace(/\n$/, '') });
  }
});

test('its site has every address and anchor that it had when format 1 was released', async () => {
  const site = await releasedSite();
  const lines = readFileSync(fixture('released/format-1-addresses.txt'), 'utf8').trim().split('\n');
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
])('%s is told as expected in its twin, in the terminal and as JSON', async (name, module) => {
  const file = name.toLowerCase();
  const show = async (...flags) => (await atlas(['show', name, '--content', FORMAT_1, ...flags])).stdout;
  const [site, table, values, json] = await Promise.all([releasedSite(), show(), show('--values'), show('--json')]);
  await expect(site.page(`modules/${module}/${file}.md`)).toMatchFileSnapshot(`../expected/${file}.twin.md`);
  await expect(`${table}\n\n${values}\n`).toMatchFileSnapshot(`../expected/${file}.terminal.txt`);
  await expect(`${json}\n`).toMatchFileSnapshot(`../expected/${file}.json`);
});
