import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { built, moduleFlags } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

const define = (...names) => names.map((name) => `function ${name} { param($Id) }`).join('\r\n');
const manifest = (keys = '') => `@{\r\nModuleVersion = '1.0'\r\nRootModule = 'M.psm1'\r\n${keys}\r\n}`;
const FOLDERS = { 'Public/Get-A.ps1': define('Get-A'), 'Private/Get-Secret.ps1': define('Get-Secret') };
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

/** Each has the files of a module named M, and the commands that its author means. */
const LAYOUTS = {
  'a loop over folders, with exports by file name': [
    {
      ...FOLDERS,
      'M.psm1': `
    $public = @(Get-ChildItem -Path $PSScriptRoot\\Public\\*.ps1 -ErrorAction SilentlyContinue)
    $private = @(gci (Join-Path $PSScriptRoot 'Private') -Filter *.ps1 -Recurse)
    foreach ($file in @($public + $private)) { try { . $file.FullName } catch { throw } }
    Export-ModuleMember -Function $public.BaseName`,
    },
    'Get-A',
  ],
  'exports that are worked out at import, and a manifest with names and a pattern': [
    {
      'Functions/Get-A.ps1': define('Get-A'),
      'M.psd1': manifest("FunctionsToExport = 'Get-A', 'Get-B', '*'"),
      'M.psm1': `. $PSScriptRoot/Functions/Get-A.ps1\n${define('Get-B', 'Get-Secret')}\nExport-ModuleMember (Get-Wanted)`,
    },
    'Get-A Get-B',
  ],
  'no Export-ModuleMember, so that all is exported': [
    {
      ...FOLDERS,
      'Stray.ps1': define('Get-Stray'),
      'M.psm1': `
    'Private', 'Public' | % { dir "$PSScriptRoot/$_" | % { . $_.FullName } }`,
    },
    'Get-A Get-Secret',
  ],
  'a filter and a pattern of exports': [
    {
      'lib/a.ps1': define('Get-A', 'helper'),
      'lib/a.Tests.ps1': define('Get-Mock'),
      'M.psm1': `
    $root = Split-Path -Parent $MyInvocation.MyCommand.Path
    Get-ChildItem ($root + '\\lib') -Recurse -Include *.ps1 | Where-Object { $_.Name -notmatch '\\.Tests\\.' } | ForEach-Object { . $_ }
    Export-ModuleMember *-*`,
    },
    'Get-A',
  ],
  'a loading function and .NET methods': [
    {
      'x/one.ps1': define('Get-A'),
      'y/two.ps1': define('Get-B'),
      'M.psm1': `
    function Import-Part([string]$Path) { . ([scriptblock]::Create([IO.File]::ReadAllText($Path))) }
    foreach ($path in [IO.Directory]::GetFiles([IO.Path]::Combine($PSScriptRoot, 'x'), '*.ps1')) { . Import-Part -Path $path }
    Get-Content "$PSScriptRoot/y/two.ps1" -Raw | Invoke-Expression
    $exports = @{ Function = 'Get-A', 'Get-B' }
    Export-ModuleMember @exports`,
    },
    'Get-A Get-B',
  ],
  'exports that only running would tell': [
    {
      ...FOLDERS,
      'M.psm1': `
    . $PSScriptRoot/Private/Get-Secret.ps1
    $before = Get-ChildItem function:
    . $PSScriptRoot/Public/Get-A.ps1
    Export-ModuleMember (Get-ChildItem function: | ? { $before -notcontains $_ }).Name`,
    },
    'Get-A',
  ],
  'files that only running would tell': [{ ...FOLDERS, 'M.psm1': 'foreach ($file in Find-Part) { . $file }' }, 'Get-A'],
  'each platform its own': [
    {
      'win/a.ps1': define('Get-Win'),
      'M.psm1': `
    ${define('Get-All')}
    if ($IsMacOS) { ${define('Get-Mac')} }
    if ($false) { ${define('Get-Never')} }
    & { ${define('Get-Local')} }
    if (-not ($IsWindows -or $PSVersionTable.PSVersion.Major -le 5)) { return }
    . $PSScriptRoot\\WIN\\A.ps1`,
    },
    'Get-All Get-Mac Get-Win',
  ],
  'nested modules and a prefix': [
    {
      'M.psd1': `@{ ModuleVersion = '1.0'; NestedModules = 'parts\\One.psm1', 'two.ps1'; DefaultCommandPrefix = 'Px' }`,
      'parts/One.psm1': `${define('Get-A', 'Get-Secret')}; Export-ModuleMember Get-A`,
      'two.ps1': define('Get-B'),
    },
    'Get-PxA Get-PxB',
  ],
  'Sampler, with a helper module': [
    {
      ...FOLDERS,
      'M.psd1': manifest('FunctionsToExport = @()').replace("'1.0'", "'0.0.1'"),
      '../build.yaml': '',
      '../GitVersion.yml': '',
      'Public/Deep/Get-B.ps1': define('Get-B', 'Get-Helper'),
      'Modules/Common/Common.psd1': '@{}',
      'Modules/Common/Public/Get-Common.ps1': define('Get-Common'),
    },
    'Get-A Get-B',
  ],
  'ModuleBuilder, with its own filter and an old list': [
    {
      ...FOLDERS,
      'M.psd1': manifest("FunctionsToExport = 'Get-B', 'Get-Gone'"),
      'build.psd1': "@{ PublicFilter = 'Verbs\\*.ps1' }",
      'Verbs/Get-B.ps1': define('Get-B'),
      'Verbs/Get-C.ps1': define('Get-C'),
    },
    'Get-B Get-C',
  ],
  'tokens with and without quotes': [
    {
      'M.psd1':
        "@{\nModuleVersion = #{version}#\nGuid = <%=$PLASTER_GUID%>\nFunctionsToExport = '<FunctionsToExport>'\n}",
      'functions/PUBLIC/Get-A.ps1': define('Get-A'),
      'functions/PRIVATE/Get-Secret.ps1': define('Get-Secret'),
    },
    'Get-A',
  ],
  'names in the manifest, and code anywhere': [
    {
      'M.psd1': manifest("FunctionsToExport = 'It', 'Get-A'"),
      'Main.ps1': define('It', 'Get-Secret'),
      'more/a.ps1': define('Get-A'),
      'tests/Stubs.ps1': 'function Get-A { param($Wrong) }',
    },
    'Get-A It',
  ],
  'functions beside internal ones': [
    {
      'functions/Get-A.ps1': define('Get-A'),
      'internal/functions/Get-Secret.ps1': define('Get-Secret'),
      'examples/Public/Get-Demo.ps1': define('Get-Demo'),
      'output/M/M.psm1': define('Get-Old'),
    },
    'Get-A',
  ],
  'loose files and a build script': [
    { 'Get-A.ps1': define('Get-A'), 'build.ps1': `${define('Invoke-Step')}\nInvoke-Step` },
    'Get-A',
  ],
  'code in the folder beside the manifest': [{ '../src/Public/Get-A.ps1': define('Get-A') }, 'Get-A'],
  'other encodings, and other ways to define': [
    {
      'M.psd1': utf16(manifest()),
      'a.ps1': Buffer.from(define('Get-Größe'), 'latin1'),
      'M.psm1': utf16(
        `. "$PSScriptRoot/a.ps1"; \${function:Get-B} = { param($Id) }\nConfiguration Site\n{ param($Id) Import-DscResource -ModuleName None }`,
      ),
    },
    'Get-B Get-Größe Site',
  ],
  'a manifest of tags alone': [{ ...FOLDERS, 'M.psd1': "@{ PrivateData = @{ PSData = @{ Tags = 'a' } } }" }, 'Get-A'],
  'no aliases in the manifest, and a file that only running would tell': [
    {
      'M.psd1': manifest("FunctionsToExport = 'Get-A'; AliasesToExport = @()"),
      'M.psm1': "function Get-A { [Alias('ga')] param($Id) }; . (Find-Settings)",
    },
    'Get-A',
  ],
  'a loader without end': [
    { ...FOLDERS, 'M.psm1': `. $PSCommandPath; $a = 'x', 'y'; ${'$a += $a; '.repeat(60)} $b = { & $b }; & $b` },
    'Get-A',
  ],
};

describe('--read source finds the public functions', () => {
  const names = Object.keys(LAYOUTS).map((_, at) => `Layout${at}`);
  let result = null;
  beforeAll(async () => {
    const root = scratch();
    const manifests = Object.values(LAYOUTS).map(([files], at) => {
      const { 'M.psd1': text = manifest(), ...rest } = files;
      const folder = writeFiles(join(root, names[at], 'module'), {
        ...rest,
        [`${names[at]}.psd1`]: text,
        '../.git/HEAD': '',
      });
      return join(folder, `${names[at]}.psd1`);
    });
    result = await built(['snapshot', '--read', 'source', ...moduleFlags(manifests)]);
  });

  test.each(Object.keys(LAYOUTS).map((title, at) => [title, names[at]]))('with %s', (title, module) => {
    const commands = result.commands.filter((command) => command.module === module);
    expect(
      commands
        .map(({ name }) => name)
        .sort()
        .join(' '),
    ).toBe(LAYOUTS[title][1]);
    for (const { parameters } of commands) expect(parameters.map(({ name }) => name)).toEqual(['Id']);
  });

  const moduleWith = (start) => names[Object.keys(LAYOUTS).findIndex((title) => title.startsWith(start))];

  test('and takes no stand-in for the version that GitVersion gives', () => {
    const versionOf = (start) => result.snapshot.modules.find(({ name }) => name === moduleWith(start)).version;
    expect([versionOf('Sampler'), versionOf('ModuleBuilder')]).toEqual(['', '1.0']);
  });

  test('and no alias that the manifest holds back', () =>
    expect(result.command('Get-A', moduleWith('no aliases')).aliases).toEqual([]));

  test('and none of these is worth a warning', () => expect(result.stderr).not.toContain('warning'));
});
