import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { bindPiped } from '../../generator/core/binding/pipeline-binder.ts';
import { declaredOutputsOf, pipelineSignatureOf } from '../../generator/core/binding/pipeline-facts.ts';
import { TypeTable } from '../../generator/core/binding/pipeline-types.ts';
import { shapeOf } from '../../generator/core/model/type-entry.ts';
import { built, pwsh } from '../support/atlas.ts';
import { catalogOf, pipelineLines } from '../support/catalog.ts';
import { fixture, scratch, writeModule } from '../support/files.ts';

const VALUES = { int: '7', 'Nullable[int]': '7', Level: "'High'", datetime: '[datetime]::Today', 'int[]': '1, 2' };
const WANTED = [
  'int',
  'double',
  'string',
  'List[int]',
  'List[string]',
  'HashSet[string]',
  'IList[int]',
  'IEnumerable[string]',
];

const givers = Object.entries(VALUES).map(
  ([type, value], at) => `class Box${at} { [${type}]$Size = ${value} }
function Get-Box${at} { [OutputType([Box${at}])] param() [Box${at}]::new() }`,
);
const taker = (name, type, mode) =>
  `function ${name} { param([Parameter(Mandatory, ${mode})][${type}]$Size) process { } }`;
const SOURCE = [
  'using namespace System.Collections.Generic',
  readFileSync(fixture('types', 'Bills', 'Bills.psm1'), 'utf8'),
  ...givers,
  ...WANTED.map((type, at) => taker(`Set-Box${at}`, type, 'ValueFromPipelineByPropertyName')),
  `function Get-Table { [OutputType([Data.DataTable])] param()
    $table = [Data.DataTable]::new(); $null = $table.Columns.Add('A'), $table.Rows.Add(1); $table }`,
  taker('Set-Table', 'Data.DataTable', 'ValueFromPipeline'),
  taker('Set-Row', 'Data.DataRow', 'ValueFromPipeline'),
].join('\n');

let content = null;
beforeAll(async () => {
  content = await built(['snapshot', '--module', writeModule(scratch(), 'Bills', SOURCE)]);
});

test('a pipeline is said to bind exactly where it binds in PowerShell', async () => {
  const pairs = [
    ...givers.flatMap((_, from) => WANTED.map((_, to) => [`Get-Box${from}`, `Set-Box${to}`])),
    ...['Set-Table', 'Set-Row'].map((to) => ['Get-Table', to]),
  ];
  const types = new TypeTable(content.modules[0].types.map(({ entry }) => ({ ...shapeOf(entry), modules: ['Bills'] })));
  const predicted = pairs.map(([from, to]) => {
    const piped = types.piped(declaredOutputsOf(content.command(from))[0], 'Bills');
    const binding = bindPiped(piped, pipelineSignatureOf(content.command(to)), types, 'Bills');
    return `${from} | ${to}: ${binding?.inputs.every(({ fit }) => fit !== 'perhaps') ? 'binds' : 'fails'}`;
  });
  const runs = pairs.map(
    ([from, to]) => `"${from} | ${to}: $(try { ${from} | ${to} -ErrorAction Stop; 'binds' } catch { 'fails' })"`,
  );
  const real = await pwsh(
    `Invoke-Expression (Get-Content -Raw $args[0])\n${runs.join('\n')}`,
    `${writeModule(scratch(), 'Real', SOURCE)}/Real.psm1`,
  );
  // An array also converts to a string, which is of no use to suggest.
  const isArrayToString = (line) => line.startsWith('Get-Box4 | Set-Box2');
  expect(predicted.filter((line) => !isArrayToString(line))).toEqual(
    real.split(/\r?\n/).filter((line) => !isArrayToString(line)),
  );
});

test('pages suggest the pipelines that feed an int from a Nullable or an enum', () => {
  const lines = catalogOf(content)
    .pages.filter(({ entry }) => entry.kind === 'function')
    .flatMap(pipelineLines);
  expect(lines.map(([code]) => code)).toEqual(
    expect.arrayContaining(['Get-Order | Set-Order', 'Get-Order | Test-Order', 'Get-Bill | Set-Bill']),
  );
});
