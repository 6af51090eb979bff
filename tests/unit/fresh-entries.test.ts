import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readEntry } from '../../generator/content/content-folder.ts';
import { formatEntry } from '../../generator/content/entry-file.ts';
import { FreshEntries, loadEntry } from '../../generator/content/store/fresh-entries.ts';
import { commandEntrySchema } from '../../generator/core/model/entry.ts';
import { digest } from '../../generator/system/digest.ts';

const folder = mkdtempSync(join(tmpdir(), 'fresh-entries-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a command whose fields are in another order than the schema's, and hands it over. */
function handOver(text) {
  const parsed = commandEntrySchema.parse({ kind: 'function', name: 'Get-Cart', module: 'Shop', synopsis: text });
  const entry = { ...Object.fromEntries(Object.entries(parsed).reverse()), body: text, source: undefined };
  const bytes = Buffer.from(formatEntry(entry));
  writeFileSync(join(folder, 'entry.md'), bytes);
  const fresh = new FreshEntries();
  fresh.add(digest(bytes), entry);
  return { file: 'entry.md', digest: digest(bytes), packed: fresh.packed(digest(bytes)) };
}

test.each(['', 'Plain.', '\nA\n\n', '---\nA\n---', 'A\r\nB\r', 'Half \ud83d', '\ufeffA\0\u0085\u2028', ' 2020-01-01'])(
  'an entry with the text %j is handed over as its file would be read',
  (text) => {
    const loaded = loadEntry(folder, handOver(text));
    expect(JSON.stringify(loaded)).toBe(JSON.stringify(readEntry(folder, 'entry.md')));
  },
);

test('an entry that is handed over needs no file, and a file that has changed since is refused', () => {
  const location = handOver('First.');
  handOver('Second.');
  expect(loadEntry(folder, location).body).toBe('First.');
  expect(() => loadEntry(folder, { ...location, packed: undefined })).toThrow('changed while the site was rendered');
});
