import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { stringValue, tokenize } from '../../generator/core/powershell/lexer.ts';
import { functionsDefinedIn } from '../../generator/core/powershell/syntax.ts';
import { createCallFinder } from '../../generator/read/pwsh/calls.ts';
import { WorkerPool } from '../../generator/read/pwsh/worker-pool.ts';

const PWSH = process.env.ATLAS_TEST_PWSH;

const REAL_TOKENIZER = `
[Console]::InputEncoding = [Text.UTF8Encoding]::new($false)
$results = foreach ($code in [Console]::In.ReadToEnd() | ConvertFrom-Json) {
  $tokens = $errors = $null
  $null = [Management.Automation.Language.Parser]::ParseInput($code, [ref]$tokens, [ref]$errors)
  $found = foreach ($token in $tokens) {
    if ("$($token.Kind)" -match 'Comment|String') {
      @{ kind = $Matches[0].ToLower(); start = $token.Extent.StartOffset; text = $token.Text; value = $token.Value }
    }
  }
  @{ isValid = -not $errors; tokens = @($found) }
}
ConvertTo-Json $results -Depth 4 -Compress -EscapeHandling EscapeNonAscii`;

const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((all) => all.join(''));
const between = (open, inside, close) =>
  fc.tuple(fc.constantFrom(...open), inside, fc.constantFrom(...close)).map((all) => all.join(''));

const TEXT = ['a', ' ', '#', ' # ', '<#', '(', ')', '{', '@', '\n', '\r\n'];
const EXPANSIONS = [
  '$("#")',
  '$(1 + (2))',
  `$('"')`,
  '$("a $("#")")',
  '`"',
  '`$(',
  '``',
  '`n',
  '$$(',
  `\${a"#}`,
  '$b ',
];
const argument = fc.oneof(
  between("'‘’‚‛", joined(...TEXT, "''", '’’', '"', '`', '$('), "'‘’‚‛"),
  between('"“”„', joined(...TEXT, ...EXPANSIONS, '""', '””', "'", '’'), '"“”„'),
  between(["@'\n", '@‘ \r\n'], joined(...TEXT, "'", "\n '@", '\n"@', '$(', '`'), ["\n'@", '\r\n’@']),
  between(['@"\n', '@“ \r\n'], joined(...TEXT, ...EXPANSIONS, '"', '\n "@', '$(@"\nb\n"@)'), ['\n"@', '\r\n”@']),
  between(['<#'], joined(...TEXT, '"', "'", '“'), ['#>']),
  between(['#'], joined('a', ' ', '"', "'", '‘', '<#', '`'), ['\nGet-B', '\r\nGet-B']),
  fc.constantFrom(
    'a#b',
    '-Name',
    '`#',
    'a`n#b',
    '`"',
    '`\n',
    `\${a #'}`,
    `a\${b #}`,
    '$c',
    '(1)',
    '| Get-C',
    '@{ a = 1 }',
  ),
);
const script = fc.array(argument, { minLength: 1, maxLength: 5 }).map((all) => `Get-A ${all.join(' ')}`);

test("the lexer finds the comments and strings that PowerShell's tokenizer finds", async () => {
  const scripts = ['"x $("#") y"', 'Get-A “a # b” ‘c # d’', ...(await fc.sample(script, { numRuns: 1500 }))];
  const output = execFileSync(PWSH, ['-NoProfile', '-NonInteractive', '-Command', REAL_TOKENIZER], {
    input: JSON.stringify(scripts),
    maxBuffer: 2 ** 26,
  });
  // Some generated scripts close a string early by chance. After a syntax error, PowerShell's tokens mean little.
  const valid = JSON.parse(output.toString())
    .map((result, at) => ({ ...result, code: scripts[at] }))
    .filter(({ isValid }) => isValid);
  expect(valid.length).toBeGreaterThan(1300);
  for (const { code, tokens } of valid) {
    const found = [...tokenize(code)].filter(({ kind }) => kind === 'comment' || kind === 'string');
    expect(found, code).toEqual(tokens.map(({ kind, text, start }) => ({ kind, text, start })));
    const constants = tokens.filter(({ kind, text }) => kind === 'string' && !/\$|^@.*`/s.test(text));
    for (const { text, value } of constants) expect(stringValue(text), text).toBe(value);
  }
});

test('an indented mark ends a here-string that has no proper end', () => {
  const tokens = [...tokenize("@'\n  a\n  '@ # b")];
  expect(tokens.map(({ kind }) => kind)).toEqual(['string', 'comment']);
});

test.each([
  ['function global:Get-A { filter Skip-B($c) { } }', ['get-a', 'skip-b']],
  ['function Get-A # why\n{ }', ['get-a']],
  ['# The function Get-A (see above)\nGet-A', []],
  ['Write-Host "the function Get-A is next"', []],
  ['Get-B -Filter Get-A { 1 }', []],
])('the functions that %j defines', (code, names) => {
  expect(functionsDefinedIn(code)).toEqual(names);
});

describe('callsIn', () => {
  const pool = new WorkerPool(PWSH);
  const folder = mkdtempSync(join(tmpdir(), 'atlas-calls-'));
  afterAll(async () => {
    await pool.close();
    rmSync(folder, { recursive: true });
  });

  test.each([
    ['# Connect using module defaults\nGet-A -B', ['Get-A']],
    ['Get-A "using assembly x" # Import-DscResource', ['Get-A']],
    ['# The configuration is {default}\nGet-Configuration', ['Get-Configuration']],
    ['using module Missing\nGet-A\nusing module Other', ['Get-A']],
    ['Configuration Site\n{ File Index { Ensure = "Present" } }', []],
    ['Get-A (', []],
  ])('finds the calls in %j', async (code, names) => {
    const [calls] = await createCallFinder({ pool, seconds: 60 })([{ code }]);
    expect(calls.map(({ name }) => name)).toEqual(names);
  });

  test('parses a block once, whichever names are asked for, and keeps it for the next run', async () => {
    const runScript = vi.spyOn(pool, 'runScript');
    const options = { pool, seconds: 60, cache: { place: { folder, stamp: '', ignored: false }, record: 'calls' } };
    const code = 'Get-A -B:1 c | ./d/Run.ps1';
    const callsIn = createCallFinder(options);
    const elements = [{ parameter: 'B', values: ['1'] }, { values: ['c'] }];
    expect(await callsIn([{ code, names: ['get-a'] }])).toMatchObject([[{ name: 'Get-A', line: 1, elements }]]);
    expect(await callsIn([{ code, names: ['run.ps1'] }])).toMatchObject([[{ before: ['Get-A'] }]]);
    expect((await createCallFinder(options)([{ code }]))[0]).toHaveLength(2);
    expect(runScript).toHaveBeenCalledTimes(1);
  });
});
