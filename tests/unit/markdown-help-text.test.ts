import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Attachments } from '../../generator/read/markdown/attachments.ts';
import { HELP } from '../../generator/read/markdown/dialect.ts';
import { readMarkdown } from '../../generator/read/markdown/read-markdown.ts';
import { sourceLinesOf } from '../../generator/read/markdown/reading.ts';
import { writeMarkdown } from '../../generator/read/markdown/write-markdown.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { elementsOf, helpHtml } from '../support/html.ts';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg">\n</svg>';

function read(text, files = {}, root = scratch()) {
  writeFiles(root, { 'repo/.git/HEAD': '', 'repo/docs/page.md': '', ...files });
  const attachments = new Attachments([join(root, 'repo/docs')]);
  const file = join(root, 'repo/docs/page.md');
  const tree = readMarkdown(sourceLinesOf(text, { file, line: 1 }), file, { dialect: HELP, attachments });
  const markdown = writeMarkdown(tree.root.children);
  return { markdown, html: helpHtml(markdown, 'markdown').replaceAll('\n', ''), attachments };
}

const alert = (kind, inside, title = kind) =>
  `<div class="prose-alert prose-${kind.toLowerCase()}" role="note"><p class="prose-alert-title">${title}</p>${inside}</div>`;

test.each([
  ['!!! warning\n    Hot.\n\n    Very.\nAfter.', `${alert('Warning', '<p>Hot.</p><p>Very.</p>')}<p>After.</p>`],
  ['???+ Danger "Mind"\n    Hot.', alert('Caution', '<p>Hot.</p>', 'Mind')],
  [':::tip[Mind]\nHot.\n:::', alert('Tip', '<p>Hot.</p>', 'Mind')],
  ['::::info\n:::warning\nHot.\n:::\n::::', alert('Note', alert('Warning', '<p>Hot.</p>'), 'Info')],
  ['- Item\n\n    !!! note\n        Hot.', `<ul><li>Item${alert('Note', '<p>Hot.</p>')}</li></ul>`],
  ['=== "One"\n\n    Text.', '<p><strong>One</strong></p><p>Text.</p>'],
  ['::: zone pivot="a"\nUse :::no-loc text="Lab":::.\n::: zone-end', '<p>Use Lab.</p>'],
  ['> [!div class="nextstepaction"]\n> Next', '<blockquote><p>Next</p></blockquote>'],
  [
    'import Tabs from "@theme/Tabs";\n\n<Tabs>\n<TabItem value="a" label="A">\nText.\n</TabItem>\n</Tabs>',
    '<p><strong>A</strong></p><p>Text.</p>',
  ],
  ['<details>\n<summary>More</summary>\n\nText.\n\n</details>', '<p><strong>More</strong></p><p>Text.</p>'],
  [
    'A <b>bold</b> <code>$x</code> <a href="https://example.com">link</a>.',
    '<p>A <strong>bold</strong> <code>$x</code> <a href="https://example.com">link</a>.</p>',
  ],
  ['Give <b> and <source>.\n\n<table>', '<p>Give &lt;b&gt; and &lt;source&gt;.</p><p>&lt;table&gt;</p>'],
])('%j is shown without its marks', (text, html) => {
  expect(read(text).html).toBe(html);
});

test('code keeps the marks of every dialect', () => {
  const text = '```md\n!!! note\n:::tip\n[!INCLUDE [a](a.md)]\n<img src="a.png">\n```\n\n`:::no-loc text="a":::`';
  expect(read(text).markdown).toBe(text);
});

test('a table in HTML is a table', () => {
  const { markdown } = read('<table>\n<tr><th>A</th><th>B</th></tr>\n<tr><td>1</td><td>2</td></tr>\n</table>');
  expect(markdown).toBe('| A | B |\n| - | - |\n| 1 | 2 |');
});

test('a picture is stored once, however it is named', () => {
  const ways = [
    '![a](../img/lid.svg)',
    '![a](..\\IMG\\Lid.SVG?raw=true)',
    '![a](/img/lid.svg)',
    '![a][ref]\n\n[ref]: ../img/crlf%20lid.svg',
    '<p align="center">\n  <img src="../img/lid.svg" alt="a" width=20>\n</p>',
    ':::image type="content" source="../img/lid.svg" alt-text="a":::',
  ];
  const files = { 'repo/img/lid.svg': SVG, 'repo/img/crlf lid.svg': SVG.replace('\n', '\r\n') };
  const { html, attachments } = read(ways.join('\n\n'), files);
  const [path, ...others] = attachments.pictures.keys();
  expect(others).toEqual([]);
  const shown = elementsOf(html).filter(({ tag }) => tag === 'img');
  expect(shown.map(({ src, alt }) => [src, alt])).toEqual(ways.map(() => [`../../${path}`, 'a']));
});

test('nothing is taken from outside the repository, or from git’s own folder', () => {
  const root = writeFiles(scratch(), { 'out/a.svg': SVG, 'out/a.md': 'Private.', 'repo/docs/page.md': '' });
  symlinkSync(join(root, 'out'), join(root, 'repo/docs/linked'), 'junction');
  const places = ['../../out/a', 'linked/a', join(root, 'out/a'), '../.git/a'];
  const text = places.map((place) => `![a](${place}.svg) [!INCLUDE [a](${place}.md)]`).join('\n\n');
  const { html, attachments } = read(text, { 'repo/.git/a.svg': SVG, 'repo/.git/a.md': 'Private.' }, root);
  expect(html).toBe('<p>a</p>'.repeat(4));
  expect([attachments.pictures.size, attachments.notices.size]).toEqual([0, 8]);
});

test('an included file brings its own pictures, links and includes, but not itself', () => {
  const { markdown, attachments } = read(
    '> [!INCLUDE [a](parts/a.md)]\n\n:::code language="powershell" source="a.ps1" range="2":::',
    {
      'repo/docs/parts/a.md': '---\nauthor: x\n---\n[See](b.md) ![a](a.svg)\n\n--8<-- "b.md"\n\n[!INCLUDE [a](a.md)]',
      'repo/docs/parts/b.md': 'Inner.',
      'repo/docs/parts/a.svg': SVG,
      'repo/docs/a.ps1': '$one\n$two\n',
    },
  );
  expect(markdown).toMatch(
    /^> \[See\]\(parts\/b\.md\) !\[a\]\(picture:\w+\.svg\)\n> ?\n> Inner\.\n\n```powershell\n\$two\n```$/,
  );
  expect([...attachments.notices]).toEqual([expect.stringContaining('it includes itself')]);
});

test.each(['<!-- #include "./parts/a.md" -->', '<!--#include file="parts/a.md" -->', '<!--@include: ./parts/a.md-->'])(
  '%s includes that file',
  (comment) => {
    const { markdown } = read(`${comment}\n\n${comment} More. \`${comment}\``, { 'repo/docs/parts/a.md': 'Inner.' });
    expect(markdown).toBe(`Inner.\n\nInner. More. \`${comment}\``);
  },
);

test('includes that multiply are cut off at the limit', () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`repo/docs/${at}.md`, `[!INCLUDE [a](${at + 1}.md)]\n`.repeat(3)]),
  );
  expect([...read('[!INCLUDE [a](0.md)]', files).attachments.notices].join()).toContain('may include 500 others');
});
