import * as fc from 'fast-check';
import matter from 'gray-matter';
import { expect, test } from 'vitest';
import { formatYaml } from '../../generator/content/yaml-writer.ts';

const PIECES = [...'aZyNe01_ .()/-:#,\'"\n\n\t\r|é😀~', 'true', 'Null', 'OFF', 'no', 'Name', '2020-01-01', '1e3', '<<'];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const key = fc.oneof(text, fc.constantFrom('name', 'sets', 'on', 'k'.repeat(1024), 'k'.repeat(1025)));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(text, text, fc.boolean(), fc.integer(), fc.double(), fc.constantFrom(null, -0)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 3 }),
  ),
}));

test('data is written exactly as the YAML engine of gray-matter writes it', () => {
  const { yaml } = matter.engines;
  fc.assert(
    fc.property(fc.dictionary(key, value, { maxKeys: 4 }), (data) => {
      expect(formatYaml(data)).toBe(yaml.stringify(data, { lineWidth: -1, noRefs: true }));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
