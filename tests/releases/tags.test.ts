import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

const repository = scratch();
const outside = scratch();
const git = (...args) =>
  execaSync(
    'git',
    [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgSign=false',
      '-c',
      'tag.gpgSign=false',
      ...args,
    ],
    { cwd: repository },
  );

/** The manifest always says 1.0.0, as where a build fills it in. */
function release(tag, folder, code) {
  for (const old of ['Jar', 'src']) rmSync(join(repository, old), { recursive: true, force: true });
  writeModule(join(repository, folder), 'Jar', code);
  git('add', '--all');
  git('commit', '--message', tag);
  git('tag', '--annotate', '--message', tag, tag);
}

const OPEN = 'function Open-Jar { param($Lid) }';
const CLOSE = 'function Close-Jar {}';
const build = () =>
  built(['build', '--content', join(outside, 'content'), '--out', join(outside, 'dist')], { cwd: repository });
const read = (url) => readFileSync(join(outside, 'dist', url), 'utf8');
let site = null;
let before = null;
beforeAll(async () => {
  git('init');
  const config = {
    module: './src/Jar',
    releaseTags: { pattern: 'v*', count: 3 },
    repository: 'https://github.com/owner/jar',
  };
  writeFiles(repository, { 'cmdlet-atlas.config.json': JSON.stringify(config) });
  release('v1.1.0', '', 'function Get-Ancient {}');
  release('v1.2.0', '', OPEN);
  release('v1.3.0', 'src', 'throw "Half done."');
  release('v1.10.0', 'src', `${OPEN}\n${CLOSE}`);
  release('v2.0.0', 'src', `${OPEN.replace('$Lid', '$Lid, $Force')}\n${CLOSE}`);
  git('tag', 'v2');
  before = treeOf(repository);
  site = await build();
});

test('tags become releases, and neither the work tree nor the index changes', () => {
  expect(treeOf(repository)).toEqual(before);
  expect(readdirSync(join(outside, 'dist/v')).sort()).toEqual(['1.10.0', '1.2.0']);
  expect(read('modules/jar/close-jar.md')).toContain('Added in 1.10.0');
  expect(read('modules/jar/open-jar.md')).toMatch(/-Force `Object` \(added in 2\.0\.0\)/);
});

test('an earlier release links to the source at its tag, where the module then was', () => {
  expect(read('v/1.2.0/modules/jar/open-jar.md')).toContain('https://github.com/owner/jar/blob/v1.2.0/Jar/Jar.psm1#L1');
});

test('a tag that cannot be read is a warning', () => {
  expect(site.stderr).toMatch(/warning: The tag v1\.3\.0 could not be read, and is left out: .*Half done\./);
});

test('work since the last tag is unreleased, and tags that were read are kept', async () => {
  writeFiles(repository, { 'src/Jar/Jar.psm1': `${OPEN}\nfunction Test-Jar {}` });
  const { stderr } = await build();
  expect(stderr.match(/Reading the tag \S+/g)).toEqual(['Reading the tag v2.0.0.', 'Reading the tag v1.3.0.']);
  expect(read('modules/jar/test-jar.md')).toContain('Added, unreleased');
  expect(existsSync(join(outside, 'dist/v/2.0.0/modules/jar/close-jar.html'))).toBe(true);
});
