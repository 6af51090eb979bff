import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { listFiles } from '../../generator/system/file-tree.ts';
import { packageFile } from '../../generator/system/package.ts';
import { filesNaming } from '../support/absolute-paths.ts';
import { PWSH } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles } from '../support/files.ts';

// Without the checkout's own Node and npm's variables, so that everything starts on the machine's Node.
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(path|node|npm_(?!config_(registry|cache)).*)$/i.test(name),
);
const env = { ...Object.fromEntries(inherited), PATH: [dirname(PWSH), ...folders].join(delimiter) };
const run = (cwd, program, ...args) => execa(program, args, { cwd, env, extendEnv: false, stdin: 'ignore' });
const install = (cwd, ...args) => run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);

function emptyProject(name) {
  const folder = join(scratch(), name);
  mkdirSync(folder);
  return writeFiles(folder, { 'package.json': '{ "name": "project", "private": true }' });
}

function expectSite(folder) {
  expect(readFileSync(join(folder, 'dist/modules/prose/get-invoice.html'), 'utf8')).toContain('Finds invoices');
  expect(existsSync(join(folder, 'dist/search/pagefind.js'))).toBe(true);
}

let tarball = null;
beforeAll(async () => {
  const folder = scratch();
  await run(packageFile(), 'npm', 'pack', '--pack-destination', folder);
  tarball = join(folder, listFiles(folder)[0]);
});

test('the tarball builds a site in a folder with a space and an accent, and has a typed API', async () => {
  const project = emptyProject('mon café');
  await install(project, tarball);
  const installed = join(project, 'node_modules/cmdlet-atlas');
  expect(
    listFiles(installed).filter((file) => /^tests\/|(?<!\.d)\.ts$/.test(file) && !file.startsWith('node_modules')),
  ).toEqual([]);
  expect(filesNaming(packageFile(), installed, listFiles(installed))).toEqual([]);
  const modules = join(project, 'node_modules');
  const bytes = listFiles(modules).reduce((sum, file) => sum + lstatSync(join(modules, file)).size, 0);
  expect(bytes).toBeLessThan(50e6);

  const before = treeOf(installed);
  await run(project, 'npm', 'exec', '--no', '--', 'cmdlet-atlas', 'build', '--module', fixture('good/Prose'));
  expectSite(project);
  const { stdout: manifest } = await run(project, 'npm', 'exec', '--no', '--', 'cmdlet-atlas', 'module-path');
  writeFiles(project, {
    'use.ps1': `Import-Module $args[0]
      (Find-AtlasCommand look for invoices -Content content -First 1).Command
      $line = 'Get-AtlasParameter Get-Invoice -Content content -Name ye'
      (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText`,
  });
  const { stdout: used } = await run(project, PWSH, '-NoProfile', '-File', 'use.ps1', manifest);
  expect(used.split(/\r?\n/)).toEqual([expect.stringMatching(/^(Find|Get)-Invoice$/), 'Year']);
  // So it also works where it is read-only.
  expect(treeOf(installed)).toEqual(before);

  writeFiles(project, {
    'use.mts': `import { readContent, render, snapshot } from 'cmdlet-atlas';
      await snapshot({ module: [${JSON.stringify(fixture('good/External'))}], content: 'entries' });
      await render({ content: 'entries', out: 'site' });
      const name: string | undefined = readContent('entries').modules[0]?.commands[0]?.entry.name;
      // @ts-expect-error: the options are typed
      const wrong = () => render({ out: 1 });
      console.log(name);`,
  });
  const checks = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'use.mts'];
  await run(project, process.execPath, packageFile('node_modules/typescript/bin/tsc'), ...checks);
  expect((await run(project, process.execPath, 'use.mts')).stdout).toBe('Get-Lamp');
  expect(existsSync(join(project, 'site/modules/external/get-lamp.html'))).toBe(true);
}, 900_000);

test('the git URL builds a site, installed in a project or globally', async () => {
  // A repository of the files as they are now, committed or not.
  const repository = scratch();
  const { stdout } = await run(packageFile(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((one) => one && existsSync(packageFile(one)))) {
    cpSync(packageFile(file), join(repository, file));
  }
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '--all');
  await run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '--message',
    'All',
  );

  const url = `git+${pathToFileURL(repository).href}`;
  const project = emptyProject('plain');
  await install(project, url);
  await run(project, 'npm', 'exec', '--no', '--', 'cmdlet-atlas', 'build', '--module', fixture('good/Prose'));
  expectSite(project);

  const [prefix, elsewhere] = [scratch(), scratch()];
  await install(elsewhere, '--global', '--install-links', '--prefix', prefix, url);
  const program = join(prefix, process.platform === 'win32' ? '' : 'bin', 'cmdlet-atlas');
  await run(elsewhere, program, 'build', '--module', fixture('good/Prose'));
  expectSite(elsewhere);
}, 900_000);
