import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

test('init says that a module is outside the repository, also behind a link', async () => {
  const cwd = writeFiles(scratch(), { '.git/HEAD': '' });
  const outside = writeModule(scratch(), 'Shop', 'function Get-Order { }');
  symlinkSync(outside, join(cwd, 'Shop'), 'junction');
  for (const module of [outside, join(outside, 'Shop.psd1'), './Shop']) {
    const result = await atlas(['init', '--from', 'github:owner/cmdlet-atlas', '--module', module], { cwd });
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('is outside') });
  }
});
