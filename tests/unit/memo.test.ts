import { expect, test } from 'vitest';
import { MemoTable, memo, memoAsync } from '../../generator/system/cache.ts';
import { scratch } from '../support/files.ts';

const newCache = () => ({ folder: scratch(), stamp: 'test', ignored: false });

test('work is repeated only when its key changes', () => {
  const cache = newCache();
  expect(memo(cache, 'record', 'a', () => 1)).toBe(1);
  expect(memo(cache, 'record', 'a', () => 2)).toBe(1);
  expect(memo(cache, 'record', 'b', () => 3)).toBe(3);
});

test('a key function is called again after the work', () => {
  const cache = newCache();
  let runs = 0;
  const key = () => `after ${runs} runs`;
  const work = () => ++runs;
  expect([memo(cache, 'record', key, work), memo(cache, 'record', key, work)]).toEqual([1, 1]);
});

test('a rejected result is returned and not stored', async () => {
  const cache = newCache();
  expect(await memoAsync(cache, 'record', 'a', async () => 'partial', { shouldStore: () => false })).toBe('partial');
  expect(await memoAsync(cache, 'record', 'a', async () => 'whole')).toBe('whole');
});

test('a table computes each missing key once, and drops the keys that a run does not use', async () => {
  const cache = newCache();
  const computed = [];
  async function run(items) {
    const table = new MemoTable(cache, 'record');
    const values = await table.getAll(items, String, async (missing) => {
      computed.push(missing);
      return missing.map((item) => item * 10);
    });
    table.save();
    return values;
  }
  expect(await run([1, 2, 1])).toEqual([10, 20, 10]);
  expect(await run([2])).toEqual([20]);
  expect(await run([1, 2])).toEqual([10, 20]);
  expect(computed).toEqual([[1, 2], [1]]);
});
