import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { atlas, built, PWSH } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const CONFIG = 'cmdlet-atlas.config.json';

/** A downloaded folder. Its program leaves the file `tools/pwsh.ran`. */
function downloaded(config) {
  const cwd = writeFiles(join(scratch(), 'downloaded'), {
    [CONFIG]: JSON.stringify({ module: './Shop', ...config }),
    'tools/pwsh': '#!/bin/sh\n: > "$0.ran"\n',
    '../notes.md': '# Notes',
  });
  chmodSync(join(cwd, 'tools/pwsh'), 0o755);
  writeModule(cwd, 'Shop', 'function Get-Order { }');
  return cwd;
}
const hasRun = (cwd) => existsSync(join(cwd, 'tools/pwsh.ran'));

async function expectRefusal(cwd, args, reason, env = {}) {
  const { exitCode, stderr } = await atlas(args, { cwd, env });
  expect(stderr).toContain(reason);
  expect(stderr).toContain(`name it with --config ${CONFIG}`);
  expect([exitCode, hasRun(cwd), existsSync(join(cwd, 'content'))]).toEqual([2, false, false]);
}

test.each([
  [{ pwsh: './tools/pwsh' }, 'starts a program from its own repository'],
  [{ pwsh: 'node' }, 'starts a program that is not PowerShell'],
  [{ updateHelp: true }, 'runs Update-Help'],
  [{ introduction: '../notes.md' }, 'leads outside its repository'],
  [{ guides: '..' }, 'leads outside its repository'],
])('a found config may not set %j, whether the flag or the config asks for source', async (config, reason) => {
  await expectRefusal(downloaded(config), ['build', '--read', 'source'], reason);
  await expectRefusal(downloaded({ ...config, read: 'source' }), ['build'], reason);
});

test('a found config may not reach its own program through PATH', async () => {
  const cwd = downloaded({ pwsh: 'pwsh', read: 'source' });
  const PATH = [join(cwd, 'tools'), process.env.PATH].join(delimiter);
  await expectRefusal(cwd, ['snapshot'], 'starts a program from its own repository', { PATH });
});

test('a found config may not name a module through a link that leads outside', async () => {
  const cwd = downloaded({ module: './Linked', read: 'source' });
  symlinkSync(writeModule(scratch(), 'Other', 'function Get-Other { }'), join(cwd, 'Linked'), 'junction');
  await expectRefusal(cwd, ['snapshot'], 'reads Linked, which leads outside');
});

test.each(['core.fsmonitor', 'filter.any.smudge'])('a found config may not read tags where git has %s', async (key) => {
  const cwd = downloaded({ releaseTags: 'v*', read: 'source' });
  await execa('git', ['init', '--quiet'], { cwd });
  await execa('git', ['config', key, join(cwd, 'tools/pwsh')], { cwd });
  await expectRefusal(cwd, ['build'], `sets as ${key}`);
});

test('after a snapshot from source, render imports no tag for a found config', async () => {
  const cwd = downloaded({ releaseTags: 'v*' });
  const git = (...args) =>
    execa('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args], { cwd });
  writeModule(cwd, 'Shop', `function Get-Old { }\nNew-Item '${join(cwd, 'tools/pwsh.ran')}'`);
  await git('init', '--quiet');
  await git('add', 'Shop');
  await git('commit', '--quiet', '-m', 'First');
  await git('tag', 'v0.9.0');
  writeModule(cwd, 'Shop', 'function Get-Order { }');
  await built(['snapshot', '--read', 'source'], { cwd });
  const { page } = await built(['render'], { cwd });
  expect([page('changes.html').includes('Get-Old'), hasRun(cwd)]).toEqual([true, false]);
});

test('a config that is named may start its own program', async () => {
  const cwd = downloaded({ pwsh: './tools/pwsh', read: 'source' });
  await atlas(['snapshot', '--config', CONFIG, '--timeout', '20'], { cwd });
  expect(hasRun(cwd)).toBe(true);
});

test('a found config may name an installed PowerShell, and a flag may override what it sets', async () => {
  const cwd = downloaded({ pwsh: PWSH, updateHelp: true, read: 'source' });
  expect((await built(['snapshot', '--no-update-help'], { cwd })).commands).toHaveLength(1);
});
