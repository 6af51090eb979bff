import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { atlas, built, moduleFlags } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles } from '../support/files.ts';

// Of four shards, one gets none of these. Guides, types and pictures are in other places of a folder than commands.
const guides = writeFiles(scratch(), {
  'start.md':
    '# Start\n\nUse `Get-Animal`, then [this](Get-Invoice.html) and Get-Invoice. See [the topic](about_Prose.md).\n',
  'about_Prose.md': '# about_Prose\n\nProse.\n',
});
const MODULES = [
  ...moduleFlags(['good/Twin', 'good/Prose', 'bad/Throws', 'types/Zoo', 'help/Lore'].map((path) => fixture(path))),
  ...['--help-path', fixture('help/Lore/docs'), '--guides', guides],
];
const shards = scratch();
let whole = null;
beforeAll(async () => {
  const snapshots = [1, 2, 3, 4].map((number) =>
    built(['snapshot', ...MODULES, '--shard', `${number}/4`, '--content', join(shards, `${number}`)]),
  );
  [whole] = await Promise.all([built(['build', ...MODULES]), ...snapshots]);
});

test('four shards, merged, give the site of one snapshot', async () => {
  const merged = await built(['render', '--content', join(shards, '3'), '--merge', shards, '--strict']);
  expect(treeOf(merged.out)).toEqual(treeOf(whole.out));
});

test('a shard that is missing is a warning', async () => {
  const merge = [2, 3].flatMap((number) => ['--merge', join(shards, `${number}`)]);
  expect((await atlas(['find', '*', ...merge])).stderr).toContain('was not given its shards 1/4 and 4/4');
});

test('a shard that cannot be is refused', async () => {
  expect(await atlas(['snapshot', '--shard', '5/4'])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('K from 1 to N'),
  });
});
