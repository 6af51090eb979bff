import { expect, test } from 'vitest';
import { compareContent } from '../../generator/compare/diff/compare.ts';
import { commandEntrySchema, moduleEntrySchema } from '../../generator/core/model/entry.ts';
import { snapshotSchema } from '../../generator/core/model/snapshot.ts';

const command = (name, more) => ({ kind: 'function', name, parameterSets: [{ name: 'All', syntax: '' }], ...more });
const release = (...modules) => ({
  snapshot: snapshotSchema.parse({
    format: 1,
    powerShell: {},
    modules: modules.map(([{ name }]) => ({ name, status: 'ok' })),
  }),
  modules: modules.map(([module, ...commands]) => ({
    entry: moduleEntrySchema.parse({ kind: 'module', ...module }),
    commands: commands.map((command) => ({
      url: '',
      entry: commandEntrySchema.parse({ ...command, module: module.name }),
    })),
    topics: [],
    types: [],
  })),
});
const [A, B] = [{ name: 'A' }, { name: 'B' }];

test.each([
  ['compatible module-added', release([A]), release([A], [B, command('Get-B')])],
  ['notice requirement-changed', release([A]), release([{ ...A, powerShellVersion: '7.4' }])],
  ['notice command-moved', release([A, command('Get-A')], [B]), release([A], [B, command('Get-A')])],
  [
    'notice command-hidden',
    release([A, command('Get-A')]),
    release([A, command('Get-A', { hiddenByAlias: 'Get-Date' })]),
  ],
])('%s', (expected, old, next) => {
  expect(compareContent(old, next).map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([expected]);
});
