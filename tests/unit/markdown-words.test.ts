import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGuide } from '../../generator/read/guides/guide-text.ts';
import { Attachments } from '../../generator/read/markdown/attachments.ts';
import { writeMarkdown } from '../../generator/read/markdown/write-markdown.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { helpHtml, textOf } from '../support/html.ts';

// No word and no character of code is lost in silence. In the pieces below, each WORD becomes a word of its own, and
// each CODE and SPAN a piece of code of its own. For more runs: MARKDOWN_RUNS=20000 MARKDOWN_SEED=7 npx vitest run FILE

const RUNS = Number(process.env.MARKDOWN_RUNS ?? 120);
const SEED = Number(process.env.MARKDOWN_SEED ?? 1);

/** Code that looks like the syntax of some dialect. */
const CODE = [
  'if ($ok){Count=1}',
  'Get-A | Sort-B',
  '$a * $b * $c_d_',
  '<head>',
  '</details>',
  '<img src="a.png">',
  '<!-- c -->',
  'import x from "y"',
  'export const a = 1',
  '!!! note "T"',
  '=== "T"',
  '::: tip',
  '{{ page.title }}',
  '{% if a %}',
  ':material-check: :star:',
  '[[a]] ==b== ^c^ ~d~ ++e++',
  '[!INCLUDE [a](a.md)]',
  '{#id} {: .a }',
  '&amp; \\* C:\\a',
  '*[A]: b',
];

const PHRASES = [
  'WORD',
  'WORD WORD.',
  '**WORD**',
  '*WORD*',
  '~~WORD~~',
  '`SPAN`',
  '[WORD](https://example.com/a)',
  '[WORD `SPAN`][ref]',
  '<kbd>WORD</kbd>',
  '<a href="https://example.com">WORD</a>',
  '$env:WORD',
  '[[WORD]]',
  '[WORD]',
  '==WORD==',
  '^^WORD^^',
  'x~WORD~',
  'x^WORD^',
  '\\*WORD\\*',
  ':material-check: WORD',
  '**WORD：**中WORD**「WORD」**文',
  'WORD[^note]',
  'export WORD',
];
const OUTSIDE_MDX = ['<WORD>', '@{WORD=1}', '<head> WORD', '<table> WORD', '{{ WORD }}', 'WORD <!-- c -->', 'a < WORD'];
const IN_MDX = ['<Mark>WORD</Mark>', '<Badge text="WORD" />', '{"WORD"}', '{WORD}', 'WORD {/* c */}'];

const indent = (text, margin) => text.replace(/^(?=.)/gm, margin);
const item = (mark) => (text) => mark + indent(text, ' '.repeat(mark.length)).trimStart();
const under = (opening) => (text, gap) => `${opening}\n${gap}${indent(text, '    ')}`;
const between = (opening, closing) => (text, gap) => `${opening}\n${gap}${text}\n${gap}${closing}`;
const apart = (opening, closing) => (text) => `${opening}\n\n${text}\n\n${closing}`;

const CONTAINERS = [
  (text) => item('- ')(`WORD\n\n${text}`),
  (text) => item('1. ')(`WORD\n\n${text}`),
  (text) => text.replace(/^/gm, '> '),
  (text) => `> [!NOTE]\n>\n${text.replace(/^/gm, '> ')}`,
  apart('<details open>\n<summary>WORD</summary>', '</details>'),
  apart('<div align="center">', '</div>'),
  (text) => under('!!! note "WORD `SPAN`"')(`WORD\n\n${text}`, ''),
  (text, gap) => between(':::tip WORD', ':::')(`WORD\n\n${text}`, gap),
];
const TABLES = [
  '| LINE | WORD |\n|---|---|\n| LINE | LINE |',
  '| WORD | WORD |\n|---|---|\n| WORD | WORD | WORD |',
  '<table>\n<tr><th>WORD</th></tr>\n<tr><td>WORD</td><td>WORD</td></tr>\n</table>',
];
const BLOCKS = [
  'LINE',
  'LINE\nLINE',
  '## LINE',
  '```text\nCODE\n\nCODE\n```',
  '~~~text title="WORD"\nCODE\n~~~',
  '***',
  ...TABLES,
];
const MARKDOWN_BLOCKS = [
  'WORD:\n\n    CODE\n    CODE',
  'WORD\n:   LINE',
  '<WORD>',
  '<p align="center">\n  WORD <b>WORD</b>\n</p>',
  '<ul><li>WORD<li>WORD</ul>',
  '<script>\nWORD()\n</script>',
  '*[WORD]: WORD',
];

const DIALECTS = {
  none: { blocks: ['{% if WORD %}\nLINE\n{% endif %}'] },
  help: {},
  mkdocs: {
    extensions: ['attr_list', 'pymdownx.mark', 'pymdownx.caret', 'pymdownx.tilde', 'pymdownx.keys'],
    blocks: ['## WORD { #id .wide }', 'WORD\n{: .wide }', '--8<-- "WORD.md"'],
    containers: [
      under('???+ tip "WORD"'),
      under('===! "WORD"'),
      under('!!! danger'),
      (text, gap) => between('/// details | WORD\n    open: True\n', '///')(`WORD\n\n${text}`, gap),
      apart('<div class="grid" markdown>', '</div>'),
    ],
  },
  docfx: {
    blocks: [':::no-loc text="WORD":::', '[!INCLUDE [a](WORD.md)]', '# [WORD](#tab/a)\n\nLINE\n\n---'],
    containers: [apart('::: zone pivot="a"', '::: zone-end')],
  },
  jekyll: {
    blocks: ['{% include WORD.html %}', '{% highlight text %}\nCODE\n{% endhighlight %}', '{% raw %}WORD{% endraw %}'],
  },
  docusaurus: {
    blocks: ['## WORD {#id}', '<Card title="WORD WORD" to="/a" />', '<Chart data="WORD" />', '<!-- c -->'],
    containers: [
      apart('<Tabs>\n<TabItem value="a" label="WORD">', '</TabItem>\n</Tabs>'),
      apart('<Box>', '</Box>'),
      apart('```mdx-code-block\n<Box>\n```', '```mdx-code-block\n</Box>\n```'),
    ],
  },
};

function documents(site) {
  const { blocks = [], containers = [] } = DIALECTS[site];
  const isMdx = site === 'docusaurus';
  const phrase = fc.constantFrom(...PHRASES, ...(isMdx ? IN_MDX : OUTSIDE_MDX));
  const line = fc.array(phrase, { minLength: 1, maxLength: 3 }).map((phrases) => phrases.join(' '));
  const leaf = fc
    .tuple(
      fc.constantFrom(...BLOCKS, ...(isMdx ? [] : MARKDOWN_BLOCKS), ...blocks),
      fc.array(line, { minLength: 3, maxLength: 3 }),
    )
    .map(([block, lines]) => lines.reduce((text, words) => text.replace('LINE', () => words), block));
  const several = (block) => fc.array(block, { minLength: 1, maxLength: 4 }).map((all) => all.join('\n\n'));
  const nested = (block) =>
    fc
      .tuple(fc.constantFrom(...CONTAINERS, ...containers), several(block), fc.constantFrom('', '\n'))
      .map(([wrap, text, gap]) => wrap(text, gap));
  const once = fc.oneof(leaf, nested(leaf));
  return fc.tuple(several(fc.oneof(once, nested(once))), fc.nat(CODE.length)).map(([text, firstCode]) => {
    const pieces = [];
    const lines = `---\ntitle: T\n---\n${text}\n\n[^note]: WORD\n\n[ref]: https://example.com/b`
      .split('\n')
      .map((written, at) =>
        written.replace(/WORD|CODE|SPAN/g, (kind) => {
          const word = `w${pieces.length}x`;
          const code = CODE[(firstCode + pieces.length) % CODE.length];
          const piece = kind === 'WORD' ? word : kind === 'CODE' && pieces.length % 2 ? code : `${code} ${word}`;
          pieces.push({ piece, line: at + 1 });
          return piece;
        }),
      );
    return { source: lines.join('\n'), pieces };
  });
}

test.each(Object.keys(DIALECTS))(
  'every word and all code of a page for %s is shown, or a notice names its line',
  async (site) => {
    const folder = writeFiles(scratch(), { '.git/HEAD': '', 'page.md': '' });
    const dialect = { site, extensions: DIALECTS[site].extensions };
    const property = fc.property(documents(site), ({ source, pieces }) => {
      const attachments = new Attachments([folder]);
      const guide = readGuide(source, join(folder, 'page.md'), { dialect, attachments });
      const markdown = writeMarkdown(guide.root.children);
      const page = guide.title + textOf(helpHtml(markdown, 'markdown'));
      const named = [...attachments.notices]
        .filter((notice) => !notice.includes('not valid MDX'))
        .flatMap((notice) => /page\.md:([\d, ]*\d)/.exec(notice)[1].split(', ').map(Number));
      // A script is named by its first line.
      const isNamed = (line) => named.includes(line) || (named.includes(line - 1) && source.includes('<script>'));
      const lost = pieces.filter(({ piece, line }) => !page.includes(piece) && !isNamed(line));
      expect(lost, `${source}\n\nwas written as\n\n${markdown}\n`).toEqual([]);
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
  },
  RUNS * 200,
);
