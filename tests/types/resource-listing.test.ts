import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { fixture, scratch } from '../support/files.ts';

test("a module's page lists DSC resources as resources", async () => {
  const cwd = scratch();
  await built(['build', '--module', fixture('types', 'FenceDsc')], { cwd });
  const page = readFileSync(join(cwd, 'dist/modules/fencedsc/index.html'), 'utf8');
  expect(page).toMatch(/2 DSC resources[\s\S]*<h2 id="resources">[\s\S]*FenceLine[\s\S]*FencePost/);
});
