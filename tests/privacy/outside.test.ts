import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { maml } from '../support/maml.ts';
import { filesIn, leaksIn, printedBy } from './outputs.ts';

const MARK = /outmark/i;
const documented = (name, synopsis) =>
  `function ${name} {\n<#\n.SYNOPSIS\n${synopsis}\n#>\n[CmdletBinding()] param() }\n`;
const cmdlet = (noun) =>
  `using System.Management.Automation;\n/// <summary>About ${noun}.</summary>\n[Cmdlet("Get", "${noun}")] public class Get${noun} : PSCmdlet { }`;
const project = (items = '') => `<Project Sdk="Microsoft.NET.Sdk"><ItemGroup>${items}</ItemGroup></Project>`;
const picture = (word) => `<svg xmlns="http://www.w3.org/2000/svg"><text>${word}</text></svg>`;
const markdownHelp = (name, word) => `---\nModule Name: Shop\n---\n# ${name}\n## SYNOPSIS\n${word}\n`;
const schema = (name, word) =>
  `[ClassVersion("1.0.0"), FriendlyName("${name}")]\nclass ${name} : OMI_BaseResource\n{\n[Key, Description("${word}")] String Name;\n};`;

function link(path, target) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

const INSIDE = {
  '.git/HEAD': 'ref: refs/heads/main',
  '.git/config': '# Outmark in the folder of git',
  'Shop/Shop.psd1': `@{ RootModule = 'Shop.psm1'; ModuleVersion = '1.0.0'; NestedModules = 'Nested.psd1', 'Shop.dll'
    TypesToProcess = 'Shop.Types.ps1xml'; FormatsToProcess = 'Shop.Format.ps1xml' }`,
  'Shop/Shop.psm1': `Get-ChildItem $PSScriptRoot/Public -Recurse -Filter *.ps1 | ForEach-Object { . $_.FullName }
    . $PSScriptRoot/../../outside/beyond.ps1
    function Get-Far {\n# .EXTERNALHELP ../../outside/Far-help.xml\n[CmdletBinding()] param() }
    function Get-Near {\n# .EXTERNALHELP ../shared/Near-help.xml\n[CmdletBinding()] param() }
    function Get-Plain { [OutputType('Shop.Order')] param() }
    function Get-Bare { param() }`,
  'Shop/DSCResources/Shelf/Shelf.schema.mof': schema('Shelf', 'The name.'),
  'shared/Near-help.xml': maml('Get-Near', 'Help from the repository.'),
  'shared/Get-Shared.ps1': documented('Get-Shared', 'A link within the repository.'),
  'src/Shop.csproj': project(
    '<Compile Include="../../outside/Beyond.cs" /><ProjectReference Include="../more/More.csproj" />',
  ),
  'src/Own.cs': cmdlet('Own'),
  'scripts/own.ps1': 'param($Own)',
  'help/Get-Plain.md': `${markdownHelp('Get-Plain', 'Plain.')}## DESCRIPTION\n![a](linked.svg)\n\n[!INCLUDE [a](part.txt)]\n`,
  'README.md': '# Shop\n\n![a](docs/linked.svg)\n\n[!INCLUDE [a](docs/part.txt)]\n',
  'docs/index.md':
    '# Start\n\n![a](linked.svg) [file](file.zip)\n\n--8<-- "docs/part.txt"\n\n[!INCLUDE [a](part.txt)]\n',
  'docs/more/page.md': '# Page\n',
  'site/mkdocs.yml': 'INHERIT: base.yml\nsite_name: Site\nmarkdown_extensions: [pymdownx.snippets]\n',
  'site/docs/other.md':
    '# Other\n\n[file](file.zip) ![a](pictures/a.svg)\n\n--8<-- "docs/part.txt"\n\n--8<-- "../../outside/beyond.txt"\n',
  'cmdlet-atlas.config.json': JSON.stringify({
    module: './Shop',
    script: 'scripts',
    helpPath: 'help',
    guides: ['docs', 'site/docs'],
    introduction: 'README.md',
    read: 'source',
  }),
};

/** Each of these is a link in the repository, to a file outside it with this text. */
const LINKED_FILES = {
  'Shop/en-US/about_Shop.help.txt': 'TOPIC\n    about_Shop\n\nSHORT DESCRIPTION\n    Outmark topic',
  'Shop/en-US/Shop-help.xml': maml('Get-Bare', 'Outmark MAML'),
  'Shop/Public/linked.ps1': documented('Get-OutmarkScript', 'Outmark'),
  'Shop/Nested.psd1': "@{ ModuleVersion = '1.0'; RootModule = 'Outmark.psm1'; FunctionsToExport = 'Get-Outmark' }",
  'Shop/Shop.Types.ps1xml':
    '<Types><Type><Name>Shop.Order</Name><Members><NoteProperty><Name>OutmarkType</Name><Value>1</Value></NoteProperty></Members></Type></Types>',
  'Shop/Shop.Format.ps1xml':
    '<Configuration><ViewDefinitions><View><Name>a</Name><ViewSelectedBy><TypeName>Outmark.View</TypeName></ViewSelectedBy></View></ViewDefinitions></Configuration>',
  'Shop/DSCResources/Shelf/README.md': '# Description\n\nOutmark resource',
  'Shop/DSCResources/Box/Box.schema.mof': schema('Box', 'Outmark schema'),
  'Shop/Examples/Resources/Shelf/1-Shelf.ps1': '<#\n.DESCRIPTION\nOutmark example\n#>\nConfiguration Outmark { }',
  'src/Linked.cs': cmdlet('OutmarkFile'),
  'src/Directory.Build.props': project('<Compile Include="Outmark.cs" />'),
  'more/More.csproj': project('<Compile Include="../../outside/Outmark.cs" />'),
  'scripts/linked.ps1': 'param($Outmark)',
  'help/Get-Bare.md': markdownHelp('Get-Bare', 'Outmark Markdown'),
  'help/about_Linked.md': '# about_Linked\n\n## SHORT DESCRIPTION\nOutmark',
  'help/linked.svg': picture('Outmark'),
  'help/part.txt': 'Outmark include',
  'mkdocs.yml': 'site_name: Outmark\nnav:\n  - Outmark section:\n    - Outmark label: index.md\n',
  'docs/linked.md': '# Outmark guide',
  'docs/linked.svg': picture('Outmark'),
  'docs/part.txt': 'Outmark snippet',
  'docs/file.zip': 'Outmark download',
  'docs/more/_category_.json': '{ "label": "Outmark category" }',
  'site/base.yml': 'nav:\n  - Outmark inherited: other.md\n',
  'site/docs/.pages': 'nav:\n  - Outmark pages: other.md\n',
  'site/docs/part.txt': 'Outmark snippet',
  'site/docs/file.zip': 'Outmark download',
};
const LINKED_FOLDERS = {
  'Shop/Public/More': { 'Get-OutmarkFolder.ps1': documented('Get-OutmarkFolder', 'Outmark') },
  'Shop/en': { 'about_Outmark.help.txt': 'Outmark' },
  'src/More': { 'Outmark.cs': cmdlet('OutmarkFolder') },
  'help/more': { 'Get-Outmark.md': markdownHelp('Get-Outmark', 'Outmark') },
  'docs/linked': { 'outmark.md': '# Outmark' },
  'site/docs/pictures': { 'a.svg': picture('Outmark') },
};
/** Files outside the repository that it names by paths with `..`. */
const BEYOND = {
  'beyond.ps1': documented('Get-OutmarkBeyond', 'Outmark'),
  'beyond.txt': 'Outmark',
  'Beyond.cs': cmdlet('OutmarkBeyond'),
  'Far-help.xml': maml('Get-Far', 'Outmark far'),
};

function repositoryWithLinks() {
  const top = scratch();
  const cwd = writeFiles(join(top, 'repository'), INSIDE);
  const outside = writeFiles(join(top, 'outside'), { ...BEYOND, ...LINKED_FILES });
  for (const [path, files] of Object.entries(LINKED_FOLDERS)) writeFiles(join(outside, path), files);
  for (const path of Object.keys({ ...LINKED_FILES, ...LINKED_FOLDERS })) link(join(cwd, path), join(outside, path));
  link(join(cwd, 'Shop/Public/Get-Shared.ps1'), join(cwd, 'shared/Get-Shared.ps1'));
  link(join(cwd, 'Shop/en-US/about_Git.help.txt'), join(cwd, '.git/config'));
  return cwd;
}

test('no command publishes what lies outside the repository, behind a link at any kind of input', async () => {
  const cwd = repositoryWithLinks();
  const { stderr, command } = await built(['build', '--verbose'], { cwd });
  const printed = await printedBy(cwd, [
    'build --json',
    'snapshot --content other --module ./Shop --script scripts/own.ps1',
    'render',
    'check',
    'check --json',
    'diff other content',
    'show Get-Bare',
    'show Get-Far --json',
    'search topic',
    'export --format maml --out exported/maml',
    'export --format markdown --out exported/markdown',
  ]);
  expect(leaksIn({ stderr, ...printed, ...filesIn(cwd, 'content', 'dist', 'exported') }, MARK)).toEqual([]);

  expect(command('Get-Shared').synopsis).toBe('A link within the repository.');
  expect(command('Get-Near').synopsis).toBe('Help from the repository.');
  expect(command('Get-Own').synopsis).toBe('About Own.');
  // The second build takes its results from the cache, and must still warn.
  for (const text of [stderr, printed['build --json']]) {
    expect(text).not.toContain('types could not be read');
    expect(text).toMatch(/warning: Shop: .* lead outside the repository, so they are not read/);
    expect(text).toMatch(/warning: .*mkdocs\.yml.* outside the repository/);
  }
});

describe('a module', () => {
  const snapshotOf = (module, cwd, more = {}) =>
    built(['snapshot', '--read', 'source', '--module', module], { cwd, ...more });
  const topicsOf = ({ modules }) => modules[0].topics.map(({ entry }) => entry.name);
  const withTopic = (root) =>
    writeFiles(writeModule(root, 'Shop', documented('Get-Order', 'Gets it.')), {
      'en-US/about_Shop.help.txt': 'All about it.',
    });

  test('that is reached through a link is read whole, by its name and by its path', async () => {
    const cwd = writeFiles(scratch(), { '.git/HEAD': '' });
    link(join(cwd, 'Modules/Shop'), withTopic(scratch()));
    for (const module of ['Shop', './Modules/Shop']) {
      const result = await snapshotOf(module, cwd, { env: { PSModulePath: join(cwd, 'Modules') } });
      expect([result.command('Get-Order').synopsis, topicsOf(result), result.stderr]).toEqual([
        'Gets it.',
        ['about_Shop'],
        expect.not.stringContaining('outside'),
      ]);
    }
  });

  test('that is installed as one link for each file is read whole', async () => {
    const [cwd, stored] = [scratch(), withTopic(scratch())];
    for (const file of ['Shop.psd1', 'Shop.psm1', 'en-US/about_Shop.help.txt'])
      link(join(cwd, 'Modules/Shop', file), join(stored, file));
    const result = await snapshotOf('Shop', cwd, { env: { PSModulePath: join(cwd, 'Modules') } });
    expect(topicsOf(result)).toEqual(['about_Shop']);
  });

  test('outside git has no link followed to a file beside it, until the file replaces the link', async () => {
    const cwd = writeFiles(scratch(), { 'notes.txt': 'Notes of the user.' });
    const topic = join(withTopic(cwd), 'en-US/about_Notes.help.txt');
    link(topic, join(cwd, 'notes.txt'));
    const linked = await snapshotOf('./Shop', cwd);
    expect(topicsOf(linked)).toEqual(['about_Shop']);
    expect(linked.stderr).toMatch(/warning: Shop: .*about_Notes.help.txt leads outside the repository/);
    rmSync(topic);
    renameSync(join(cwd, 'notes.txt'), topic);
    expect(topicsOf(await snapshotOf('./Shop', cwd))).toEqual(['about_Notes', 'about_Shop']);
  });

  test('that fails to import has no link followed with --read either', async () => {
    const cwd = scratch();
    const folder = writeModule(cwd, 'Shop', 'function Get-Order { }\nthrow "Not here."');
    link(join(folder, 'about_Notes.help.txt'), join(writeFiles(scratch(), { 'a.txt': 'Outmark' }), 'a.txt'));
    expect(topicsOf(await built(['snapshot', '--read', 'either', '--module', './Shop'], { cwd }))).toEqual([]);
  });

  test.each(['Shop.psd1', '1.0.0'])('whose %s leads outside is not read', async (name) => {
    const cwd = writeFiles(scratch(), { '.git/HEAD': '' });
    const outside = writeModule(scratch(), 'Shop', 'function Get-Outmark { }', "Description = 'Outmark'");
    link(join(cwd, 'Shop', name), name === '1.0.0' ? outside : join(outside, name));
    const { exitCode, stderr } = await atlas(['snapshot', '--read', 'source', '--module', './Shop'], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('leads outside the repository')]);
    expect(stderr).not.toMatch(MARK);
  });
});

test.each([
  ['--introduction', 'home.md'],
  ['--logo', 'logo.svg'],
  ['--css', 'style.css'],
  ['--guides', 'guide.md'],
  ['--script', 'run.ps1'],
  ['--help-path', 'help'],
])('%s %s is refused if it is a link that leads outside', async (flag, name) => {
  const cwd = writeFiles(scratch(), { '.git/HEAD': '' });
  writeModule(cwd, 'Shop', 'function Get-Order { }');
  const outside = writeFiles(scratch(), { [name === 'help' ? 'help/a.md' : name]: 'Outmark' });
  link(join(cwd, name), join(outside, name));
  const { exitCode, stderr } = await atlas(['build', '--read', 'source', '--module', './Shop', flag, name], { cwd });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(`${flag} ${name} leads outside its repository`)]);
});

test('a content folder with a link that leads outside is not rendered', async () => {
  const cwd = scratch();
  await built(['snapshot', '--module', writeModule(cwd, 'Shop', 'function Get-Order { }')], { cwd });
  link(join(cwd, 'content/pictures/a.svg'), join(writeFiles(scratch(), { 'a.svg': picture('Outmark') }), 'a.svg'));
  const { exitCode, stderr } = await atlas(['render'], { cwd });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('a.svg leads outside its repository')]);
});

test('init copies nothing from a link that leads outside', async () => {
  const cwd = writeFiles(scratch(), { 'docs/index.md': '# Start\n' });
  writeModule(cwd, 'Shop', 'function Get-Order { }');
  const files = {
    'mkdocs.yml': 'site_name: Outmark\nsite_description: Outmark\nsite_url: https://outmark.example/\n',
    'README.md': '# Outmark\n',
    'Other/Other.psd1':
      "@{ ModuleVersion = '1.0'; Description = 'Outmark'; RequiredModules = 'Outmark'; FunctionsToExport = 'Get-Outmark' }",
  };
  const outside = writeFiles(scratch(), files);
  for (const file of Object.keys(files)) link(join(cwd, file), join(outside, file));
  const printed = await printedBy(cwd, ['init --from cmdlet-atlas@1.0.0']);
  expect(leaksIn({ ...printed, ...filesIn(cwd, '.') }, MARK)).toEqual([]);
});
