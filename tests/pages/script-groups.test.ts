import { expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

test('two scripts of one name each stand in their own group only', async () => {
  const folder = writeFiles(scratch(), {
    'North/Install.ps1': '# Fits the north.\n1',
    'North/Sweep.ps1': '# Sweeps.\n1',
    'South/Install.ps1': '# Fits the south.\n1',
    'Install.ps1': '# Fits the rest.\n1',
  });
  const site = await built(['build', '--script', folder]);
  expect(site.page('modules/scripts/index.md').match(/(?<=^#+ )(North|South|Other)|Fits the \w+/gm)).toEqual([
    ...['North', 'Fits the north'],
    ...['South', 'Fits the south'],
    ...['Other', 'Fits the rest'],
  ]);
}, 600_000);
