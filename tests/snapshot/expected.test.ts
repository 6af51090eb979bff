import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixtureSite } from '../support/atlas.ts';

// `npm run expected` writes these files again.
test.each([
  ['shapes', 'move-parcel'],
  ['shapes', 'test-rule'],
  ['prose', 'get-invoice'],
])('the entry %s/%s is as expected', async (module, file) => {
  const entry = readFileSync(join((await fixtureSite()).content, 'modules', module, `${file}.md`), 'utf8');
  await expect(entry).toMatchFileSnapshot(`../expected/${file}.entry.md`);
});
