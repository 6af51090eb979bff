import { expect, test } from 'vitest';
import { entrySchema } from '../../generator/core/model/entry.ts';
import { summarise } from '../../generator/core/model/summary.ts';

test.each([
  ['Feeds goats.', 'Gives hay.', 'Feeds goats.'],
  ['', 'Gives hay\nto goats. Then water.', 'Gives hay\nto goats.'],
  ['', 'Gives food, e.g. hay\n\nThen water.', 'Gives food, e.g. hay'],
  ['', 'Gives hay', 'Gives hay'],
  ['', 'Gives\n- hay\n- water', ''],
  ['', '> [!NOTE]\n> Goats bite.', ''],
  ['', 'Goes on '.repeat(40), ''],
])('a command with the synopsis %j and the description %j is listed with %j', (synopsis, body, listed) => {
  const entry = entrySchema.parse({ kind: 'function', name: 'Add-Hay', module: 'Farm', synopsis, body });
  expect(summarise(entry).synopsis).toBe(listed);
});
