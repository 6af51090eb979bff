import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.ts';

const LOADER = new URL('../../generator/cli/lookup/cached-bundle.ts', import.meta.url).href;

test('cached code serves neither a changed bundle of the same length, nor when it is damaged', async () => {
  const [file, cache] = [join(scratch(), 'show.cjs'), scratch()];
  const script = `import { requireWithCache } from '${LOADER}';
    console.log(requireWithCache(...process.argv.slice(1)).word());`;
  const run = async (folder = cache) =>
    (await execa(process.execPath, ['--input-type=module', '--eval', script, file, folder])).stdout;

  writeFileSync(file, "module.exports = { word: () => 'one' };");
  expect([await run(), await run()]).toEqual(['one', 'one']);
  expect(readdirSync(cache)).toEqual(['cmdlet-atlas-show.cjs.code']);
  writeFileSync(file, "module.exports = { word: () => 'two' };");
  expect(await run()).toBe('two');
  writeFileSync(join(cache, 'cmdlet-atlas-show.cjs.code'), 'damaged');
  expect(await run()).toBe('two');
  expect(await run(join(cache, 'missing'))).toBe('two');
});
