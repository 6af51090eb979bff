import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findGuideFiles } from '../../generator/read/guides/guide-files.ts';
import { readGuides } from '../../generator/read/guides/read-guides.ts';
import { ReferencePages } from '../../generator/read/guides/reference-pages.ts';
import { openCache } from '../../generator/system/cache.ts';
import { FileMemo } from '../../generator/system/file-memo.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { SVG } from '../support/guides.ts';

test('an edit parses only the guides that it changes, and gives what a fresh run gives', async () => {
  const root = writeFiles(scratch(), {
    '.git/HEAD': '',
    'docs/a.md': 'a [B](b.md#one) ![P](p.svg)',
    'docs/b.md': 'b\n## One',
    'docs/c.md': 'c\n\n--8<-- "part.txt"\n\n![P](p.svg) ![Q](q.svg)\n\n--8<-- "gone.txt"',
    'docs/p.svg': SVG,
    'part.txt': 'Part.',
    'mkdocs.yml': 'markdown_extensions: [pymdownx.snippets]',
  });
  const memo = new FileMemo(openCache(join(root, 'content'), true), 'guides');

  async function read(options) {
    const notices = [];
    const roots = findGuideFiles({
      guides: [join(root, 'docs')],
      content: join(root, 'content'),
      out: join(root, 'dist'),
    });
    const reporter = { notice: (message) => notices.push(message) };
    const { entries, pictures } = await readGuides(roots, {
      pages: new ReferencePages([]),
      reporter,
      parse: async () => [],
      ...options,
    });
    return { entries, pictures, notices: notices.sort() };
  }

  async function parsedAfter(edits) {
    writeFiles(root, edits);
    const fresh = await read();
    // A guide that is parsed has its body written, which is the only text that the memo holds.
    const bodies = [];
    const recorded = (work) => () => {
      const value = work();
      if (typeof value === 'string') bodies.push(value);
      return value;
    };
    const get = (key, work, isValid) => memo.get(key, recorded(work), isValid);
    expect(await read({ memo: { get } })).toEqual(fresh);
    memo.endRun();
    return bodies.map(([letter]) => letter).join('');
  }

  expect(await parsedAfter({})).toBe('abc');
  expect(await parsedAfter({})).toBe('');
  expect(await parsedAfter({ 'docs/b.md': 'b\n## One\n\nMore.' })).toBe('b');
  expect(await parsedAfter({ 'docs/b.md': 'b\n## Two' })).toBe('ab');
  expect(await parsedAfter({ 'part.txt': 'Another part.' })).toBe('c');
  expect(await parsedAfter({ 'docs/p.svg': `${SVG}\n` })).toBe('ac');
  expect(await parsedAfter({ 'docs/q.svg': SVG })).toContain('c');
  expect(await parsedAfter({ 'mkdocs.yml': '' })).toBe('abc');
});
