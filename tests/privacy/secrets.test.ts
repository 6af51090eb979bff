import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { maml } from '../support/maml.ts';
import { filesIn, leaksIn, printedBy } from './outputs.ts';

// Every made-up secret has this in it.
const MARK = /S3cret/i;
// Put together at import, so that neither the module's files nor this file spell out a token.
const TOKEN = "$('ghp' + '_S3c' + 'ret' + 'a1' * 15)";
const ADDRESS = "https://svc:$('UrlS3c' + 'ret9')@feed.example/v3";

const SHOP = `
class Safe {
    # Unless you set it, it is CommentS3cret9.
    [string]$Password = 'CommentS3cret9'
}
class Feeds : System.Management.Automation.IValidateSetValuesGenerator {
    [string[]] GetValidValues() { return @("${ADDRESS}", "Server=db;Password=$('ListS3c' + 'ret9')") }
}
function Connect-Shop {
    <#
    .SYNOPSIS
    Connects with Default_S3cret9.
    .EXAMPLE
    Connect-Shop -Password Default_S3cret9
    .NOTES
    A safe has CommentS3cret9.
    .LINK
    https://shop.example/?p=Default_S3cret9
    #>
    [OutputType([Safe])]
    param(
        [Parameter(HelpMessage = 'Try Default_S3cret9')] [ValidateScript({ $_ -ne 'Default_S3cret9' })]
        $Password = 'Default_S3cret9',
        [ValidateSet([Feeds])] $Feed
    )
}
function Get-Order {
    <#
    .DESCRIPTION
    First run Connect-Shop, with Default_S3cret9.
    #>
    param()
}
function Get-Bill { param() }
function Get-Refund { param() }
Invoke-Expression "function Get-Made { param([Parameter(HelpMessage = 'Use ${TOKEN}')] \`$A = '$env:SHOP_API_KEY') }"
Set-Alias feed "${ADDRESS}"
Write-Host "Using ${ADDRESS} and Default_S3cret9"
Write-Warning "The key is $env:SHOP_API_KEY"
`;

const FAILING = {
  Throws: `function Get-Feed { param() }\nthrow "Cannot reach ${ADDRESS}"`,
  Denied: `$script:ApiKey = 'ScriptS3cret9'\nfunction Get-Denied { param() }\nWrite-Error "Neither $ApiKey, $env:SHOP_API_KEY nor ${TOKEN} works."`,
  Typed: "function Get-Client { param(\n  [string]$Password = 'DefaultS3cret9'\n  [string]$Name) }",
  // PowerShell cuts this line when it quotes it, and the parameter's name is lost.
  Long: `function Get-Long { param([string]$Password = '${'x'.repeat(80)}S3cret9' [string]$Name) }`,
  Stray: "function Get-Stray { }\n$Token = 'StrayS3cret9'\n$a = 1 'StrayS3cret9'",
  Doubtful: `function Get-Doubt { }\n$Password = 'S3cret9-${'long'.repeat(30)}'\n. (Get-Path 'S3cret9-${'long'.repeat(30)}')`,
};

function project() {
  const cwd = writeFiles(scratch(), {
    'Shop/en-US/about_Shop.help.txt': 'The password is Default_S3cret9.',
    'Shop/en-US/Shop-help.xml': maml('Get-Bill', 'Needs Default_S3cret9.'),
    'help/Get-Refund.md': '# Get-Refund\n## SYNOPSIS\nNeeds Default\\_S3cret9.\n',
    'docs/start.md':
      '# Start\n\nUse Default_S3cret9, or DefaultS3cret9 for the client.\n\n```powershell\nConnect-Shop -Pass Default_S3cret9\n```\n\n![a](Default_S3cret9.png)\n',
    'scripts/broken.ps1': "param($Pwd = 'ScriptFileS3cret9' $Other)",
    'scripts/whole.ps1': "param($Pwd = 'WholeS3cret9')",
  });
  writeModule(cwd, 'Shop', SHOP, "Description = 'Opens with Default_S3cret9.'");
  for (const [name, code] of Object.entries(FAILING)) writeModule(cwd, name, code);
  const module = ['Shop', ...Object.keys(FAILING)].map((name) => `./${name}`);
  const config = { module, script: 'scripts', helpPath: 'help', guides: 'docs' };
  return writeFiles(cwd, { 'cmdlet-atlas.config.json': JSON.stringify(config) });
}

test('no command publishes a secret, whatever kind of text repeats it', async () => {
  const cwd = project();
  const env = { SHOP_API_KEY: 'EnvS3cret9' };
  const reading = await printedBy(
    cwd,
    [
      'snapshot --read import --content imported --verbose --json',
      'snapshot --read source --content source --verbose --json',
      'build --read either --verbose --since source',
    ],
    env,
  );
  const printed = await printedBy(cwd, [
    'check',
    'check --json',
    'diff source content',
    'diff imported content --json',
    'show Connect-Shop',
    'show Get-Order --json',
    'export --format maml --out exported/maml',
    'export --format markdown --out exported/markdown',
  ]);
  const files = filesIn(cwd, 'imported', 'source', 'content', 'dist', 'exported');
  expect(leaksIn({ ...reading, ...printed, ...files }, MARK)).toEqual([]);

  expect(printed['show Connect-Shop']).toContain('Connects with <withheld>.');
  const causes = files[join('imported', 'snapshot.json')];
  expect(causes).toContain('Cannot reach https://svc:<withheld>@feed.example/v3');
  expect(causes).toMatch(/Typed.psm1:2 char:\d+ Missing '\)'/);
});

const release = (cwd, version, code) =>
  writeFiles(cwd, {
    'Shop/Shop.psd1': `@{ RootModule = 'Shop.psm1'; ModuleVersion = '${version}' }`,
    'Shop/Shop.psm1': code,
  });
const OLD = "function Connect-Shop {\n# .SYNOPSIS\n# Uses OldS3cret9.\nparam($Password = 'OldS3cret9') }";
const NEW = 'function Connect-Shop { param($Password) }';

test('an earlier release that was taken with its secrets is rendered without them', async () => {
  const cwd = release(scratch(), '1.0.0', OLD);
  await built(['snapshot', '--module', './Shop', '--content', 'old', '--show-secrets'], { cwd });
  const before = filesIn(cwd, 'old');
  release(cwd, '2.0.0', NEW);
  const args = ['build', '--module', './Shop', '--release', 'old', '--since', 'old'];
  for (const _run of ['first', 'cached']) {
    const { stderr } = await built(args, { cwd });
    expect(stderr).toContain('old holds what looks like a secret');
    expect(leaksIn(filesIn(cwd, 'dist'), MARK)).toEqual([]);
    expect(leaksIn(filesIn(cwd, 'dist'), /Uses &lt;withheld/)).not.toEqual([]);
  }
  expect(filesIn(cwd, 'old')).toEqual(before);
  await built([...args, '--show-secrets'], { cwd });
  expect(leaksIn(filesIn(cwd, 'dist'), MARK)).not.toEqual([]);
});

test('the secrets of git tags reach neither the site nor the warnings', async () => {
  const cwd = scratch();
  const git = (...args) =>
    execa('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.test', ...args], { cwd });
  await git('init', '--quiet');
  for (const [version, code] of Object.entries({ '1.0.0': OLD, '1.1.0': FAILING.Throws, '2.0.0': NEW })) {
    release(cwd, version, code);
    await git('add', 'Shop');
    await git('commit', '--quiet', '-m', version);
    await git('tag', `v${version}`);
  }
  const { stderr } = await built(['build', '--module', './Shop', '--release-tags', 'v*', '--verbose'], { cwd });
  expect(stderr).toContain('https://svc:<withheld>@feed.example');
  expect(leaksIn({ stderr, ...filesIn(cwd, 'dist') }, MARK)).toEqual([]);
});
