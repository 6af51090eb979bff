import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyBaseline } from '../../generator/cli/baseline-file.ts';
import { checkHelp } from '../../generator/compare/check/check-help.ts';
import { CHECK_RULES } from '../../generator/compare/check/finding.ts';
import { checkGuides } from '../../generator/compare/check/guides.ts';
import { commandEntrySchema } from '../../generator/core/model/entry.ts';
import { settingsSchema } from '../../generator/core/model/settings.ts';
import { snapshotSchema } from '../../generator/core/model/snapshot.ts';
import { scratch } from '../support/files.ts';

const command = (name, more) =>
  commandEntrySchema.parse({
    ...{
      kind: 'function',
      name,
      module: 'A',
      advanced: true,
      helpSource: 'markdown',
      parameterSets: [{ name: 'All', syntax: '' }],
    },
    parameters: ['Name', 'Id'].map((name, position) => ({ name, type: 'int', sets: [{ name: 'All', position }] })),
    ...more,
  });
const errorsOf = (commands, settings = {}) =>
  checkHelp(
    commands,
    snapshotSchema.parse({ format: 1, powerShell: {}, platform: 'Linux' }),
    settingsSchema.parse(settings),
  )
    .flatMap(({ findings }) => findings)
    .filter(({ rule }) => CHECK_RULES[rule] === 'error');
const claiming = (name, places) =>
  command(name, { documented: places.map((place, at) => ({ name: ['Name', 'Id'][at], position: [place] })) });

test.each([
  [[[1], [1, 2]], []],
  [[[1]], []],
  [[[0, 1], [1]], ['1 Name']],
  [[[1, 2], [0]], []],
  [[[1, 2], [2]], ['1 Name']],
  [[[1, 0]], ['0 Name', '0 Id']],
  [[[0, 1], [0, 1], [0, 1], [1], [1, 2]], []],
])('help that gives the positions of a module as %j counts from one number', (claims, wrong) => {
  expect(
    errorsOf(claims.map((places, at) => claiming(`${at}`, places))).map(
      ({ command, parameters }) => `${command} ${parameters}`,
    ),
  ).toEqual(wrong);
});

test.each([
  ['function', 'Nmae', 'does not have. Did you mean -Name?'],
  ['cmdlet', 'Nmae', 'does not have. Did you mean -Name?'],
  ['function', 'To', 'does not have.'],
  ['cmdlet', 'Registry', 'does not have.'],
  ['cmdlet', 'Registry', 'does not have on Linux.', 'Microsoft.PowerShell.Core'],
])('a %s that lacks -%s %s', (kind, typed, end, module = 'A') => {
  const lacks = command('Get-A', {
    kind,
    module,
    documented: [{ name: typed }],
    exampleCalls: [{ example: 1, parameters: [typed] }],
  });
  expect(errorsOf([lacks]).map(({ message }) => message.slice(-end.length))).toEqual([end, end]);
});

const drifted = (name, ...unknown) => command(name, { documented: unknown.map((name) => ({ name })) });

test('one finding is silenced by its rule and command', () => {
  const ignoreFindings = [
    { rule: 'unknown-parameter', command: 'get-*' },
    { rule: 'unknown-parameter', command: 'A\\Set-A', parameter: '-Old' },
    { rule: 'wrong-type', command: 'New-A' },
  ];
  const found = errorsOf(
    ['Get-A', 'Set-A', 'New-A'].map((name) => drifted(name, 'Old', 'Gone')),
    { ignoreFindings },
  );
  expect(found.map(({ command, parameters }) => `${command} ${parameters}`)).toEqual([
    'New-A Old',
    'New-A Gone',
    'Set-A Gone',
  ]);
  expect(() => errorsOf([], { ignoreFindings: [{ rule: 'wrong-typ', command: 'A' }] })).toThrow(
    'Did you mean "wrong-type"?',
  );
});

test('a baseline accepts old findings and no new ones, however it was saved', () => {
  const file = join(scratch(), 'new', 'baseline.json');
  const [old, next] = [errorsOf([drifted('Get-A', 'Old', 'Gone')]), errorsOf([drifted('Get-A', 'Old', 'Fresh')])];
  expect(() => applyBaseline(old, file)).toThrow('Write one with --update-baseline');
  expect(applyBaseline(old, file, true).fresh).toEqual([]);
  writeFileSync(file, `\uFEFF${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(applyBaseline(next, file)).toMatchObject({
    fresh: [{ parameters: ['Fresh'] }],
    note: expect.stringContaining('1 that no longer occurs'),
  });
  writeFileSync(file, '{ "name": "another file" }');
  expect(() => applyBaseline(old, file, true)).toThrow('is not a baseline');
});

test('-Etc in an example stands for more parameters', () => {
  expect(errorsOf([command('Get-A', { exampleCalls: [{ example: 1, parameters: ['Name', 'Etc'] }] })])).toEqual([]);
});

test('a dead link fails the check, unless it starts at the root of a site that may have other parts', () => {
  const deadLinks = ['gone.md', '/blog'].map((address, line) => ({ kind: 'link', line, address }));
  const found = checkGuides([{ file: 'a.md', path: 'a', calls: [], deadLinks }], [], { modules: [] });
  expect(found.map(({ rule }) => CHECK_RULES[rule])).toEqual(['error', 'warning']);
});
