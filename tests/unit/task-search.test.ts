import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { entrySchema } from '../../generator/core/model/entry.ts';
import { IndexBuilder, pageFactsOf } from '../../generator/core/query/index-builder.ts';
import { createSearch } from '../../generator/core/query/ranking.ts';
import { unpackIndex } from '../../generator/core/query/search-index.ts';
import { packPostings, visitPostings } from '../../generator/core/query/task-index.ts';
import { buildTaskIndex } from '../../generator/core/query/task-indexer.ts';
import { taskTextOf } from '../../generator/core/query/task-text.ts';

const command = (name, facts = {}) => ({ kind: 'function', name, module: 'Farm', ...facts });
const remark = (text) => ({
  parts: [
    { kind: 'code', text: 'Start-Tractor' },
    { kind: 'prose', text },
  ],
});
const pages = [
  ...['Get-Barn', 'New-Barn', 'Remove-BarnDoor', 'Remove-Barn', 'Disable-Barn', 'Get-GoatAlias'].map((name) =>
    command(name),
  ),
  ...['ConvertTo-Hay', 'ConvertFrom-Hay', 'Get-Catalog', 'Get-Content'].map((name) => command(name)),
  command('Stop-Tractor', { aliases: ['delete'] }),
  command('Start-Tractor', { examples: [remark('Warms the engine.'), remark('Ploughs a muddy field.')] }),
  command('Test-Goat', {
    synopsis: 'Prüft die Größe. 山羊を確認します',
    parameters: [{ name: 'Breed', type: 'string', values: ['Angora'] }],
  }),
  { kind: 'topic', name: 'about_Barn', module: 'Farm', synopsis: 'How to create and delete a barn.' },
  { kind: 'guide', name: 'Winter feeding', path: 'winter.md', body: 'Silage keeps until spring.' },
].map((data) => {
  const entry = entrySchema.parse(data);
  const url = entry.kind === 'guide' ? 'guides/winter.html' : `modules/farm/${entry.name.toLowerCase()}.html`;
  return { ...pageFactsOf(entry), url, module: 'Farm', synopsis: '', task: taskTextOf(entry) };
});
const builder = new IndexBuilder();
builder.addModule('Farm', pages, []);
const search = createSearch(unpackIndex(builder.build()), buildTaskIndex(pages, { 'new-b*': ['raise the roof'] }));
const best = (query) => search(query, 1).hits[0];

test.each([
  ['delete a barn', 'Remove-Barn'],
  ['How do I get rid of barn doors?', 'Remove-BarnDoor'],
  ['turn off the barn', 'Disable-Barn'],
  ['list barns', 'Get-Barn'],
  ['goat aliases', 'Get-GoatAlias'],
  ['parse hay', 'ConvertFrom-Hay'],
  ['grass to hay', 'ConvertTo-Hay'],
  ['erase a barndoor', 'Remove-BarnDoor'],
  ['kill the trac', 'Stop-Tractor'],
  ['launch the tarctor', 'Start-Tractor'],
  ['cat', 'Get-Content'],
  ['angora', 'Test-Goat'],
  ['pruft', 'Test-Goat'],
  ['山羊', 'Test-Goat'],
  ['raising a roof', 'New-Barn'],
  ['delete', 'Stop-Tractor'],
  ['about_barn', 'about_Barn'],
  ['Remove-Door', 'Remove-BarnDoor'],
  ['remove-doors', 'Remove-BarnDoor'],
  ['Erase-Barn', 'Remove-Barn'],
])('%s finds %s first', (query, name) => {
  expect(best(query).title).toBe(name);
});

test('a page outside the modules keeps its address', () => {
  expect(best('silage')).toMatchObject({ kind: 'guide', url: 'guides/winter.html' });
});

test('an example is shown only when it is what matched', () => {
  expect(best('plough a field').example).toEqual({ number: 2, title: 'Ploughs a muddy field.' });
  expect(best('launch a tractor').example).toBeUndefined();
});

test('any text is a query, and gives no page twice', async () => {
  const pieces = [...'*?"\\[(-# ', 'barn', 'a', 'to', '__proto__', 'constructor', '\ud800', 'é', 'x'.repeat(300)];
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), (query) => {
      const { hits, total } = search(query, 100);
      expect(new Set(hits.map(({ url }) => url)).size).toBe(total);
    }),
  );
});

test('postings come back as they were packed', async () => {
  const posting = fc.tuple(fc.nat(3_000_000), fc.integer({ min: 1, max: 255 }));
  await fc.assert(
    fc.property(fc.uniqueArray(posting, { selector: ([page]) => page }), (postings) => {
      const read = [];
      visitPostings(packPostings(postings.sort((a, b) => a[0] - b[0])), (...posting) => read.push(posting));
      expect(read).toEqual(postings);
    }),
  );
});
