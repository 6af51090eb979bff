import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { acceptedValues } from '../../generator/core/binding/rules.ts';
import { atlas, built, moduleFlags, pwsh } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { fixture, scratch, writeFiles, writeModule } from '../support/files.ts';
import { elementsOf, textOf } from '../support/html.ts';

const LATHE = `using System; using System.Management.Automation;
namespace Studio {
  public class PreviewAttribute : Attribute { private string _message; public PreviewAttribute(string message) { _message = message; } }
  public abstract class Machine<T> : PSCmdlet { [Parameter] public string Power { get; set; } }
  [Preview("It may change"), Cmdlet("Start", "Lathe")] public class StartLathe : Machine<int> { [Parameter] public int Speed; }
}`;

const LATHE_COMMENTS = `<doc><members>
<member name="T:Studio.StartLathe">
  <summary>Turns the
    lathe.</summary>
  <remarks>Unlike <see cref="T:Studio.StartWheel"/>, it needs <c>-Power</c>.</remarks>
  <example>Starts it slowly.<code>
    Start-Lathe -Speed 1 |
      Out-Null
  </code></example>
</member>
<member name="F:Studio.StartLathe.Speed"><summary>Turns in a minute.</summary></member>
<member name="P:Studio.Machine\`1.Power"><summary>Gets or sets the source of power.</summary></member>
</members></doc>`;

const RULES = `function Test-Rules {
  param(
    [ValidateSet(1, 5, 50)][ValidateRange(2, 10)][int]$Size,
    [ValidateSet('ab', 'abcd', 'xy')][ValidateLength(1, 2)][ValidatePattern('^a')][string[]]$Code,
    [ValidateSet('Monday', 'Someday')][DayOfWeek]$Day,
    [ValidateRange(5, 6)][DayOfWeek]$Late
  )
}
function Test-Secret { param([PSDefaultValue(Help = 'The usual one')][string]$Password = 'Tr0ub4dor&3x') }`;

const open = useBrowser();
let site = null;
let findings = null;
beforeAll(async () => {
  const root = scratch();
  cpSync(fixture('help'), root, { recursive: true });
  cpSync(fixture('repositories/help'), join(root, 'repository'), { recursive: true });
  const comments = readFileSync(join(root, 'Wheel/Wheel.xml'), 'utf8');
  writeFiles(root, {
    'Wheel/Lathe.cs': LATHE,
    'Wheel/Wheel.xml': comments.replace('</members>', LATHE_COMMENTS.replace(/^<doc><members>|<\/doc>$/g, '')),
  });
  await pwsh(
    'Add-Type -Path "$args/Wheel.cs", "$args/Lathe.cs" -OutputAssembly "$args/Wheel.dll"',
    join(root, 'Wheel'),
  );
  const modules = ['Badge', 'Box', 'Glaze', 'Kiln', 'Lore', 'Marked', 'Wheel', 'repository/Kettle'];
  const flags = ['Glaze', 'Lore', 'repository'].flatMap((name) => ['--help-path', join(root, name, 'docs')]);
  site = await built([
    'build',
    ...moduleFlags([...modules.map((name) => join(root, name)), writeModule(root, 'Rules', RULES)]),
    ...['--script', join(root, 'scripts'), ...flags],
  ]);
  findings = JSON.parse((await atlas(['check', '--json'], { cwd: site.cwd })).stdout);
}, 600_000);

const html = (page) => site.page(`modules/${page}.html`).replace(/.*<main/s, '<main');
const words = (page) => textOf(html(page));
const markdownPage = (page) => site.page(`modules/${page}.md`);
const parts = (name) =>
  site.command(name).examples.map((example) => example.parts.map(({ kind, text }) => [kind, text]));
const descriptions = (name) => site.command(name).parameters.map(({ description }) => description);
const found = (name) => findings.filter(({ command }) => command === name);
const rules = (name) => found(name).map(({ rule }) => rule);

describe('comment help', () => {
  test('a name without the module’s prefix leads to its command, and check reads its call', () => {
    // In the prose, the example, the pipeline that the example shows, and the related links.
    expect(elementsOf(html('badge/get-hqbadge')).filter(({ href }) => href === 'revoke-hqbadge.html')).toHaveLength(4);
    expect(found('Get-HqBadge')).toContainEqual(
      expect.objectContaining({ rule: 'example-unknown-parameter', parameter: 'Forever' }),
    );
  });

  test('a nested list keeps its lines and indentation', async () => {
    const page = await open(fileUrl(site.out, 'modules/lore/send-note.html'));
    const items = await page
      .locator('#notes ~ * li')
      .evaluateAll((all) =>
        all.map((item) => [item.firstChild.textContent.split(' ')[0], item.getBoundingClientRect().x]),
      );
    const lefts = [...new Set(items.map(([, left]) => left))].sort((a, b) => a - b);
    expect(items.map(([name, left]) => `${lefts.indexOf(left)} ${name}`)).toEqual([
      '0 ENVELOPE',
      '1 [Address',
      '2 [Street',
      '2 [Town',
      '1 [Stamp',
    ]);
  });

  test('unmistakable Markdown renders', () => {
    const page = html('marked/get-tariff');
    expect(page).toContain('<strong>per parcel</strong>');
    expect(page).toContain('<a href="https://example.com/prices">price list</a>');
    expect(page).toMatch(/<td>Far<\/td>\s*<td>9<\/td>/);
  });

  test.each([
    ['Start-Kiln', 'Lights the kiln.'],
    ['Stop-Kiln', 'Lets the kiln cool.'],
  ])('the misplaced comment of %s is used, and check tells of it', (name, synopsis) => {
    expect(site.command(name).synopsis).toBe(synopsis);
    expect(found(name).map(({ message }) => message)).toContainEqual(expect.stringContaining('Get-Help will miss'));
  });

  test('a comment at a line’s end describes that line; region marks and disabled code describe nothing', () => {
    expect(descriptions('Set-Kiln')).toEqual(['degrees to reach', 'minutes at the peak', 'rise for each hour']);
    expect(descriptions('Connect-Kiln')).toEqual(['', '']);
  });

  test('template text is no help', () => {
    expect(words('kiln/get-shelf')).toContain('This command has no help');
    expect(rules('Get-Shelf').sort()).toEqual(['missing-example', 'missing-parameter-description', 'missing-synopsis']);
    expect([site.command('Get-Cone').examples, rules('Get-Cone')]).toEqual([[], ['missing-example']]);
  });
});

describe('facts', () => {
  test('an obsolete command is marked on its page and in lists', () => {
    expect(words('lore/send-memo')).toContain('Obsolete: Use Send-Note instead.');
    expect(words('lore/index')).toMatch(/Send-Memo\s+obsolete/);
  });

  test('a default has its words and its value, and a registered completer is mentioned', () => {
    expect(words('lore/send-note')).toContain('A week (7)');
    expect(markdownPage('lore/send-note')).toMatch(/-Courier[^#]*tab completion/);
  });

  test('the value of a default is withheld like any other if it is a secret', () => {
    expect(JSON.stringify(site.command('Test-Secret'))).not.toContain('Tr0ub4dor');
  });

  test('a parameter that only help knows is shown so, and is no finding', () => {
    expect(words('lore/open-crate')).toMatch(/-Crowbar\s+The tool for a wooden crate\.\s+only in help/);
    expect(rules('Open-Crate')).not.toContain('unknown-parameter');
  });

  test('accepted values are those that pass every rule, everywhere', async () => {
    expect(markdownPage('kiln/register-firing')).toContain('Accepted values: `Monday`, `Tuesday`, `Wednesday`\n');
    expect(markdownPage('kiln/select-clay')).toContain('Accepted values: `White`, `Grey`\n');
    expect(html('kiln/register-firing') + html('kiln/select-clay')).not.toMatch(/\b(Friday|Red|Black)\b/);
    expect(site.command('Test-Rules').parameters.map(acceptedValues)).toEqual([
      ['5'],
      ['ab'],
      ['Monday'],
      ['Friday', 'Saturday'],
    ]);
    const shown = await atlas(['show', 'Select-Clay', '--values'], { cwd: site.cwd });
    expect(shown.stdout).toMatch(/: White, Grey$/);
    const rows = await atlas(['find', 'value:Sunday', '--json'], { cwd: site.cwd });
    expect(JSON.parse(rows.stdout)).toEqual([]);
  });

  test('a function that is defined globally has a page', () => {
    expect(words('kiln/open-kiln')).toContain('Opens the door.');
  });

  test('what an attribute announces is shown', () => {
    expect(words('kiln/reset-kiln')).toContain('It becomes a time span in version 3.');
    expect(words('wheel/start-lathe')).toContain('Preview: It may change.');
  });

  test('scripts show their folders, versions and requirements', () => {
    expect(words('scripts/index')).toMatch(/Install\.ps1\s+north\/.*Install\.ps1\s+south\//s);
    expect(words('scripts/install.ps1')).toContain('south/Install.ps1');
    expect(words('scripts/send-crate.ps1')).toMatch(
      /Version 2\.4\.1.*Requires Forklift 3\.1 or later, administrator rights/s,
    );
  });
});

describe('Markdown help', () => {
  test('Get-Ledger has its summary, role, picture, included text, output and edition', async () => {
    expect(site.command('Get-Ledger').synopsis).toBe('Reads the ledger.');
    expect(words('lore/get-ledger')).toMatch(/Bookkeeper.*Office edition.*A closed year cannot be changed\./s);
    expect(parts('Get-Ledger').map((example) => example.slice(1))).toEqual([
      [
        ['output', 'Account  Balance\n-------  -------\nCash     120\nBank     940'],
        ['prose', 'Reads one year.'],
      ],
      [['output', 'Account\n-------\nCash\nBank']],
    ]);
    const page = await open(fileUrl(site.out, 'modules/lore/get-ledger.html'));
    expect(
      await page
        .getByAltText('How a ledger is read')
        .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBeGreaterThan(0);
    expect(markdownPage('lore/get-ledger')).toMatch(/!\[How a ledger is read\]\(\.\.\/\.\.\/pictures\/\w+\.svg\)/);
  });

  test('a module’s own page gives its description', () => {
    expect(words('lore/index')).toContain('Keeps books and sends word about them.');
  });

  test('unfenced examples are code, with every character', () => {
    expect(parts('Get-Glaze')).toEqual([
      [
        ['code', "$all = Get-Glaze -Name '*blue*'\n# join the two labels\n$all | ForEach-Object { $_.Name + $_.Code }"],
        ['prose', 'Labels each blue glaze.'],
      ],
      [['code', String.raw`Get-Glaze -Name \\studio\recipes`]],
    ]);
  });

  test('an underlined “Description” does not end the examples', () => {
    expect(parts('Measure-Glaze')).toEqual(
      ['celadon', 'tenmoku'].map((name) => [
        ['code', `Measure-Glaze -Name ${name}`],
        ['prose', `Weighs the ${name}.`],
      ]),
    );
  });

  test('the marks of Learn, Docusaurus and MkDocs become text and alerts', () => {
    expect(words('glaze/test-glaze')).toMatch(/Tests a glaze with GlazeLab\..*A test tile/s);
    expect(html('glaze/test-glaze')).toMatch(/prose-warning.*Wear a mask/);
    expect(html('kettle/get-kettle')).toMatch(/prose-warning.*The lid gets hot/);
    expect(words('glaze/test-glaze') + words('kettle/get-kettle')).not.toMatch(/:::|!!!/);
  });

  test('Get-Kettle has its summary, its code and its link, and one finding', () => {
    expect(site.command('Get-Kettle').synopsis).toBe('Lists kettles.');
    expect(parts('Get-Kettle')[0][0]).toEqual(['code', 'Get-Kettle -Nmae Blue']);
    expect(html('kettle/get-kettle')).toContain('See <a href="about_kettle_scale.html">about_Kettle_Scale</a>');
    expect(found('Get-Kettle').map(({ message }) => message)).toEqual([
      expect.stringMatching(/-Nmae.*Did you mean -Name/),
    ]);
  });

  test('a file is used despite its heading, with a notice', () => {
    expect(site.command('Stop-Kettle').synopsis).toBe('Lists kettles.');
    expect(site.stderr).toMatch(/^Kettle: .*Stop-Kettle\.md is headed Stops-Kettle/m);
  });

  test('code in backticks is code in the Markdown page too', () => {
    expect(markdownPage('kettle/test-kettle')).toContain('Gives `$null` for none.');
  });

  test('a change to an included file outside the help folder is seen by the next snapshot', async () => {
    const repository = writeFiles(scratch(), {
      '.git/HEAD': '',
      'docs/Get-A.md': '# Get-A\n\n## SYNOPSIS\n[!INCLUDE [a](../shared/a.md)]',
      'shared/a.md': 'Old words.',
    });
    const args = [
      'snapshot',
      '--module',
      writeModule(repository, 'A', 'function Get-A { }'),
      '--help-path',
      join(repository, 'docs'),
    ];
    const { cwd } = await built(args);
    writeFileSync(join(repository, 'shared/a.md'), 'New words.');
    expect((await built(args, { cwd })).command('Get-A').synopsis).toBe('New words.');
  });
});

describe('MAML and C# comments', () => {
  test('flattened Markdown is an alert, a table, a list and output', () => {
    const page = html('glaze/remove-glaze');
    expect(page).toMatch(/prose-warning.*The bucket is emptied\. It cannot be filled again\./);
    expect(page).toMatch(/<td>Large<\/td>\s*<td>20<\/td>/);
    expect(page).toContain('<li>Stir it</li>\n<li>Sieve it</li>\n<li>Pour it</li>');
    expect(parts('Remove-Glaze')[0][1]).toEqual(['output', 'Name   : shino\nLitres : 5\nTags   : []']);
  });

  test('the descriptions of values and errors are shown', () => {
    expect(words('glaze/add-glaze')).toMatch(
      /Dip: The pot goes into the bucket\..*WetPotException: The pot has not dried\./s,
    );
  });

  test('what PlatyPS writes under syntax is no claim about the pipeline', () => {
    expect(rules('Get-Box')).toEqual(['missing-example']);
  });

  test('comments for XmlDoc2CmdletDoc are help', () => {
    expect(site.command('Start-Wheel')).toMatchObject({
      synopsis: 'Spins the wheel.',
      body: 'It turns until it is stopped.',
    });
    expect([descriptions('Start-Wheel'), parts('Start-Wheel')]).toEqual([
      ['Turns in a minute.'],
      [[['code', 'Start-Wheel -Speed 90']]],
    ]);
  });

  test('so are plain ones, also for the parameters of a base class', () => {
    expect(site.command('Start-Lathe')).toMatchObject({
      synopsis: 'Turns the lathe.',
      body: 'Unlike `Start-Wheel`, it needs `-Power`.',
    });
    expect(descriptions('Start-Lathe').sort()).toEqual(['The source of power.', 'Turns in a minute.']);
    expect(parts('Start-Lathe')[0]).toEqual([
      ['prose', 'Starts it slowly.'],
      ['code', 'Start-Lathe -Speed 1 |\n  Out-Null'],
    ]);
  });
});
