import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitExample } from '../../generator/core/prose/example-parts.ts';
import { parseLine } from '../../generator/core/prose/tree.ts';
import { textToMarkdown } from '../../generator/read/help/model/text-to-markdown.ts';
import { proseHtml } from '../../src/prose/prose-html.ts';
import { elementsOf, helpHtml, textOf } from '../support/html.ts';

const MARKS = [
  ...['\n', '\n', '\n\n', '\n    ', '\n- ', '\n1. ', '\n## ', '\n> ', '\n```\n', '\n---\n', '\r\n', '\t', '   '],
  ...[
    '*',
    '**',
    '_',
    '`',
    '\\',
    '\\\\',
    '|',
    '{',
    '}',
    '(',
    ')',
    '[',
    ']',
    '"',
    "'",
    '$',
    '#',
    '&',
    '&amp;',
    '<',
    '>',
    '.',
    ':',
  ],
  ...[
    '\nPS> ',
    '\n>> ',
    'Get-Item -Path',
    '$x = @{',
    '<#',
    '#>',
    'This is the sentence.',
    'https://example.com/?a=1&b="',
  ],
];
const MARKUP = [
  ...['<script>alert(1)</script>', '<img src=x onerror=alert(1)>', '<iframe src="https://example.com">', '</p></div>'],
  ...['[a](javascript:alert(1))', '[a](JAVASCRIPT&#58;alert(1))', '<javascript:alert(1)>', '[a](data:text/html,b)'],
  ...[
    '![a](https://example.com/a.png)',
    '[a](//example.com)',
    '[a](file:///etc)',
    '<style>*{}</style>',
    '<kbd onclick=a>',
  ],
];

/** Words that can be told apart, among marks of every kind. */
const textsWith = (marks) =>
  fc
    .array(fc.tuple(fc.constantFrom(...marks), fc.constantFrom('', ' ', ' word ')), { maxLength: 40, size: 'max' })
    .map((pieces) => pieces.map(([mark, gap], at) => mark + gap.replace('word', `word${at}z`)).join(''));

const wordsIn = (text) => text.match(/word\d+z/g) ?? [];

const TAGS =
  /^(p|br|a|code|pre|samp|span|ul|ol|li|div|h[1-6]|em|strong|del|blockquote|hr|kbd|su[bp]|table|thead|tbody|t[rhd])$/;

function expectInert(html) {
  for (const { tag, href, ...attributes } of elementsOf(html)) {
    expect(tag).toMatch(TAGS);
    expect(href ?? '#').toMatch(/^(https?:\/\/|mailto:|#)/i);
    for (const name of Object.keys(attributes)) expect(name).toMatch(/^(class|id|role|start|tabindex|data-prompt)$/);
  }
}

test('plain text keeps its words in order, also when it is turned into Markdown', async () => {
  await fc.assert(
    fc.property(textsWith([...MARKS, ...MARKUP]), (text) => {
      expect(wordsIn(textOf(helpHtml(text, 'text')))).toEqual(wordsIn(text));
      expect(wordsIn(textOf(helpHtml(textToMarkdown(text), 'markdown')))).toEqual(wordsIn(text));
    }),
    { numRuns: 600 },
  );
});

test('a line of plain text keeps every character', async () => {
  const line = fc
    .string({ unit: fc.constantFrom(...'ab \\/*_<>{}[]()&#$|~!"\'') })
    .map((middle) => `Use ${middle} here`);
  const squeezed = (text) => text.replace(/\s+/g, '');
  await fc.assert(
    fc.property(line, (text) => {
      expect(squeezed(textOf(helpHtml(text, 'text')))).toBe(squeezed(text));
    }),
    { numRuns: 500 },
  );
});

test('Markdown keeps the words of its prose', async () => {
  // Words in a link's address, a fence's label or a table's spare cells are not prose.
  const marks = MARKS.filter((mark) => !/[|(\][`]/.test(mark));
  await fc.assert(
    fc.property(textsWith(marks), (text) => {
      expect(wordsIn(textOf(helpHtml(text, 'markdown')))).toEqual(wordsIn(text));
    }),
    { numRuns: 400 },
  );
});

test('however an example is split, no word is lost', async () => {
  await fc.assert(
    fc.property(textsWith(MARKS), fc.constantFrom('example', 'remarks', 'code'), (text, expected) => {
      const parts = splitExample(text, expected);
      expect(wordsIn(parts.map((part) => `${part.prompt ?? ''} ${part.text}`).join('\n'))).toEqual(wordsIn(text));
    }),
    { numRuns: 1500 },
  );
});

test('no help yields live markup', async () => {
  const texts = fc.oneof(textsWith([...MARKS, ...MARKUP, ...MARKUP]), fc.string({ unit: 'binary' }));
  await fc.assert(
    fc.property(texts, fc.constantFrom('text', 'markdown'), (text, format) => {
      expectInert(helpHtml(text, format));
      expectInert(proseHtml(parseLine(text, format)));
    }),
    { numRuns: 800 },
  );
});

test('wrapped lines are joined, and lines that stand alone are not', () => {
  const wrapped = 'This paragraph was wrapped by hand at a narrow margin, and so\nit goes on in the next line.';
  expect(helpHtml(wrapped, 'text')).toBe(`<p>${wrapped.replace('\n', ' ')}</p>`);
  expect(helpHtml('Author: Shop\nSince: 2020', 'text')).toBe('<p>Author: Shop<br>\nSince: 2020</p>');
});

test('code that nests very deeply is shown whole, and plain from there on', () => {
  const html = helpHtml(`\`\`\`powershell\n$first\n${'{\n'.repeat(5000)}$last\n\`\`\``, 'text');
  expect(html).toContain('<span class="hv">$first</span>');
  expect(html).toContain('{\n$last</code>');
});
