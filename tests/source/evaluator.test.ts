import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Loader } from '../../generator/read/source/loader.ts';
import { SourceTree } from '../../generator/read/source/source-tree.ts';
import { UNKNOWN } from '../../generator/read/source/values.ts';
import { pwsh } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { LINUX, outlineCache } from './source-reader.ts';

const outlines = outlineCache();
const folder = writeFiles(scratch(), { 'Public/Get-A.ps1': '', 'Public/Deep/Get-B.ps1': '', 'Public/notes.txt': '' });
const tree = new SourceTree(folder);

/** Writes a script that returns a table with the output of each piece of code, and evaluates that script. */
async function evaluateAll(name, codes) {
  const file = join(folder, name);
  writeFiles(folder, { [name]: `@{\n${codes.map((code, index) => `'${index}' = @(${code})`).join('\n')}\n}` });
  const table = await outlines.untilComplete(() => new Loader(tree, outlines, LINUX).readDataFile(file));
  return Object.fromEntries(codes.map((code, index) => [code, table.get(`${index}`)]));
}

const DECIDABLE = [
  `$name = 'a'; "x-$name-$($name)"`,
  `'{1}/{0}' -f 'a', 'b'`,
  `'Get-Thing' -replace '^get', 'Set'`,
  `'lib/' + 'a.ps1'`,
  `@('a') + 'b'`,
  `$verb = 'Get-'; $verb + 'A' + 'B'; [string[]]$names = 'a'; $names + 'b'; 1 + 2`,
  `'x' | % { 'begin' } { $_ } { 'end' }; 'y' | % -Begin { 'begin' } { $_ }`,
  `switch -Regex ('ab', 'c') { '^a' { $_ } default { 'other' } }`,
  `'a', 'b', 'ab' -like 'a*'`,
  `'a' -ne 'A'; 'a' -in 'b', 'A'; 'a', 'b' -notcontains 'c'; 10 -gt 9; $null -eq $null`,
  `$true -and -not $false; $false -or $false; $null ?? 'x'`,
  `'A.ps1'.ToLower().Replace('.ps1', ''); 'ab'.EndsWith('b'); [void]'x'`,
  `$table = @{ Key = 'a' }; $table.Other = 'b'; $table['key']; $table.other`,
  `if ($false) { 'a' } elseif ('x') { 'b' } else { 'c' }`,
  `switch ('b') { 'a' { 1 } 'b' { 2 } default { 3 } }`,
  `foreach ($item in 1, 2, 3, 4) { if ($item -eq 2) { continue }; if ($item -eq 4) { break }; $item }`,
  `& { param($First, $Second) $Second; return; 'never' } 'a' -Second 'b'`,
  `'a', 'b' | Where-Object { $_ -ne 'a' } | ForEach-Object { "$_!" }`,
  `$list = [Collections.Generic.List[string]]::new(); $list.Add('a'); $list.Count`,
  `(Get-ChildItem $PSScriptRoot/Public -Filter *.ps1 -Recurse | Sort-Object Name).BaseName`,
  `Get-ChildItem $PSScriptRoot/Public -Directory -Name`,
  `Get-ChildItem $PSScriptRoot/Public -File | Where-Object Extension -eq '.txt' | Select-Object -ExpandProperty Name`,
  `Test-Path (Join-Path $PSScriptRoot 'Public'); Test-Path $PSScriptRoot/None; Split-Path 'a/b.ps1' -Leaf`,
  `[IO.Directory]::GetFiles("$PSScriptRoot/Public", '*.ps1') | % { [IO.Path]::GetFileName($_) }`,
];

test('the evaluator gives the same output as PowerShell', async () => {
  const evaluated = await evaluateAll('decidable.ps1', DECIDABLE);
  const real = JSON.parse(await pwsh('& $args[0] | ConvertTo-Json', join(folder, 'decidable.ps1')));
  expect(evaluated).toEqual(Object.fromEntries(DECIDABLE.map((code, index) => [code, real[index]])));
});

const UNDECIDABLE = {
  'Get-Date': [UNKNOWN],
  "if (Get-Date) { 'a' } else { 'b' }": ['a', 'b', UNKNOWN],
  "$name = 'a'; if (Get-Date) { $name = 'b' }; $name": ['b', 'a', UNKNOWN],
  "while ($true) { 'a' }": ['a', UNKNOWN],
  "'a', 'b' | Where-Object { Get-Date }": ['a', 'b', UNKNOWN],
  '(Get-Date) -or $true; (Get-Date) -and $true': [true, UNKNOWN],
  "'aaaa' -match '(a+)+$'": [UNKNOWN],
};

test('the evaluator keeps every possible output, and marks what it cannot know', async () => {
  expect(await evaluateAll('undecidable.ps1', Object.keys(UNDECIDABLE))).toEqual(UNDECIDABLE);
});
