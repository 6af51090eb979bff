import { join } from 'node:path';
import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { built, pwsh } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const MODULE = `function Send-Thing { [CmdletBinding()] param(
  [string]$Text, [string[]]$Names, $Value, [int]$Count, [long[]]$Sizes, [timespan]$Wait, [datetime]$Since,
  [scriptblock]$Script, [hashtable]$Table, [string]$Password
) $PSBoundParameters }`;

// Each bound value comes back as "Type value".
const RUNNER = `Import-Module $args[0]
$name = 'Ann'; $env:PLACE = '/srv'; $block = { 1 }; $user = @{ Id = 7 }
function Format-Item($Item) {
  if ($Item -is [hashtable]) { 'Hashtable ' + (($Item.Keys | Sort-Object | % { "$_=$(Format-Item $Item[$_])" }) -join '; ') }
  elseif ($Item -is [datetime]) { 'DateTime ' + $Item.ToString('s') }
  elseif ($Item -is [scriptblock]) { 'ScriptBlock ' + "$Item".Trim() }
  else { $Item.GetType().Name + " $Item" }
}
$results = foreach ($command in Get-Content -Raw -Encoding utf8 $args[1] | ConvertFrom-Json) {
  try { , @(foreach ($value in (& ([scriptblock]::Create($command))).Values) { foreach ($item in $value) { Format-Item $item } }) }
  catch { , @("Error $_") }
}
ConvertTo-Json @($results) -Depth 3 -Compress`;

// The parameter, what is typed, what the page says that it read, and what PowerShell must bind.
const CASES = [
  ['Value', '$false', 'the Boolean $false', 'Boolean false'],
  ['Value', '256', 'the number 256', 'Int32 256'],
  ['Value', '-5', 'the number -5', 'Int32 -5'],
  ['Value', '1.5', 'the number 1.5', 'Double 1.5'],
  ['Value', '10MB', 'the number 10485760', 'Int32 10485760'],
  ['Value', "'256'", 'text', 'String 256'],
  ['Value', '007', 'text', 'String 007'],
  ['Value', '1.2.3', 'text', 'String 1.2.3'],
  ['Value', 'a, 2', '2 values: text; the number 2', 'String a', 'Int32 2'],
  ['Value', '{ $_.Name }', 'a script block', 'ScriptBlock $_.Name'],
  ['Value', '{"a": 1, "b": 2}', 'text', 'String {"a": 1, "b": 2}'],
  ['Value', '@{ a = 1 }', 'code', 'Hashtable a=Int32 1'],
  ['Value', "[version]'1.2'", 'code', 'Version 1.2'],
  ['Names', '*.txt, *.log', '2 values, each text', 'String *.txt', 'String *.log'],
  ['Names', "'a, b', c,", '2 values, each text', 'String a, b', 'String c'],
  ['Names', "it's, that's", '2 values, each text', "String it's", "String that's"],
  ['Names', "@('a', 'b')", 'code', 'String a', 'String b'],
  ['Names', 'CN=Ann,OU=Sales', 'text', 'String CN=Ann,OU=Sales'],
  ['Names', '$name, x', '2 values: the variable $name; text', 'String Ann', 'String x'],
  ['Text', 'Hello, world', 'text', 'String Hello, world'],
  ['Text', '"C:\\Program Files\\a b.txt"', 'text', 'String C:\\Program Files\\a b.txt'],
  ['Text', '“curly”', 'text', 'String curly'],
  ['Text', ' padded ', 'text', 'String padded'],
  ['Text', "''", 'text', 'String '],
  ['Text', '$env:PLACE/My Documents', 'text with $env:PLACE filled in', 'String /srv/My Documents'],
  ['Text', '$name:8080?a="b"', 'text with $name filled in', 'String Ann:8080?a="b"'],
  ['Text', '"Hi $name"', 'text with $name filled in', 'String Hi Ann'],
  ['Text', 'id $($user.Id)!', 'text with $($user.Id) filled in', 'String id 7!'],
  ['Text', "'$name'", 'text', 'String $name'],
  ['Text', '$user.Id', 'code', 'String 7'],
  ['Text', "(Split-Path -Leaf 'a/b')", 'code', 'String b'],
  ...['$5', '^a.*$', '(a|b)', '[abc]*', '{0}', '\\\\server\\c$\\a', 'C:\\$Recycle.Bin', '256', 'a # b', '"a" "b"'].map(
    (text) => ['Text', text, 'text', `String ${text}`],
  ),
  ['Password', 'Pa$sword', 'text', 'String Pa$sword'],
  ['Count', '0x10', 'the number 16', 'Int32 16'],
  ['Count', '$user.Id * 2', 'code', 'Int32 14'],
  ['Sizes', '1.5KB, -2', '2 values: the number 1536; the number -2', 'Int64 1536', 'Int64 -2'],
  ['Sizes', '1..2', 'code', 'Int64 1', 'Int64 2'],
  ['Wait', '5', '5 seconds', 'TimeSpan 00:00:05'],
  ['Wait', "'5'", '5 seconds', 'TimeSpan 00:00:05'],
  ['Wait', '1h 30m', '1 hour 30 minutes', 'TimeSpan 01:30:00'],
  ['Wait', '250ms', '250 milliseconds', 'TimeSpan 00:00:00.2500000'],
  ['Wait', '25:00:00', '1 day 1 hour', 'TimeSpan 1.01:00:00'],
  ['Wait', 'New-TimeSpan -Days 2', 'code', 'TimeSpan 2.00:00:00'],
  ['Since', '2026-01-31 14:30', 'a date', 'DateTime 2026-01-31T14:30:00'],
  ['Since', "(Get-Date '2026-01-31').AddDays(1)", 'code', 'DateTime 2026-02-01T00:00:00'],
  ['Script', '{ $_ }', 'a script block', 'ScriptBlock $_'],
  ['Script', '$_ -gt 1 # big', 'a script block', 'ScriptBlock $_ -gt 1 # big'],
  ['Script', '$block', 'the variable $block', 'ScriptBlock 1'],
  ['Table', 'a = 1; b = x y', '2 values: a = the number 1; b = text', 'Hashtable a=Int32 1; b=String x y'],
  ['Table', "@{ a = 'b' }", 'code', 'Hashtable a=String b'],
];

const word = fc.stringMatching(/^[a-z][a-z*?.\\/_-]{0,8}$/);
const phrase = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const textItem = fc.oneof(
  phrase.map((text) => [text, 'text', `String ${text}`]),
  phrase.map((text) => [`'${text}, it''s $5'`, 'text', `String ${text}, it's $5`]),
  phrase.map((text) => [`"C:\\${text}"`, 'text', `String C:\\${text}`]),
  phrase.map((text) => [`$env:PLACE/${text}`, 'text with $env:PLACE filled in', `String /srv/${text}`]),
  fc.constant(['$name', 'the variable $name', 'String Ann']),
);
const anyItem = fc.oneof(
  textItem,
  fc.integer({ min: -99_999, max: 99_999 }).map((number) => [`${number}`, `the number ${number}`, `Int32 ${number}`]),
  fc.boolean().map((isOn) => [`$${isOn}`, `the Boolean $${isOn}`, `Boolean ${isOn}`]),
);

function listCase(parameter, items, separator) {
  const meanings = items.map(([, meaning]) => meaning);
  const several = new Set(meanings).size === 1 ? `, each ${meanings[0]}` : `: ${meanings.join('; ')}`;
  const reading = items.length === 1 ? meanings[0] : `${items.length} values${several}`;
  return [parameter, items.map(([typed]) => typed).join(separator), reading, ...items.map(([, , bound]) => bound)];
}

const listsOf = (parameter, item) =>
  fc
    .tuple(fc.array(item, { minLength: 1, maxLength: 3 }), fc.constantFrom(',', ', ', ' , '))
    .map(([items, separator]) => listCase(parameter, items, separator));
const generatedCase = fc.oneof(
  listsOf('Names', textItem),
  listsOf('Value', anyItem),
  textItem.map((item) => ['Text', ...item]),
);

const open = useBrowser();
let folder = '';
let address = '';
beforeAll(async () => {
  folder = writeModule(scratch(), 'Things', MODULE);
  address = fileUrl((await built(['build', '--module', folder])).out, 'modules/things/send-thing.html#build-a-command');
});

/** Runs in the page: types each case into its field, and reads the note and the command in both styles. */
function typeCases(cases) {
  return cases.map(([parameter, typed]) => {
    const field = document.querySelector(`.builder-field[name=${parameter}]`);
    const type = (value) => {
      const box = Object.assign(field.querySelector('.builder-texts :is(input, textarea)'), { value });
      box.dispatchEvent(new Event('input', { bubbles: true }));
    };
    type(typed);
    const note = field.querySelector('small').textContent;
    const commands = ['splat', 'line'].map((style) => {
      document.querySelector(`.builder [value=${style}]`).click();
      return document.querySelector('.builder pre').textContent;
    });
    type('');
    return { note, commands };
  });
}

test('PowerShell binds the values and types that the page says it read', async () => {
  const cases = [...CASES, ...(await fc.sample(generatedCase, { numRuns: 150 }))];
  const page = await open(address);
  await page.locator('.builder').waitFor();
  const shown = await page.evaluate(typeCases, cases);
  const commands = writeFiles(scratch(), { calls: JSON.stringify(shown.flatMap(({ commands }) => commands)) });
  const results = JSON.parse(await pwsh(RUNNER, folder, join(commands, 'calls')));
  const inLowerCase = (items) =>
    items.map((item) => item.replace(/^Boolean (True|False)$/, (_, on) => `Boolean ${on.toLowerCase()}`));
  expect(
    cases.map(([, typed], at) => [
      typed,
      shown[at].note,
      inLowerCase(results[2 * at]),
      inLowerCase(results[2 * at + 1]),
    ]),
  ).toEqual(cases.map(([, typed, reading, ...bound]) => [typed, `Read as ${reading}.`, bound, bound]));
});

test('the reader can change how a value is read', async () => {
  const page = await open(address);
  await page.getByLabel('-Text value', { exact: true }).fill('$name');
  const command = () => page.locator('.builder pre').textContent();
  expect(await command()).toBe('Send-Thing -Text $name');
  await page.getByLabel('Read -Text as').selectOption('Exact text');
  expect(await command()).toBe("Send-Thing -Text '$name'");
  await page.getByLabel('-Text value', { exact: true }).fill('hostname');
  await page.getByLabel('Read -Text as').selectOption('Code');
  expect(await command()).toBe('Send-Thing -Text (hostname)');
});

test('input that cannot be read is refused, with the reason', async () => {
  const page = await open(address);
  await page.locator('.builder').waitFor();
  const shown = await page.evaluate(typeCases, [
    ['Script', '{ $_'],
    ['Wait', 'soon'],
    ['Count', '1,000'],
    ['Table', 'a'],
  ]);
  expect(shown.map(({ note }) => note)).toEqual([
    'A bracket or a quote has no partner.',
    'Must be a length of time, such as 30s, 5m, 2h, 1d or 01:30:00.',
    'Must be a whole number.',
    'Write each as key = value.',
  ]);
});
