import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { workflowOf } from '../../generator/cli/init/workflow.ts';
import { packageFile } from '../../generator/system/package.ts';
import { atlas } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

const init = (cwd) => atlas(['init', '--from', 'github:owner/cmdlet-atlas'], { cwd });
const textIn = (cwd, file) => readFileSync(join(cwd, file), 'utf8');

async function repository() {
  const cwd = writeFiles(scratch(), { 'Settings.psd1': '@{ Severity = 1 }', 'content/post.md': 'Theirs.' });
  writeModule(join(cwd, 'src'), 'Shop', 'function Get-Thing { }', "Description = 'Sells.'");
  writeModule(join(cwd, 'tests'), 'Helper', '');
  await execa('git', ['init', '--initial-branch', 'trunk'], { cwd });
  await execa('git', ['remote', 'add', 'origin', 'https://name:token@github.com/owner/shop.git'], { cwd });
  return cwd;
}

test('finds the module, writes a config that builds and a workflow, and names the setting', async () => {
  const cwd = await repository();
  const { stdout, exitCode } = await init(join(cwd, 'src'));
  expect(exitCode).toBe(0);
  expect(stdout).toContain('set Source to "GitHub Actions"');
  expect(JSON.parse(textIn(cwd, 'cmdlet-atlas.config.json'))).toMatchObject({
    title: 'Shop',
    description: 'Sells.',
    module: ['./src/Shop/Shop.psd1'],
    repository: 'https://github.com/owner/shop',
  });
  expect(textIn(cwd, '.github/workflows/pages.yml')).toContain('branches: ["trunk"]');
  expect((await atlas(['build'], { cwd })).stdout).toContain('1 command in 1 module');
  expect(textIn(cwd, 'content/post.md')).toBe('Theirs.');
});

test('overwrites nothing', async () => {
  const cwd = writeFiles(await repository(), {
    'cmdlet-atlas.config.json': '{}',
    '.github/workflows/pages.yml': '# Mine',
  });
  const before = treeOf(cwd);
  expect((await init(cwd)).stdout).toMatch(/Kept cmdlet-atlas\.config\.json[\s\S]*Kept .*pages\.yml/);
  expect(treeOf(cwd)).toEqual(before);
});

test('says what to do when there is no module', async () => {
  expect(await init(scratch())).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--module') });
});

test('every workflow, ours or written by init, fits GitHub’s schema', () => {
  const folder = packageFile('.github/workflows');
  const workflows = [
    ...readdirSync(folder).map((file) => textIn(folder, file)),
    ...[true, false].map((installsRequiredModules) =>
      workflowOf({ branch: 'main', spec: 'a "b"', runner: ['ubuntu-latest'], platforms: [], installsRequiredModules }),
    ),
  ];
  expect(workflows.map((text) => validateWorkflow(text).errors)).toEqual([[], [], [], []]);
  expect(validateWorkflow(workflows[0].replace('runs-on', 'runs-in')).errors).not.toEqual([]);
});
