import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { existsIn } from '../../generator/core/binding/sets.ts';
import { byName } from '../../generator/core/model/names.ts';
import { built, fixtureSite, moduleFlags, pwsh, STOCK_MODULES, stockSite } from '../support/atlas.ts';
import { fixture, treeOf } from '../support/files.ts';

const READING = fileURLToPath(new URL('plain-reading.ps1', import.meta.url));

function inPowerShellTerms({ name, kind, parameterSets, parameters }) {
  const membersOf = (set) =>
    parameters
      .filter((parameter) => existsIn(parameter, 'FileSystem'))
      .flatMap(({ name, aliases, dynamic, sets }) =>
        sets
          .filter((membership) => membership.name === set)
          .map((membership) => ({ ...membership, position: membership.position ?? 'named', name, aliases, dynamic })),
      );
  return { name, kind, sets: parameterSets.map((set) => ({ ...set, parameters: membersOf(set.name) })) };
}

const inOrder = (commands) =>
  commands
    .map((command) => ({
      ...command,
      sets: command.sets.map((set) => ({ ...set, parameters: set.parameters.toSorted(byName) })),
    }))
    .sort(byName);

const FIXTURES = ['Shapes', 'Prefixed', 'Twin'];
let truthByModule = null;

// Each module is read in a runspace of its own, which gives one line of JSON.
beforeAll(async () => {
  const modules = [...STOCK_MODULES, ...FIXTURES.map((name) => fixture('good', name))];
  const output = await pwsh(
    `$script, $modules = $args
    foreach ($module in $modules) {
      [powershell]::Create([initialsessionstate]::CreateDefault2()).AddCommand($script).AddArgument($module).Invoke()
    }`,
    READING,
    ...modules,
  );
  const lines = output.split(/\r?\n/);
  expect(lines).toHaveLength(modules.length);
  truthByModule = new Map(modules.map((module, index) => [basename(module), JSON.parse(lines[index])]));
});

function expectTruth(site, module) {
  const truth = truthByModule.get(module);
  const entries = site.commands.filter((entry) => entry.module === module);
  expect(truth.length).toBeGreaterThan(0);
  expect(inOrder(entries.map(inPowerShellTerms))).toEqual(inOrder(truth));
}

test.each(STOCK_MODULES)('%s is as a plain reading of pwsh has it', async (module) => {
  expectTruth(await stockSite(), module);
});

test.each(FIXTURES)('the fixture %s is as a plain reading of pwsh has it', async (module) => {
  expectTruth(await fixtureSite(), module);
});

test('each shortest prefix binds in the real binder, and a shorter one does not', async () => {
  const { commands } = await fixtureSite();
  // A call of a hidden function reaches its alias instead, and a switch needs no argument, so it would run the command.
  const cases = commands
    .filter(({ module, hiddenByAlias }) => module === 'Shapes' && !hiddenByAlias)
    .flatMap(({ name, parameters }) =>
      parameters.filter(({ type }) => type !== 'switch').map((parameter) => ({ command: name, ...parameter })),
    );
  // A parameter without its argument makes the binder name it, and the command does not run.
  const bound = await pwsh(
    `Import-Module $args[0] -DisableNameChecking
    function Get-Bound($Command, $Prefix) {
      if (-not $Prefix) { return '-' }
      try { $null = Invoke-Expression "& '$Command' -$Prefix"; '-' }
      catch { if ($_.FullyQualifiedErrorId -like 'MissingArgument*') { $_.Exception.ParameterName } else { '-' } }
    }
    ${cases.map(({ command, shortest }) => `"$(Get-Bound '${command}' '${shortest}') $(Get-Bound '${command}' '${shortest.slice(0, -1)}')"`).join('\n')}`,
    fixture('good/Shapes'),
  );
  const answers = bound.split(/\r?\n/).map((line) => line.split(' '));
  expect(cases.length).toBeGreaterThan(40);
  expect(answers.map(([exact]) => exact)).toEqual(cases.map(({ name }) => name));
  expect(cases.filter(({ name }, index) => answers[index][1] === name)).toEqual([]);
});

test('a snapshot with one job is the same bytes as one with several', async () => {
  const single = await built(['snapshot', '--jobs', '1', ...moduleFlags(STOCK_MODULES)]);
  expect(treeOf(single.content)).toEqual(treeOf((await stockSite()).content));
});

test('providers add and take away dynamic parameters', async () => {
  const { command, parameter } = await stockSite();
  expect(parameter('Set-Item', 'Options')).toMatchObject({ dynamic: true, providers: ['Alias', 'Function'] });
  expect(parameter('Get-ChildItem', 'Directory').providers).toEqual(['FileSystem']);
  expect(parameter('Get-ChildItem', 'Recurse').providers).toEqual([]);
  const syntaxIn = (provider) =>
    command('Set-Item').providers.find(({ name }) => name === provider).parameterSets[0].syntax;
  expect(syntaxIn('Function')).toContain('[-Options <ScopedItemOptions>]');
  expect(syntaxIn('FileSystem')).not.toContain('-Options');
});

test('built-in commands have their aliases, suggestions and common parameters', async () => {
  const { command, parameter, snapshot } = await stockSite();
  expect(command('ForEach-Object').aliases).toEqual(['%', 'foreach']);
  expect(parameter('Out-File', 'Encoding')).toMatchObject({
    values: [],
    suggestions: expect.arrayContaining(['utf8']),
  });
  expect(parameter('Get-ChildItem', 'Attributes')).toMatchObject({
    valuesCombine: true,
    values: expect.arrayContaining(['Hidden']),
  });
  const common = await pwsh('[Management.Automation.Cmdlet]::CommonParameters');
  expect(snapshot.commonParameters.map(({ name }) => name).sort()).toEqual(common.split(/\r?\n/).sort());
});
