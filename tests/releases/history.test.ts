import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const GIT_SETTINGS = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgSign=false', 'tag.gpgSign=false'];
const git = (cwd, ...args) => execaSync('git', [...GIT_SETTINGS.flatMap((line) => ['-c', line]), ...args], { cwd });

function release(cwd, tag, code, manifest = '') {
  writeModule(cwd, 'Jar', code, manifest);
  git(cwd, 'init');
  git(cwd, 'add', 'Jar');
  git(cwd, 'commit', '--message', tag);
  git(cwd, 'tag', tag);
}

const BUILD = ['build', '--module', './Jar', '--release-tags', '*'];

test('a dot before the version is no part of it, and two tags of one version are a warning', async () => {
  const cwd = scratch();
  release(cwd, 'v.1.1.0', 'function Open-Jar {}');
  release(cwd, 'Jar.1.2.0', 'function Open-Jar {}\nfunction Close-Jar {}');
  git(cwd, 'tag', 'v1.2', 'HEAD~');
  const { stderr, page } = await built(BUILD, { cwd });
  expect(page('v/1.1.0/modules/jar/open-jar.md')).toContain('Open-Jar');
  expect(page('modules/jar/close-jar.md')).toContain('Added in 1.2.0');
  expect(stderr).toContain(
    'warning: The tags Jar.1.2.0 and v1.2 give the same version, 1.2.0, so only Jar.1.2.0 is used.',
  );
});

test('a cached source build notices that GitVersion.yml comes and goes', async () => {
  const cwd = writeFiles(scratch(), {
    '.git/HEAD': '',
    'src/Jar/Jar.psd1': "@{ RootModule = 'Jar.psm1'; ModuleVersion = '0.0.1' }",
    'src/Jar/Jar.psm1': 'function Open-Jar {}',
  });
  const snapshot = () => built(['snapshot', '--module', './src/Jar', '--read', 'source'], { cwd });
  await snapshot();
  await snapshot();
  expect((await snapshot()).stdout).toContain('1 module unchanged');
  writeFiles(cwd, { 'GitVersion.yml': '' });
  expect((await snapshot()).snapshot.modules[0].version).toBe('');
  rmSync(join(cwd, 'GitVersion.yml'));
  expect((await snapshot()).snapshot.modules[0].version).toBe('0.0.1');
});

test('a tag that was read from source for want of a required module is read again', async () => {
  const [cwd, env] = [scratch(), { PSModulePath: scratch() }];
  // Only an import shows Close-Jar, since the required module gives its name.
  const code = 'function Open-Jar {}\nSet-Item "function:$(Get-LidCommand)" { }';
  release(cwd, 'v0.9.0', code, "RequiredModules = 'Lid'");
  release(cwd, 'v1.0.0', `${code}\nfunction Test-Jar {}`, "RequiredModules = 'Lid'");
  const build = () => built([...BUILD, '--read', 'either'], { cwd, env });
  expect((await build()).commands.map(({ name }) => name)).toEqual(['Open-Jar', 'Test-Jar']);

  writeModule(env.PSModulePath, 'Lid', "function Get-LidCommand { 'Close-Jar' }");
  const { page } = await build();
  expect(page('modules/jar/close-jar.md')).not.toContain('Added in');
  expect(page('modules/jar/test-jar.md')).toContain('Added in 1.0.0');
  expect((await build()).stderr).not.toContain('Reading the tag');
});
