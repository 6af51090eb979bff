import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortestCalls } from '../../generator/core/binding/shortest-call.ts';
import { problemOf } from '../../generator/views/builder/checks.ts';
import { commandText } from '../../generator/views/builder/command-text.ts';
import { unpackForm } from '../../generator/views/builder/fields.ts';
import { formData } from '../../generator/views/builder/form-data.ts';
import { progressOf } from '../../generator/views/builder/progress.ts';
import { built, pwsh } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const REPORT = '@{ set = $PSCmdlet.ParameterSetName; bound = $PSBoundParameters }';
const MODULE = `\uFEFF
function Send-Thing { [CmdletBinding(DefaultParameterSetName = 'ByName')] param(
  [Parameter(ParameterSetName = 'ByName', Mandatory, Position = 0)][string[]]$Name,
  [Parameter(ParameterSetName = 'ById', Mandatory)][Parameter(ParameterSetName = 'Both', Mandatory)][long]$Id,
  [Parameter(ParameterSetName = 'Both', Mandatory)][Parameter(ParameterSetName = 'ByName')][string]$Place,
  [Parameter(ParameterSetName = 'Loose')][switch]$Loose,
  [ValidateSet("it's", 'a b', '$x', '-dash', '“curly”', '1.0')][string]$Pick,
  [string]$Text, $Anything, [bool]$Flag, [hashtable]$Table, [securestring]$Secret, [pscredential]$Credential
) ${REPORT} }
function Test-Odd? { [CmdletBinding()] param([string]\${2nd}, [string]\${a b}, [string]$Größe, [string]$Keys) ${REPORT} }
function switch { [CmdletBinding()] param([string]$Text) ${REPORT} }
function Get-Masked { [CmdletBinding()] param([string]$Text) ${REPORT} }
Set-Alias Get-Masked Get-Date
Export-ModuleMember -Function * -Alias *`;

// Texts come back as UTF-16 code units, so that no encoding on the way can hide a difference.
const RUNNER = `Import-Module $args[0] -DisableNameChecking
function Get-Credential { [pscredential]::new('prompted', [securestring]::new()) }
function Read-Host { [securestring]::new() }
function Get-Units($Value) { ([int[]][char[]]"$Value") -join ' ' }
$results = foreach ($line in [IO.File]::ReadAllLines($args[1])) {
  try {
    $got = & ([scriptblock]::Create([Text.Encoding]::Unicode.GetString([Convert]::FromBase64String($line))))
    $bound = [ordered]@{}
    foreach ($pair in $got.bound.GetEnumerator()) {
      $items = if ($pair.Value -is [hashtable]) { $pair.Value.GetEnumerator() | % { "$($_.Key)=$($_.Value)" } } else { $pair.Value }
      $bound[$pair.Key] = @(foreach ($item in , $items | % { $_ }) { Get-Units $item })
    }
    @{ set = $got.set; bound = $bound }
  } catch { @{ error = "$_" } }
}
ConvertTo-Json @($results) -Depth 5 -Compress`;

const HOSTILE = [
  ...'\'"`$;#@,&|(){}[]*- \n\r\t\0‘’‚‛“”„–\u0085\u2028\u202eé😀a1',
  '$(throw 1)',
  '--%',
  '<#',
  "'@",
  '\ud800',
];
const hostile = fc.string({ unit: fc.constantFrom(...HOSTILE), minLength: 1 });

/** What a reader gives, and what must then arrive. */
function answersFor({ kind, values, list }) {
  const same = (texts) => ({ texts, arrives: texts });
  if (kind === 'switch') return fc.constant({ texts: [], arrives: ['True'] });
  if (kind === 'secret') return fc.constant({ texts: [], arrives: ['System.Security.SecureString'] });
  if (kind === 'credential') return fc.constant({ texts: [], arrives: ['System.Management.Automation.PSCredential'] });
  if (kind === 'bool') return fc.boolean().map((on) => ({ texts: [`$${on}`], arrives: [on ? 'True' : 'False'] }));
  if (kind === 'integer') return fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((number) => same([`${number}`]));
  if (kind === 'table') return hostile.map((text) => same([`it's=x${text}`]));
  if (values) return fc.constantFrom(...values).map((value) => same([value]));
  return fc.array(hostile, { minLength: 1, maxLength: list ? 3 : 1 }).map(same);
}

function callsOf(form) {
  const fields = form.parameters;
  return fc.constantFrom(...form.parameterSets).chain((set) => {
    const members = fields.flatMap((field) => {
      const membership = field.sets.find(({ name }) => name === set.name);
      const answer = answersFor(field).map((given) => ({ field, ...given }));
      return membership ? (membership.mandatory ? answer : fc.option(answer, { freq: 2 })) : [];
    });
    return fc
      .record({
        answers: fc.tuple(...members).map((all) => all.filter(Boolean)),
        style: fc.constantFrom('line', 'splat'),
      })
      .filter(
        ({ answers }) =>
          !progressOf(
            form,
            answers.map(({ field }) => field),
            set,
          ).obstacle,
      )
      .map(({ answers, style }) => ({ set: set.name, answers, text: commandText(form.call, answers, style) }));
  });
}

const unitsOf = (text) => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at)).join(' ');

async function run(folder, texts) {
  const lines = texts.map((text) => Buffer.from(text, 'utf16le').toString('base64'));
  return JSON.parse(await pwsh(RUNNER, folder, join(writeFiles(scratch(), { calls: lines.join('\n') }), 'calls')));
}

test('built commands bind the intended set and the exact values, whatever the text', async () => {
  const folder = writeModule(scratch(), 'Echo', MODULE);
  const { commands, snapshot } = await built(['snapshot', '--module', folder]);
  const calls = [];
  for (const entry of commands) {
    const form = unpackForm(formData(entry, snapshot.commonParameters, false));
    calls.push(...(await fc.sample(callsOf(form), { numRuns: entry.name === 'Send-Thing' ? 500 : 50 })));
  }
  expect(calls).toHaveLength(650);
  expect(new Set(calls.map(({ set }) => set)).size).toBe(5);
  const results = await run(
    folder,
    calls.map(({ text }) => text),
  );
  for (const [at, { set, answers, text }] of calls.entries()) {
    expect(answers.map((answer) => problemOf(answer)).join('')).toBe('');
    const bound = Object.fromEntries(answers.map(({ field, arrives }) => [field.name, arrives.map(unitsOf)]));
    expect(results[at], text).toEqual({ set, bound });
  }
});

test('the shortest call of each set binds that set', async () => {
  const folder = writeModule(scratch(), 'Echo', MODULE);
  const calls = shortestCalls((await built(['snapshot', '--module', folder])).command('Send-Thing'));
  const results = await run(
    folder,
    calls.map(({ text }) => text.replace(/<\S+>/g, '1')),
  );
  expect(calls).toHaveLength(4);
  expect(results.map(({ set }) => set)).toEqual(calls.map(({ set }) => set.name));
});
