import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { fixture, scratch, writeFiles } from '../support/files.ts';

test('check covers the help and the examples of resources', async () => {
  const folder = join(scratch(), 'FenceDsc');
  cpSync(fixture('types', 'FenceDsc'), folder, { recursive: true });
  writeFiles(folder, {
    'Examples/Resources/FenceLine/1-Wrong.ps1': `Configuration Example { Node localhost {
      FenceLine 'Long'
      {
        Lenght = 3
        Wood = 'Pine'; DependsOn = '[File]Plan'
      }
      File Plan { Contents = @{ Other = 1 } } } }`,
    'DSCResources/DSC_FencePost/README.md': '',
  });
  const where = scratch();
  await built(['snapshot', '--module', folder], { cwd: where });
  const { stdout, exitCode } = await atlas(['check', '--json', '--min-coverage', '80'], { cwd: where });
  expect(JSON.parse(stdout).map(({ command, rule, parameter }) => [command, rule, parameter])).toEqual([
    ['FenceLine', 'example-unknown-parameter', 'Lenght'],
    ['FenceLine', 'example-invalid-value', 'Wood'],
    ['FencePost', 'missing-synopsis', undefined],
  ]);
  expect(exitCode).toBe(1);
});
