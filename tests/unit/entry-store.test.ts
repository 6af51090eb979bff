import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { formatEntry } from '../../generator/content/entry-file.ts';
import { EntryStore } from '../../generator/content/store/entry-store.ts';
import { NameLookup } from '../../generator/content/store/name-lookup.ts';
import { commandEntrySchema } from '../../generator/core/model/entry.ts';

const command = (name, fields = {}) => commandEntrySchema.parse({ kind: 'function', name, module: 'Shop', ...fields });

/** A content folder with Get-Cart, whose alias is gca, and an empty cache. */
function setUp() {
  const root = mkdtempSync(join(tmpdir(), 'entry-store-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const folder = join(root, 'content');
  mkdirSync(join(folder, 'shop'), { recursive: true });
  writeFileSync(join(folder, 'shop/get-cart.md'), formatEntry(command('Get-Cart', { aliases: ['gca'] })));
  return { folder, cache: { folder: root, stamp: 'test', ignored: false } };
}

test('a command is found by its name and by its alias, in any letter case', () => {
  const lookup = new NameLookup(new EntryStore(setUp().folder), { modules: [] });
  expect(lookup.allNames()).toEqual(['Get-Cart', 'gca']);
  expect(lookup.aliasTargets('GCA')).toMatchObject([{ entry: { name: 'Get-Cart' }, exporter: 'Shop' }]);
});

test('only files that the cache does not know are parsed for their summaries', async () => {
  const { folder, cache } = setUp();
  await new EntryStore(folder).summaries(cache);
  writeFileSync(join(folder, 'shop/add-item.md'), formatEntry(command('Add-Item')));
  const parsed = [];
  const summariseFiles = async (files) => {
    parsed.push(...files);
    return files.map(() => ({ name: 'Parsed' }));
  };
  const summaries = await new EntryStore(folder).summaries(cache, { summariseFiles });
  expect(parsed).toEqual(['shop/add-item.md']);
  expect(summaries.map(({ name }) => name)).toEqual(['Parsed', 'Get-Cart']);
});

test('derived data is computed again only when an entry or another input changes', async () => {
  const { folder, cache } = setUp();
  const store = new EntryStore(folder);
  let runs = 0;
  const derive = (input) => store.derive(cache, 'runs', input, async () => ++runs);
  expect([await derive('a'), await derive('a'), await derive('b')]).toEqual([1, 1, 2]);
  writeFileSync(join(folder, 'shop/get-cart.md'), formatEntry(command('Get-Cart')));
  expect([await derive('b'), await derive('b')]).toEqual([3, 3]);
});
