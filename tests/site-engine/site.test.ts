import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { combineSettings } from '../../generator/cli/config/config-file.ts';
import { withSiteInputs } from '../../generator/cli/releases/render-releases.ts';
import { listFiles } from '../../generator/system/file-tree.ts';
import { RenderPool } from '../../generator/write/site/render-pool.ts';
import { Site } from '../../generator/write/site/site.ts';
import { atlas } from '../support/atlas.ts';
import { scratch } from '../support/files.ts';
import { FORMAT_1, FORMAT_2 } from '../support/released.ts';

test('a site makes each file on request as render writes it, with search and an earlier release', async () => {
  const out = scratch();
  const release = `0.0.1=${FORMAT_1}`;
  expect((await atlas(['render', '--content', FORMAT_2, '--release', release, '--out', out])).exitCode).toBe(0);

  const site = new Site(new RenderPool(1));
  onTestFinished(() => site.pool.close());
  const settings = combineSettings({ content: FORMAT_2, release: [release] }, undefined);
  const silent = { warn() {}, notice() {}, detail() {}, progress() {} };
  await withSiteInputs(settings, scratch(), silent, (inputs) => site.update(inputs));

  const written = listFiles(out);
  expect(written).toEqual(expect.arrayContaining(['search/index.js', 'v/0.0.1/search/index.js']));
  for (const url of written) {
    expect(Buffer.from((await site.file(url)) ?? '').toString(), url).toBe(readFileSync(join(out, url), 'utf8'));
  }
  expect((await site.urls()).sort()).toEqual(written.filter((url) => url.endsWith('.html')));
  for (const url of ['modules/none/index.html', '404.md', 'v/0.0.1/llms.txt', 'search/none.js']) {
    expect(await site.file(url), url).toBeUndefined();
  }
});
