import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { findGuideFiles } from '../../generator/read/guides/guide-files.ts';
import { readGuide } from '../../generator/read/guides/guide-text.ts';
import { readGuides } from '../../generator/read/guides/read-guides.ts';
import { ReferencePages } from '../../generator/read/guides/reference-pages.ts';
import { openCache } from '../../generator/system/cache.ts';
import { FileMemo } from '../../generator/system/file-memo.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { SVG } from '../support/guides.ts';

vi.mock('../../generator/read/guides/guide-text.ts', { spy: true });

test('an edit parses only the guides that it changes, and gives what a fresh run gives', async () => {
  const root = writeFiles(scratch(), {
    '.git/HEAD': '',
    'docs/a.md': '[B](b.md#one) ![P](p.svg)',
    'docs/b.md': '## One',
    'docs/c.md': '--8<-- "part.txt"\n\n![P](p.svg) ![Q](q.svg)\n\n--8<-- "gone.txt"',
    'docs/p.svg': SVG,
    'part.txt': 'Part.',
    'mkdocs.yml': 'markdown_extensions: [pymdownx.snippets]',
  });
  const memo = new FileMemo(openCache(join(root, 'content'), true), 'guides');

  async function read(options) {
    const notices = [];
    const roots = findGuideFiles({ guides: [join(root, 'docs')], content: join(root, 'content'), out: join(root, 'dist') });
    const reporter = { notice: (message) => notices.push(message) };
    const { entries, pictures } = await readGuides(roots, { pages: new ReferencePages([]), reporter, parse: async () => [], ...options });
    return { entries, pictures, notices: notices.sort() };
  }

  async function parsedAfter(edits) {
    writeFiles(root, edits);
    const fresh = await read();
    readGuide.mockClear();
    expect(await read({ memo })).toEqual(fresh);
    memo.endRun();
    return readGuide.mock.calls.map(([, file]) => file.at(-'a.md'.length)).sort().join('');
  }

  expect(await parsedAfter({})).toBe('abc');
  expect(await parsedAfter({})).toBe('');
  expect(await parsedAfter({ 'docs/b.md': '## One\n\nMore.' })).toBe('b');
  expect(await parsedAfter({ 'docs/b.md': '## Two' })).toBe('ab');
  expect(await parsedAfter({ 'part.txt': 'Another part.' })).toBe('c');
  expect(await parsedAfter({ 'docs/p.svg': `${SVG}\n` })).toBe('ac');
  expect(await parsedAfter({ 'docs/q.svg': SVG })).toContain('c');
  expect(await parsedAfter({ 'mkdocs.yml': '' })).toBe('abc');
});
