import { beforeAll, describe, expect, test } from 'vitest';
import { compareContent } from '../../generator/compare/diff/compare.ts';
import { built, pwsh } from '../support/atlas.ts';
import { scratch, writeModule } from '../support/files.ts';

const inSet = (set, more = '') => `[Parameter(ParameterSetName = '${set}'${more && `, ${more}`})]`;
const advanced = (parameters, binding = '') => `[CmdletBinding(${binding})] param(${parameters})`;
const named = (parameters) => advanced(parameters, 'PositionalBinding = $false');

const piped = (set, declaration) => inSet(set, 'Mandatory, ValueFromPipeline') + declaration;
const BY_NAME = `${inSet('X', 'Mandatory, ValueFromPipelineByPropertyName')}[int]$A`;

// A rule, the old and the new declaration (none if it is gone), and a call in which CMD stands for the command.
const BREAKING = [
  ['command-removed', advanced('$A'), undefined, 'CMD'],
  ['alias-removed', `[Alias('CMD-alias')]${advanced('$A')}`, advanced('$A'), 'CMD-alias'],
  ['alias-removed', advanced("[Alias('Old')]$A"), advanced('$A'), 'CMD -Old 1'],
  ['parameter-removed', advanced('$A, $B'), advanced('$A'), 'CMD -B 1'],
  ['parameter-mandatory', advanced('$A'), advanced('[Parameter(Mandatory)]$A'), 'CMD'],
  ['parameter-mandatory', named('$A'), named('$A, [Parameter(Mandatory)]$B'), 'CMD -A 1'],
  ['position-changed', advanced('$A, $B'), advanced('$B, $A'), 'CMD 1'],
  ['position-lost', advanced('$A'), named('$A'), 'CMD 1'],
  ['pipeline-lost', advanced('[Parameter(ValueFromPipeline)]$A'), advanced('$A'), '1 | CMD'],
  [
    'pipeline-lost',
    advanced('[Parameter(ValueFromPipelineByPropertyName)]$A'),
    advanced('$A'),
    '[pscustomobject]@{ A = 1 } | CMD',
  ],
  ['remaining-arguments-lost', named('[Parameter(ValueFromRemainingArguments)]$A'), named('$A'), 'CMD 1 2'],
  ['type-changed', advanced('[string]$A'), advanced('[int]$A'), 'CMD -A word'],
  ['type-changed', advanced('[int[]]$A'), advanced('[int]$A'), 'CMD -A 1, 2'],
  ['type-changed', advanced('[long]$A'), advanced('[int]$A'), 'CMD -A 5000000000'],
  ['type-changed', named('[switch]$A'), named('[bool]$A'), 'CMD -A'],
  ['value-removed', advanced("[ValidateSet('a', 'b')]$A"), advanced("[ValidateSet('a')]$A"), 'CMD -A b'],
  ['validation-tightened', advanced('[string]$A'), advanced("[ValidateSet('a')][string]$A"), 'CMD -A b'],
  [
    'validation-tightened',
    advanced('[ValidateRange(1, 9)][int]$A'),
    advanced('[ValidateRange(1, 5)][int]$A'),
    'CMD -A 9',
  ],
  ['validation-tightened', advanced('[string]$A'), advanced('[ValidateLength(1, 2)][string]$A'), 'CMD -A abc'],
  ['validation-tightened', advanced('[int[]]$A'), advanced('[ValidateCount(1, 1)][int[]]$A'), 'CMD -A 1, 2'],
  ['validation-tightened', advanced('[string]$A'), advanced("[ValidatePattern('^\\d$')][string]$A"), 'CMD -A a'],
  ['validation-tightened', advanced('[string]$A'), advanced('[ValidateNotNullOrEmpty()][string]$A'), "CMD -A ''"],
  [
    'parameters-conflict',
    named('$A, $B'),
    advanced(`${inSet('X')}$A, ${inSet('Y')}$B`, "DefaultParameterSetName = 'X'"),
    'CMD -A 1 -B 2',
  ],
  [
    'set-ambiguous',
    advanced(`${inSet('X')}$A, ${inSet('Y')}$B`, "DefaultParameterSetName = 'X'"),
    advanced(`${inSet('X')}$A, ${inSet('Y')}$B`),
    'CMD',
  ],
  [
    'set-ambiguous',
    advanced(piped('X', '[string]$A')),
    advanced(`${piped('X', '[string]$A')}, ${piped('Y', '[string]$B')}`),
    "'x' | CMD",
  ],
  [
    'pipeline-lost',
    advanced(piped('X', '[string]$A')),
    advanced(`${piped('X', '[string]$A')}, ${piped('Y', '[string[]]$B')}`, "DefaultParameterSetName = 'Y'"),
    "'x' | CMD",
  ],
  ['pipeline-lost', advanced(BY_NAME), advanced(`${BY_NAME}, ${piped('Y', '$B')}`), '[pscustomobject]@{ A = 1 } | CMD'],
  ['should-process-dropped', advanced('', 'SupportsShouldProcess'), advanced(''), 'CMD -WhatIf'],
  ['paging-dropped', advanced('', 'SupportsPaging'), advanced(''), 'CMD -First 1'],
  ['common-parameters-dropped', advanced('$A'), 'param($A)', 'CMD -Verbose'],
];

// The gravest class, its rule, and the two declarations.
const HARMLESS = [
  ['notice', 'default-changed', advanced('$A = 1'), advanced('$A = 2')],
  [
    'notice',
    'confirm-impact-changed',
    advanced('', 'SupportsShouldProcess'),
    advanced('', "SupportsShouldProcess, ConfirmImpact = 'High'"),
  ],
  ['notice', 'output-type-changed', `[OutputType([int])]${advanced('')}`, `[OutputType([string])]${advanced('')}`],
  ['notice', 'parameter-obsolete', advanced('$A'), advanced("[Obsolete('Soon.')]$A")],
  ['notice', 'prefix-ambiguous', named('$Name'), named('$Name, $Namespace')],
  [
    'notice',
    'default-set-changed',
    advanced(`${inSet('X')}$A, ${inSet('Y')}$B`, "DefaultParameterSetName = 'X'"),
    advanced(`${inSet('X')}$A, ${inSet('Y')}$B`, "DefaultParameterSetName = 'Y'"),
  ],
  [
    'notice',
    'validation-changed',
    advanced('[ValidateScript({ $_ })]$A'),
    advanced('[ValidateScript({ $_ -gt 1 })]$A'),
  ],
  ['notice', 'wildcards-changed', advanced('[SupportsWildcards()]$A'), advanced('$A')],
  ['notice', 'common-parameters-added', 'param()', advanced('')],
  ['compatible', 'alias-added', advanced('$A'), advanced("[Alias('Other')]$A")],
  ['compatible', 'parameters-combine', advanced(`${inSet('X')}$A, ${inSet('Y')}$B`), named('$A, $B')],
  ['compatible', 'position-added', named('$A'), advanced('$A')],
  ['compatible', 'pipeline-added', named('$A'), named('[Parameter(ValueFromPipeline)]$A')],
  ['compatible', 'remaining-arguments-added', named('$A'), named('[Parameter(ValueFromRemainingArguments)]$A')],
  ['compatible', 'should-process-added', advanced(''), advanced('', 'SupportsShouldProcess')],
  ['compatible', 'paging-added', advanced(''), advanced('', 'SupportsPaging')],
  [
    'compatible',
    'parameter-added',
    advanced(piped('X', '[string]$A')),
    advanced(`${piped('X', '[string]$A')}, ${piped('Y', '[version]$B')}`),
  ],
  ['compatible', 'type-changed', advanced('[int]$A'), advanced('[long[]]$A')],
  ['compatible', 'parameter-optional', advanced('[Parameter(Mandatory)]$A'), advanced('$A')],
  [
    'compatible',
    'validation-loosened',
    advanced('[ValidateRange(1, 5)][int]$A'),
    advanced('[ValidateRange(0, 9)][int]$A'),
  ],
  [
    'compatible',
    'parameter-added',
    advanced(`${inSet('X', 'Mandatory')}$A`),
    advanced(`${inSet('X', 'Mandatory')}$A, ${inSet('Y', 'Mandatory')}$B`),
  ],
  [undefined, undefined, advanced('[Parameter(Position = 0)]$A'), advanced('[Parameter(Position = 5)]$A')],
  [
    undefined,
    undefined,
    advanced(`${inSet('X', 'Mandatory')}$A, ${inSet('Y')}$B`, "DefaultParameterSetName = 'X'"),
    advanced(`${inSet('Y', 'Mandatory')}$A, ${inSet('X')}$B`, "DefaultParameterSetName = 'Y'"),
  ],
];

const CASES = [...BREAKING.map(([, old, next]) => [old, next]), ...HARMLESS.map(([, , old, next]) => [old, next])];
const nameOf = (index) => `Test-Case${index}`;
const BODY = 'process { "bound $($PSBoundParameters.Keys) $($PSBoundParameters.Values)" }';

let changes = [];
let outcomes = [];
beforeAll(async () => {
  const folders = [0, 1].map((side) => {
    const functions = CASES.map(
      (pair, at) => pair[side] && `function CMD { ${pair[side]} ${BODY} }`.replaceAll('CMD', nameOf(at)),
    );
    return writeModule(scratch(), 'Cases', functions.join('\n'));
  });
  const [old, next] = await Promise.all(folders.map((folder) => built(['snapshot', '--module', folder])));
  changes = compareContent(old, next);
  const calls = BREAKING.map(([, , , call], at) => `try { ${call.replace('CMD', nameOf(at))} } catch { 'refused' }`);
  const script = `$global:ErrorActionPreference = 'Stop'\nImport-Module $args[0]\n${calls.join('\n')}`;
  outcomes = await Promise.all(folders.map(async (folder) => (await pwsh(script, folder)).split(/\r?\n/)));
});

const changesOf = (index) => changes.filter(({ command }) => command === nameOf(index));

describe('is breaking, and a real call shows it:', () => {
  test.each(BREAKING.map(([rule, , , call], index) => ({ rule, call, index })))('$rule: $call', ({ rule, index }) => {
    expect(changesOf(index)).toContainEqual(expect.objectContaining({ severity: 'breaking', rule }));
    const [before, after] = outcomes.map((lines) => lines[index]);
    expect(before).toMatch(/^bound/);
    expect(after).toMatch(/^(bound|refused)/);
    expect(after).not.toBe(before);
  });
});

test.each(HARMLESS.map(([severity, rule], at) => ({ severity, rule, index: BREAKING.length + at })))(
  'breaks nothing: $rule',
  ({ severity, rule, index }) => {
    const [gravest] = changesOf(index);
    expect([gravest?.severity, gravest?.rule]).toEqual([severity, rule]);
  },
);

test('a removed module, and an alias that runs another command, break real calls', async () => {
  const [before, after] = ['One', 'Two'].map((target) =>
    writeModule(
      scratch(),
      'Kept',
      `function Get-One { 1 }; function Get-Two { 2 }; Set-Alias pick Get-${target}`,
      "AliasesToExport = 'pick'",
    ),
  );
  const gone = writeModule(scratch(), 'Gone', 'function Get-Gone { 3 }');
  const found = compareContent(
    await built(['snapshot', '--module', before, '--module', gone]),
    await built(['snapshot', '--module', after]),
  );
  expect(found.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([
    'breaking module-removed',
    'breaking alias-changed',
  ]);
  const script = 'Import-Module $args; "$(pick) $(try { Get-Gone } catch { 0 })"';
  expect([await pwsh(script, before, gone), await pwsh(script, after)]).toEqual(['1 3', '2 0']);
});
