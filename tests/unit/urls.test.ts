import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSlugAllotter, relativeUrl } from '../../generator/core/model/urls.ts';
import { wildcardMatcher } from '../../generator/core/model/wildcard.ts';

const name = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 300 }),
  fc.constantFrom('index', 'INDEX', 'con', 'Nul.ps1', 'com1', '..', '.git', 'a.', 'Get-X', 'get-x', 'get-x~2'),
);

test('any names get slugs that are unique and valid on every file system', async () => {
  await fc.assert(
    fc.property(fc.array(name), (names) => {
      const slugs = names.map(createSlugAllotter());
      expect(new Set(slugs).size).toBe(names.length);
      for (const slug of slugs) {
        expect(slug).toMatch(/^[a-z0-9_][a-z0-9._~-]{0,99}$/);
        expect(`${slug}.html`).not.toMatch(/^(index\.html$|(con|prn|aux|nul|com\d|lpt\d)\.)/);
      }
    }),
  );
});

test('a relative link leads to its page', async () => {
  const url = fc.constantFrom('index.html', 'modules/a/index.html', 'modules/a/b.html', 'modules/ab/c.html');
  await fc.assert(
    fc.property(url, url, (from, to) => {
      expect(new URL(relativeUrl(from, to), `file:///site/${from}`).pathname).toBe(`/site/${to}`);
    }),
  );
});

test('wildcards match as a regular expression would', async () => {
  const over = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  await fc.assert(
    fc.property(over('aB*?'), over('Ab*'), (pattern, text) => {
      const plain = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'i');
      expect(wildcardMatcher(pattern)(text)).toBe(plain.test(text));
    }),
    { numRuns: 2000 },
  );
});
