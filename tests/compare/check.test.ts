import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { namesOtherType } from '../../generator/compare/check/type-spelling.ts';
import { atlas, built, fixtureSite } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { maml } from '../support/maml.ts';

const check = ({ cwd }, ...flags) => atlas(['check', ...flags], { cwd, env: { PATH: '' } });
const findings = async (...args) => JSON.parse((await check(...args, '--json')).stdout);
const brief = (found, command) =>
  found
    .filter((finding) => finding.command === command)
    .map(({ rule, parameter }) => [rule, parameter].filter(Boolean).join(' '));

describe('help that has drifted', () => {
  let site = null;
  let found = [];
  beforeAll(async () => {
    site = await fixtureSite();
    found = await findings(site);
  });

  test('Get-Lamp', () => {
    expect(brief(found, 'Get-Lamp')).toEqual([
      'wrong-mandatory Room',
      'wrong-position Room',
      'wrong-pipeline Room',
      'unknown-parameter Wattage',
      'missing-parameter-description Dimmed',
    ]);
    expect(found.find(({ parameter }) => parameter === 'Wattage').message).toMatch(/does not have\.$/);
  });

  test('Send-Invoice', () => {
    expect(brief(found, 'Send-Invoice')).toEqual([
      'unknown-parameter Fax',
      'missing-parameter-description Address',
      'missing-example',
    ]);
  });

  test('a module with no help is one finding, and the check exits with 1', async () => {
    expect(found.filter(({ module }) => module === 'Twin')).toMatchObject([{ command: '', rule: 'no-help' }]);
    expect(await check(site)).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/^Twin +\d+ +0%$/m) });
  });
});

describe('examples', () => {
  const PARAMETERS = `[Parameter(ParameterSetName = 'A', Position = 0)][ValidateSet('Red', 'Blue')][string[]]$Colour,
    [Parameter(ParameterSetName = 'B')][int]$Id, [DayOfWeek]$Day, [switch]$Dry, [string]$Note`;
  const ran = join(scratch(), 'ran');
  // An example, in which CMD stands for the command; what it must bring; and code that follows the parameters.
  const CASES = [
    ['CMD -Nope 1', ['example-unknown-parameter Nope']],
    ['1 | ForEach-Object { CMD -D 1 }', ['example-unknown-parameter D']],
    ['CMD -Colour Green', ['example-invalid-value Colour']],
    ["CMD -Dry Red, 'Green'", ['example-invalid-value Colour']],
    ['CMD -Day:Someday', ['example-invalid-value Day']],
    ['CMD -ErrorAction Explode', ['example-invalid-value ErrorAction']],
    ['CMD -Col Red `\n  -Id 1', ['example-conflicting-parameters Colour', 'example-conflicting-parameters Id']],
    ["CMD -col red -Day Mon -ea 0 -Note '-Nope' -Verbose | Sort-Object -Nope", []],
    ['CMD -Day 3 -Colour $chosen', []],
    ['CMD @options Green', []],
    ['CMD -Note -- -Nope', []],
    ['CMD -Colour <colour> -Nope', []],
    ['Other\\CMD -Nope', []],
    [`Set-Content '${ran}' 1; CMD`, []],
    ['CMD -Nope 1', [], 'dynamicparam { } end { }'],
  ];
  let found = [];
  beforeAll(async () => {
    const functions = CASES.map(([example, , body = ''], at) =>
      `function CMD {\n<#\n.EXAMPLE\n${example}\n#>\n[CmdletBinding()] param(${PARAMETERS}) ${body} }`.replaceAll(
        'CMD',
        `Test-Case${at}`,
      ),
    );
    const simple = 'function Get-Simple {\n<#\n.EXAMPLE\nGet-Simple -Anything\n#>\nparam() }';
    const snapshot = await built([
      'snapshot',
      '--module',
      writeModule(scratch(), 'Examples', [...functions, simple].join('\n')),
    ]);
    found = (await findings(snapshot)).filter(({ rule }) => rule.startsWith('example'));
  });

  test.each(CASES.map(([example, wanted], at) => ({ example, wanted, at })))('$example', ({ wanted, at }) => {
    expect(brief(found, `Test-Case${at}`)).toEqual(wanted);
  });

  test('are never run, and a simple function takes any parameter', () => {
    expect(existsSync(ran)).toBe(false);
    expect(brief(found, 'Get-Simple')).toEqual([]);
  });
});

test('one value is right if any set agrees, and a dynamic command may have any parameter', async () => {
  const claim = (name, attributes, type = 'String') =>
    `<command:parameter ${attributes}><maml:name>${name}</maml:name><dev:type><maml:name>${type}</maml:name></dev:type></command:parameter>`;
  const claims = [
    claim('Name', 'required="true" position="0" pipelineInput="True (ByValue)"'),
    claim('Size', 'required="false"', 'DateTime'),
    claim('Later', ''),
  ];
  const code = `# .EXTERNALHELP Sets-help.xml\nfunction Get-Set { [CmdletBinding()] param(
    [Parameter(ParameterSetName = 'A', Mandatory, Position = 0, ValueFromPipeline)][Parameter(ParameterSetName = 'B')][string]$Name,
    [int]$Size) dynamicparam { } end { } }`;
  const folder = writeFiles(writeModule(scratch(), 'Sets', code), {
    'Sets-help.xml': maml('Get-Set', 'Gets.', `<command:parameters>${claims.join('')}</command:parameters>`),
  });
  const errors = (await findings(await built(['snapshot', '--module', folder]))).filter(
    ({ severity }) => severity === 'error',
  );
  expect(brief(errors, 'Get-Set')).toEqual(['wrong-type Size']);
});

test.each([
  ['Int32', 'int', 'System.Int32', false],
  ['SwitchParameter', 'switch', 'System.Management.Automation.SwitchParameter', false],
  [
    'System.Nullable`1[[System.Int32, mscorlib, Version=4.0.0.0]]',
    'Nullable[int]',
    'System.Nullable[System.Int32]',
    false,
  ],
  ['List`1', 'List[string]', 'System.Collections.Generic.List[System.String]', false],
  ['Object', 'Shop.Order', 'System.Object', false],
  ['String', 'string[]', 'System.String[]', true],
  ['Int64', 'int', 'System.Int32', true],
])('help that says %s of a %s', (written, type, fullType, isWrong) => {
  expect(namesOtherType(written, { type, fullType })).toBe(isWrong);
});

describe('missing help', () => {
  let project = null;
  beforeAll(async () => {
    const cwd = writeFiles(scratch(), { 'cmdlet-atlas.config.json': '{ "module": "./src/Half" }' });
    const code =
      '\nfunction Get-Half {\n<#\n.SYNOPSIS\nHalf.\n.PARAMETER A\nOne.\n#>\n[CmdletBinding(SupportsShouldProcess)] param($A, $B) }';
    writeModule(join(cwd, 'src'), 'Half', code);
    project = await built(['snapshot'], { cwd });
  });

  test('fails only under --min-coverage or --strict', async () => {
    expect(await check(project, '--min-coverage', '50')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('50%'),
    });
    expect(await check(project, '--min-coverage', '51')).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('low-coverage'),
    });
    expect((await check(project, '--strict')).exitCode).toBe(1);
  });

  test('is reported to GitHub with its file and line', async () => {
    expect((await check(project, '--github')).stdout.split('\n')).toEqual([
      '::warning file=src/Half/Half.psm1,line=2,title=missing-parameter-description::Get-Half: -B has no description.',
      '::warning file=src/Half/Half.psm1,line=2,title=missing-example::Get-Half: There is no example.',
    ]);
  });

  test('has rules that the config file can switch off', async () => {
    const config = (rule) =>
      join(
        writeFiles(scratch(), { 'c.json': JSON.stringify({ content: project.content, disableRule: [rule] }) }),
        'c.json',
      );
    expect(brief(await findings(project, '--config', config('missing-example')), 'Get-Half')).toEqual([
      'missing-parameter-description B',
    ]);
    expect(await check(project, '--config', config('missing-examples'))).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('Did you mean "missing-example"?'),
    });
  });
});
