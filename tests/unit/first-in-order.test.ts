import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstInOrder } from '../../generator/core/query/first-in-order.ts';

test('the first few of a list are those of a stable sort', async () => {
  const compare = (a, b) => a.grade - b.grade;
  await fc.assert(
    fc.property(fc.array(fc.nat(5), { maxLength: 80, size: 'max' }), fc.nat(12), (grades, limit) => {
      const items = grades.map((grade, at) => ({ grade, at }));
      expect(firstInOrder(items, limit, compare)).toEqual(items.toSorted(compare).slice(0, limit));
    }),
    { numRuns: 200 },
  );
});
