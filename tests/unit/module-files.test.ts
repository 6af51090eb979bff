import { expect, test } from 'vitest';
import { firstConfig } from '../../generator/cli/init/first-config.ts';
import { moduleVersionOf, parseManifest } from '../../generator/read/files/manifest.ts';
import { RepositoryFiles } from '../../generator/read/repository/repository-files.ts';
import { scratch, writeFiles } from '../support/files.ts';

test.each([
  ["@{ ModuleVersion = '1.2.3' }", '1.2.3'],
  ['@{ModuleVersion=1.5;Author="a"}', '1.5'],
  ["@{ RequiredModules = @{ ModuleName = 'A'; ModuleVersion = '9.0' }; ModuleVersion = '1.0' }", '1.0'],
  ["@{ <# ModuleVersion = '9.0' #> ModuleVersion = '1.0' }", '1.0'],
])('the version in %s is %s', (text, version) => {
  expect(moduleVersionOf(parseManifest(text))).toBe(version);
});

test('init expects the functions of the public folder, when the manifest lists only a placeholder', () => {
  const root = writeFiles(scratch(), {
    'Shop.psd1': "@{ ModuleVersion = '1.0'; FunctionsToExport = '__Functions__' }",
    'Functions-Public/Get-Order.ps1': 'function Get-Order { }',
    'Helpers/Format-Row.ps1': 'function Format-Row { }',
  });
  const files = new RepositoryFiles({ root, name: 'Shop', isGit: false, branch: 'main' });
  expect(firstConfig(files, { module: [], script: [], helpPath: [] }).modules[0].commands).toEqual(['Get-Order']);
});
