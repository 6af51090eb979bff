import { cpSync, existsSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { FORMAT_2 } from '../support/released.ts';

function copy() {
  const cwd = scratch();
  cpSync(FORMAT_2, join(cwd, 'content'), { recursive: true });
  return cwd;
}

test('a missing picture is a warning where pages are made, and no obstacle to a comparison', async () => {
  const cwd = copy();
  expect(await atlas(['render', '--strict'], { cwd })).toMatchObject({ exitCode: 0 });
  const [picture] = readdirSync(join(cwd, 'content/pictures'));
  rmSync(join(cwd, 'content/pictures', picture));
  const stderr = expect.stringContaining(`${picture} is listed in snapshot.json, but missing.`);
  for (const flags of [[], ['--content', FORMAT_2, '--release', '0.1=content']])
    expect(await atlas(['render', '--strict', ...flags], { cwd })).toMatchObject({ exitCode: 1, stderr });
  expect(await atlas(['diff', FORMAT_2, 'content'], { cwd })).toMatchObject({ exitCode: 0 });
});

test.each([
  ['pictures', ['render']],
  ['guides', ['render', '--content', FORMAT_2, '--since', 'content']],
  ['guides', ['render', '--content', FORMAT_2, '--merge', 'content']],
  ['modules', ['export', '--format', 'maml', '--out', 'help']],
])('a link in the place of %s is named by %j', async (name, args) => {
  const cwd = writeFiles(copy(), { '.git/HEAD': '' });
  renameSync(join(cwd, 'content', name), join(cwd, name));
  symlinkSync(join(cwd, name), join(cwd, 'content', name), 'junction');
  const stderr = expect.stringContaining(`${join('content', name)} is a link to a folder`);
  expect(await atlas(args, { cwd })).toMatchObject({ exitCode: 2, stderr });
});

test('a redirect is left out where one name would be both a file and a folder', async () => {
  const names = ['404.html', 'index.html', 'llms.txt', 'favicon.svg', 'common-parameters.js', 'node.js'];
  const cwd = writeFiles(scratch(), Object.fromEntries(names.map((name) => [`docs/${name}.md`, `# ${name}\n\nText.`])));
  writeModule(cwd, 'Shop', 'function Get-Order { }');
  const redirects = [
    '{guide}/',
    'old.html/a -> Get-Order',
    'old.html -> Get-Order',
    'modules/shop/get-order.md/{command}',
  ];
  const flags = redirects.flatMap((redirect) => ['--redirects', redirect]);
  const { out, page } = await built(['build', '--module', './Shop', '--guides', 'docs', ...flags], { cwd });
  expect(page('404.html')).not.toContain('has moved');
  expect(page('node.js/index.html')).toContain('has moved');
  expect(existsSync(join(out, 'old.html/a/index.html'))).toBe(true);
});
