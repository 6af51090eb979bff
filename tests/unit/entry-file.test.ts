import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEntry, parseEntry } from '../../generator/content/entry-file.ts';
import { commandEntrySchema } from '../../generator/core/model/entry.ts';

const pieces = [
  '---',
  '\n',
  ' ',
  ': ',
  ' #',
  '"',
  "'",
  '\\',
  '- ',
  '*a',
  '&a',
  '!!js',
  'yes',
  'null',
  '1.0',
  '0x1F',
  '1e3',
  '2020-01-01',
  '1:30',
  '<<',
  '~',
  '|',
  '\t',
  '\u0085',
  '\u2028',
  '\ufeff',
  '\u007f',
  'word',
  '[',
  '{',
  ',',
];
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 }));

test('any text comes back from an entry file as it went in', async () => {
  await fc.assert(
    fc.property(text, text, text, (synopsis, value, body) => {
      const entry = commandEntrySchema.parse({
        kind: 'function',
        name: 'Get-It',
        module: 'M',
        synopsis,
        body: body.replaceAll('\r', ''),
        parameters: [
          { name: 'P', type: 'string', values: [value], wildcards: false, sets: [{ name: `s${value}`, position: 0 }] },
        ],
      });
      expect(parseEntry(Buffer.from(formatEntry(entry)).toString(), 'entry.md')).toEqual(entry);
    }),
    { numRuns: 3000 },
  );
});
