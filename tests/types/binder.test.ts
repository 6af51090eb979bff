import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { bindPiped } from '../../generator/core/binding/pipeline-binder.ts';
import { declaredOutputsOf, pipelineSignatureOf } from '../../generator/core/binding/pipeline-facts.ts';
import { TypeTable } from '../../generator/core/binding/pipeline-types.ts';
import { shapeOf } from '../../generator/core/model/type-entry.ts';
import { built, pwsh } from '../support/atlas.ts';
import { catalogOf, pipelineLines } from '../support/catalog.ts';
import { scratch, writeModule } from '../support/files.ts';

const SEED = Number(process.env.ATLAS_TEST_SEED ?? 20_261_221);
const TAKERS = Number(process.env.ATLAS_TEST_TAKERS ?? 200);
const NAMES = ['Serial', 'Depot', 'Weight', 'Label', 'Sent', 'Id'];
// Text holds a number that is also a version and a date, since whether a value converts is not for a page to know.
const VALUES = {
  int: '7',
  long: '8',
  string: "'9.1'",
  datetime: '[datetime]::Today',
  version: "[version]'1.2'",
  Crate: '[Crate]::new()',
  'Nullable[int]': '6',
};
const TYPES = Object.keys(VALUES);
const GENERIC = ['List[int]', 'List[string]', 'List[Crate]'].map((type) => `Collections.Generic.${type}`);
const WANTED = [
  ...TYPES,
  ...GENERIC,
  'string',
  'int',
  'string[]',
  'int[]',
  'Crate[]',
  'Thing0',
  'Thing1',
  'object',
  'label',
];
const VERBS = ['Move', 'Send', 'Set', 'Test', 'Open', 'Lock', 'Show', 'Copy', 'Save', 'Sync', 'Use', 'Edit'];

const giver = fc.record({
  form: fc.constantFrom('class', 'subclass', 'named'),
  properties: fc.dictionary(fc.constantFrom(...NAMES), fc.constantFrom(...TYPES), { minKeys: 1, maxKeys: 4 }),
});
const often = fc.constantFrom(true, true, false);
const seldom = fc.constantFrom(true, false, false);
const parameter = fc.record({
  type: fc.constantFrom(...WANTED),
  aliased: seldom,
  sets: fc.uniqueArray(
    fc.record({ set: fc.constantFrom('', 'A', 'B', 'C'), mandatory: fc.boolean(), byValue: seldom, byName: often }),
    { minLength: 1, maxLength: 2, selector: ({ set }) => set },
  ),
});
const taker = fc.record({
  defaultSet: fc.constantFrom('', 'A', 'B'),
  parameters: fc.dictionary(fc.constantFrom(...NAMES), parameter, { minKeys: 1, maxKeys: 4 }),
});
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns, unbiased: true });

function giverCode({ form, properties }, at) {
  const members = Object.entries(properties);
  // The first two are classes, as parameters name them.
  if (form === 'named' && at > 1) {
    const values = members.map(([name, type]) => `${name} = [${type}]$(${VALUES[type]})`).join('; ');
    return `function Get-Kind${at} { [OutputType('Made.Thing')] param() [pscustomobject]@{ PSTypeName = 'Made.Thing'; ${values} } }`.replaceAll(
      'Made.Thing',
      `Made.Thing${at}`,
    );
  }
  const declared = members.map(([name, type]) => `[${type}]$${name} = ${VALUES[type]}`).join('; ');
  return `class Thing${at} ${form === 'subclass' ? ': Crate' : ''} { ${declared} }
function Get-Kind${at} { [OutputType([Thing${at}])] param() [Thing${at}]::new() }`;
}

function takerCode({ defaultSet, parameters }, name) {
  const declared = Object.entries(parameters).map(([property, { type, aliased, sets }]) => {
    const attributes = sets
      .filter(({ set }) => set || sets.length === 1)
      .map(({ set, mandatory, byValue, byName }) => {
        const words = [
          set && `ParameterSetName = '${set}'`,
          mandatory && 'Mandatory',
          byValue && 'ValueFromPipeline',
          byName && 'ValueFromPipelineByPropertyName',
        ];
        return `[Parameter(${words.filter(Boolean).join(', ')})]`;
      });
    const constraint = type === 'label' ? "[PSTypeName('Made.Thing3')]" : `[${type}]`;
    return `${attributes.join('')}${constraint}${aliased ? `[Alias('${property}')]$The${property}` : `$${property}`}`;
  });
  const binding = defaultSet && `DefaultParameterSetName = '${defaultSet}'`;
  return `function ${name} { [CmdletBinding(${binding})] param(${declared.join(', ')}) process { ($PSBoundParameters.Keys | Sort-Object) -join ' ' } }`;
}

function argumentFor({ type }) {
  const item = type.replace('[]', '').replace(/.*List\[(.*)\]/, '$1');
  if (item === 'Made.Thing3') return "([pscustomobject]@{ PSTypeName = 'Made.Thing3' })";
  return `(${VALUES[item] ?? (item === 'Object' ? '1' : `[${item}]::new()`)})`;
}

test('each suggested pipeline, and each that from: finds, binds in real PowerShell to the parameters that are named', async () => {
  const givers = await sample(giver, 10);
  const takers = (await sample(taker, TAKERS)).map((shape, at) =>
    takerCode(
      shape,
      `${VERBS[Math.floor(at / givers.length) % VERBS.length]}-Kind${at % givers.length}${'s'.repeat(at / 120)}`,
    ),
  );
  const source = ['class Crate { }', ...givers.map(giverCode), ...takers].join('\n');
  const folder = writeModule(scratch(), 'Made', source);
  const content = await built(['snapshot', '--module', folder]);
  const { pages } = catalogOf(content);
  const commands = pages.filter(({ entry }) => entry.kind === 'function');

  const predictions = new Map();
  function predict(from, to, given, fed) {
    const line = given.map((name) => ` -${name} ${argumentFor(content.parameter(to, name))}`).join('');
    predictions.set(`${from} | ${to}${line}`, [...given, ...fed].sort().join(' '));
  }
  const parametersIn = (text) => [...text.matchAll(/ -(\w+)/g)].map(([, name]) => name);
  for (const [code, binds] of commands.flatMap(pipelineLines)) {
    const [, from, to] = /^(\S+) \| (\S+)/.exec(code);
    predict(from.startsWith('$') ? "'text'" : from, to, parametersIn(code), parametersIn(binds));
  }
  const suggested = predictions.size;
  const types = new TypeTable(content.modules[0].types.map(({ entry }) => ({ ...shapeOf(entry), modules: ['Made'] })));
  for (const { entry: from } of commands.filter(({ entry }) => entry.outputTypes.length > 0)) {
    for (const { entry: to } of commands.filter(({ entry }) => pipelineSignatureOf(entry))) {
      const binding = bindPiped(
        types.piped(declaredOutputsOf(from)[0], 'Made'),
        pipelineSignatureOf(to),
        types,
        'Made',
      );
      // A fit of "perhaps" depends on the piped value, so it predicts nothing that the binder could refute.
      if (!binding || binding.inputs.some(({ fit }) => fit === 'perhaps')) continue;
      predict(
        from.name,
        to.name,
        binding.given.map(({ name }) => name),
        binding.inputs.map(({ target: inlet }) => inlet.name),
      );
    }
  }
  expect(suggested).toBeGreaterThan(50);
  expect(predictions.size).toBeGreaterThan(300);

  const runs = [...predictions.keys()].map((line) => `try { "$(${line})" } catch { $_.FullyQualifiedErrorId }`);
  const output = await pwsh(`$ErrorActionPreference = 'Stop'\n${source}\n${runs.join('\n')}`);
  const bound = output.split(/\r?\n/);
  const wrong = [...predictions].flatMap(([line, names], at) => {
    const to = line.split(' ')[2];
    const from = givers[line.match(/\d+/)?.[0]];
    return names === bound[at]
      ? []
      : `${line}: ${bound[at]}, not ${names}. ${JSON.stringify(from)} ${takers.find((code) => code.includes(` ${to} `))}`;
  });
  expect(wrong).toEqual([]);
});
