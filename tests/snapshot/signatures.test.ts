import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fixture, scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';

let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});
const namesOf = (command) => site.command(command).parameters.map(({ name }) => name);

test('no parameter, one parameter, a filter and a simple function', () => {
  expect(site.command('Get-Nothing')).toMatchObject({ parameters: [], synopsis: '', advanced: false });
  expect(site.command('Get-One').parameterSets[0].syntax).toBe('Get-One [-Only] <string> [<CommonParameters>]');
  expect(site.command('Select-Even').kind).toBe('filter');
  expect(site.command('Get-Simple').advanced).toBe(false);
  expect(namesOf('Get-Simple')).toEqual(['Bar', 'Verbose']);
  expect(site.parameter('Get-Inline', 'Who').default).toBe("'world'");
});

test('types are readable, and enums list their values', () => {
  const of = (name) => site.parameter('Set-Typed', name);
  expect(['Seed', 'Table', 'Order'].map((name) => of(name).type)).toEqual([
    'Nullable[int]',
    'Dictionary[string,int[]]',
    'Shop.Order',
  ]);
  expect(of('Day').values).toHaveLength(7);
  expect(of('Finish')).toMatchObject({ values: ['Matte', 'Gloss', 'Satin'], valuesCombine: false });
  expect(of('Edge')).toMatchObject({ values: ['Top', 'Bottom', 'Left', 'Right'], valuesCombine: true });
  expect(site.command('Set-Typed').outputTypes.map(({ type }) => type)).toEqual(['List[string]', 'Shop.Receipt']);
  expect(JSON.stringify(site.command('Set-Typed'))).not.toMatch(/`|Version=/);
});

test('a parameter has its own facts in each set', () => {
  const [byName, byId] = site.parameter('Move-Parcel', 'Destination').sets;
  expect(byName).toMatchObject({ name: 'ByName', mandatory: false, position: 1, byPropertyName: false });
  expect(byId).toEqual({
    name: 'ById',
    mandatory: true,
    byValue: false,
    byPropertyName: true,
    remainingArguments: false,
  });
  expect(site.parameter('Move-Parcel', 'Destination').description).toBe('Where it goes');
  expect(site.parameter('Move-Parcel', 'Internal').hidden).toBe(true);
  expect(site.parameter('Move-Parcel', 'Target')).toMatchObject({
    obsolete: true,
    obsoleteMessage: 'Use -Destination.',
  });
  expect(site.command('Move-Parcel')).toMatchObject({
    aliases: ['mvp'],
    confirmImpact: 'High',
    outputTypes: [
      { type: 'string', sets: ['ByName'] },
      { type: 'int', sets: ['ById'] },
    ],
  });
  expect(namesOf('Get-Page')).toEqual(['Filter', 'IncludeTotalCount', 'Skip', 'First']);
});

test('each set has its own order', () => {
  const sets = site.command('Join-Part').parameterSets;
  expect(sets.map((set) => [set.name, set.default, set.syntax.replace(' [-Trim] [<CommonParameters>]', '')])).toEqual([
    ['Unmentioned', true, 'Join-Part'],
    ['Right', false, 'Join-Part [-Tail] <string> [[-Glue] <string>]'],
    ['Left', false, 'Join-Part [[-Glue] <string>] [-Head] <string>'],
  ]);
});

test('rules, values and defaults keep their exact text', () => {
  const of = (name) => site.parameter('Test-Rule', name);
  expect(of('Answer')).toMatchObject({
    values: ['yes', 'no', 'null', '1.0', 'a b', "it's"],
    valuesCaseSensitive: true,
  });
  expect(of('Region')).toMatchObject({ values: ['north', 'south'], valuesSource: 'computed' });
  expect(of('Colour')).toMatchObject({ values: [], suggestions: ['red', 'green'] });
  expect(['Size', 'Weight', 'Code', 'Word', 'Tag', 'File', 'Owner'].flatMap((name) => of(name).rules)).toEqual([
    { kind: 'range', min: '0', max: '9223372036854775807' },
    { kind: 'sign', sign: 'Positive' },
    { kind: 'pattern', pattern: '^[a-z]{2}<\\d+>$', options: ['IgnoreCase'] },
    { kind: 'length', min: 3, max: 12 },
    { kind: 'count', min: 1, max: 4 },
    { kind: 'script', script: 'Test-Path $_', message: 'No such file' },
    { kind: 'notNullOrEmpty' },
  ]);
  expect(['Owner', 'Folder', 'Word'].map((name) => of(name).default)).toEqual([
    '$env:USER',
    'The current folder',
    undefined,
  ]);
});

test('wildcards have three states and a source', async () => {
  const { parameter } = await built([
    'snapshot',
    '--module',
    writeModule(
      scratch(),
      'Patterns',
      'function Get-File { param([SupportsWildcards()]$Name, [string]$Path, [string]$LiteralPath, [switch]$Exclude) }',
    ),
  ]);
  const states = ['Name', 'Path', 'LiteralPath', 'Exclude'].map((name) => parameter('Get-File', name));
  expect(states.map(({ wildcards, wildcardsSource }) => [wildcards, wildcardsSource])).toEqual([
    [true, 'attribute'],
    [true, 'convention'],
    [undefined, undefined],
    [undefined, undefined],
  ]);
  expect(site.parameter('Get-Lamp', 'Room').wildcardsSource).toBe('help');
});

test('names that hide the members of a dictionary are kept', () => {
  expect(namesOf('Get-Shadow')).toEqual(['Keys', 'Values', 'Count', 'Name', '__proto__', 'constructor']);
});

test('dynamic parameters are marked, also where none shows', () => {
  expect(site.parameter('Get-Late', 'Volume')).toMatchObject({ dynamic: true, values: ['small', 'large'] });
  expect(['Get-Late', 'Get-Maybe', 'Get-One'].map((name) => site.command(name).dynamicParameters)).toEqual([
    true,
    true,
    false,
  ]);
});

test("unusual names get safe URLs, and the module's own page survives", () => {
  const shapes = site.modules.find(({ entry }) => entry.name === 'Shapes');
  const urls = ['index', 'con', 'Test-Ready?', 'Get-Größe'].map(
    (name) => shapes.commands.find(({ entry }) => entry.name === name).url,
  );
  for (const url of urls) expect(url).toMatch(/^modules\/shapes\/[a-z-]+-[a-z0-9]+\.html$/);
  expect(site.page('modules/shapes/index.html')).toContain('Every shape of signature.');
});

test('an alias that hides a function, a prefix, and names taken from built-in commands', () => {
  expect(site.command('Get-Hidden')).toMatchObject({ hiddenByAlias: 'Get-One', parameters: [{ values: ['real'] }] });
  expect(site.commands.filter(({ module }) => module === 'Prefixed').map(({ name }) => name)).toEqual([
    'Get-PxInner',
    'Get-PxOuter',
  ]);
  expect(site.command('Select-Object', 'Twin').aliases).toEqual([]);
  expect(site.command('Select-Object', 'Microsoft.PowerShell.Utility').aliases).toEqual(['select']);
});

test('a command that PowerShell cannot describe is read from its source', () => {
  expect(site.commands.filter(({ module }) => module === 'Patchy')).toHaveLength(3);
  expect(site.command('Get-UnknownType').readFromSource).toContain('No.Such.Type');
  expect(site.parameter('Get-UnknownType', 'Thing').type).toBe('No.Such.Type');
  expect(site.parameter('Get-UnknownType', 'Name').sets[0].mandatory).toBe(true);
  expect(namesOf('Get-BadDynamic')).toEqual(['Name']);
});

test('neither a script nor a default is ever run', async () => {
  const home = scratch();
  const { command, parameter } = await built(
    ['snapshot', '--module', fixture('good/Shapes'), '--script', fixture('scripts')],
    { env: { HOME: home } },
  );
  expect(command('Deploy [prod].ps1')).toMatchObject({ kind: 'script', module: 'Scripts' });
  expect(parameter('Deploy [prod].ps1', 'Stage').values).toEqual(['Test', 'Live']);
  expect(readdirSync(home).filter((name) => name.endsWith('was-run'))).toEqual([]);
});

test("a module's own facts, its scripts behind aliases, and paths with odd characters", async () => {
  const root = join(scratch(), "it's [odd] $(path) é");
  const installed = scratch();
  writeModule(installed, 'Base', 'function Get-Base { }');
  const folder = writeModule(
    root,
    'Rich',
    `Set-Alias Invoke-Task (Join-Path $PSScriptRoot 'Run [it].ps1'); Set-Alias lsx Get-ChildItem; Export-ModuleMember -Alias *`,
    `Author = 'Shop team'; CompatiblePSEditions = 'Core'; PowerShellVersion = '7.0'; RequiredModules = @{ ModuleName = 'Base'; ModuleVersion = '0.5' }
     PrivateData = @{ PSData = @{ Tags = 'a', 'b'; ProjectUri = 'https://example.com/p'; LicenseUri = 'https://example.com/l'; Prerelease = 'rc1' } }`,
  );
  writeFiles(folder, { 'Run [it].ps1': 'param([string]$Task) dynamicparam { } end { }' });
  const { modules, command, stderr } = await built(['snapshot', '--module', 'Rich'], {
    env: { PSModulePath: root + delimiter + installed },
  });
  expect(stderr).not.toContain('warning');
  expect(modules[0].entry).toMatchObject({
    version: '1.0.0-rc1',
    author: 'Shop team',
    editions: ['Core'],
    powerShellVersion: '7.0',
    tags: ['a', 'b'],
    projectUri: 'https://example.com/p',
    licenseUri: 'https://example.com/l',
    requiredModules: [{ name: 'Base', version: '0.5 or later' }],
    otherAliases: [{ name: 'lsx', target: 'Get-ChildItem' }],
  });
  expect(command('Run [it].ps1')).toMatchObject({
    module: 'Rich',
    aliases: ['Invoke-Task'],
    parameters: [{ name: 'Task' }],
  });
});

test('the same module gives the same bytes wherever it lies and whatever its line ends', async () => {
  const code = `function Get-Thing { param(\n[ValidateScript({\n$true\n})]$One = @(\n1\n)) }`;
  const take = async (text) =>
    treeOf((await built(['snapshot', '--module', writeModule(scratch(), 'Same', text)])).content);
  expect(await take(code.replaceAll('\n', '\r\n'))).toEqual(await take(code));
});

test('a declaration that PowerShell garbles gets a warning that names the cause', async () => {
  const code = Buffer.from("function Get-Cup { param([ValidateSet('café')]$Drink) }", 'latin1');
  const { stderr } = await built(['snapshot', '--module', writeModule(scratch(), 'Legacy', code)]);
  expect(stderr).toMatch(/misreads letters in the declaration of Get-Cup.*UTF-8/);
});

test('values that code makes come in one order: as they are written, or else by name', async () => {
  const code = `class Keys : Management.Automation.IValidateSetValuesGenerator {
      [string[]] GetValidValues() { return @{ d = 1; a = 1; c = 1; e = 1; b = 1 }.Keys } }
    function Get-Keyed { param([ValidateSet([Keys])]$Key) }`;
  const { parameter } = await built(['snapshot', '--module', writeModule(scratch(), 'Keyed', code)]);
  expect(parameter('Get-Keyed', 'Key').values).toEqual(['a', 'b', 'c', 'd', 'e']);
  expect((await fixtureSite()).parameter('Get-Late', 'Volume').values).toEqual(['small', 'large']);
});
