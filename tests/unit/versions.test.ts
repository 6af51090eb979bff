import { expect, test } from 'vitest';
import { isInShard, parseShard } from '../../generator/core/model/shards.ts';
import { compareVersions } from '../../generator/core/model/versions.ts';

test('versions are in the order of their numbers, and a prerelease comes before its release', () => {
  const ordered = [
    '0.9',
    '1.0.0-alpha',
    '1.0.0-beta2',
    '1.0.0-beta10',
    '1.0.0-RC.1',
    '1.0.0-rc.1.2',
    '1.0.0-rc.11',
    '1.0.0',
    '1.0.0.1',
    '1.2',
    '1.10.0',
    '10.0',
  ];
  for (const [at, version] of ordered.entries()) {
    expect(ordered.map((other) => Math.sign(compareVersions(other, version)))).toEqual(
      ordered.map((_, to) => Math.sign(to - at)),
    );
  }
  expect([compareVersions('2.1', '2.1.0.0'), compareVersions('2.1.0+build5', '2.1.0')]).toEqual([0, 0]);
});

test('a module has one shard, whatever its letter case, and many modules spread evenly', () => {
  const shardsOf = (name) => [1, 2, 3, 4].filter((number) => isInShard(name, { number, of: 4 }));
  const names = Array.from({ length: 400 }, (_, at) => `Az.Service${at}`);
  expect(names.filter((name) => shardsOf(name).length !== 1)).toEqual([]);
  expect(names.map((name) => shardsOf(name.toUpperCase()))).toEqual(names.map(shardsOf));
  for (const some of Map.groupBy(names, (name) => shardsOf(name)[0]).values()) expect(some.length).toBeGreaterThan(75);
});

test('a shard is K/N, with K from 1 to N', () => {
  expect(parseShard('2/4')).toEqual({ number: 2, of: 4 });
  expect(['0/4', '5/4', '2', '1/0', '1.5/4', '1/999'].map(parseShard)).toEqual(Array(6).fill(undefined));
});
