import { describe, expect, test } from 'vitest';
import { sourceLinkOf } from '../../generator/core/model/site.ts';
import { partsOfFence, splitExample } from '../../generator/core/prose/example-parts.ts';
import { languageOfCulture, languageOfWords } from '../../generator/core/prose/language.ts';
import { formatMarkdown } from '../../generator/core/prose/markdown-writer.ts';
import { descriptionIn } from '../../generator/read/help/model/parameter-description.ts';
import { proseView } from '../../generator/views/prose.ts';
import { consoleText } from '../../generator/write/maml/console-text.ts';
import { formatProse } from '../../generator/write/terminal/prose.ts';
import { pageProseHtml, proseHtml } from '../../src/prose/prose-html.ts';
import { elementsOf, helpHtml, lonePage, textOf } from '../support/html.ts';

const view = (text) => proseView(text, 'markdown', lonePage());
const html = (text) => helpHtml(text, 'markdown');
const fenced = (label, code) => pageProseHtml(view(`\`\`\`${label}\n${code}\n\`\`\``));

describe('footnotes', () => {
  const TEXT = 'One[^b] and two[^a].\n\n[^a]: Second[^c].\n[^b]: First.\n[^c]: Third.\n[^lone]: Unmarked.\n\nEnd.';

  test('are numbered by their marks and come last, and a note without a mark is kept', () => {
    expect(textOf(html(TEXT)).replace(/ ↩./g, ' ')).toBe('One1 and two2.loneUnmarked.End.First. Second3. Third. ');
  });

  test('stay footnotes in Markdown, in the terminal and in Get-Help', () => {
    expect(html(formatMarkdown(view(TEXT))).match(/doc-noteref/g)).toHaveLength(3);
    for (const text of [formatProse(view(TEXT), { width: 80 }), consoleText(TEXT, 'markdown')])
      expect(text).toMatch(/^One\[1\] and two\[2\]\..*\n\[1\] First\.\n\n\[2\] Second\[3\]\./s);
  });

  test('of two texts on a page have different ids', () => {
    const ids = elementsOf(html('A[^1]\n\n[^1]: B') + html('C[^1]\n\n[^1]: D')).flatMap(({ id }) => id ?? []);
    expect(new Set(ids).size).toBe(4);
  });
});

test('marks, insertions and scripts keep their tags, and lose their attributes', () => {
  expect(html('<mark onclick="a">a</mark> <ins>b</ins> H<sub>2</sub>O 注<strong>「表」</strong>上')).toBe(
    '<p><mark>a</mark> <ins>b</ins> H<sub>2</sub>O 注<strong>「表」</strong>上</p>',
  );
});

test('an alert with a title shows only that title', () => {
  expect(textOf(html('> [!NOTE]\n> **Mind**<!-- title -->\n>\n> It is hot.'))).toBe('MindIt is hot.');
});

test('a picture on another site is a link, unless remotePictures is on', () => {
  const text =
    '[![Build](https://example.com/a.svg#gh-dark-mode-only)](https://example.com) ![B](mailto:a@example.com)';
  const page = lonePage();
  page.catalog.site = () => ({ remotePictures: true });
  const pictures = (markup) => elementsOf(markup).filter(({ tag }) => tag === 'img');
  expect(pictures(html(text))).toEqual([]);
  expect(pictures(proseHtml(proseView(text, 'markdown', page)))).toMatchObject([
    { alt: 'Build', class: 'prose-only-dark', referrerpolicy: 'no-referrer' },
  ]);
});

describe('diagrams', () => {
  test.each([
    ['graph TD;\nA-->B;\nA--->C;', 'ABC'],
    ['graph LR\nA-- no -->B-. maybe .->C', 'maybe'],
    ['graph LR; A[One; two]-.->B', 'One; twoB'],
    ['---\ntitle: Tides\n---\n%%{init: {}}%%\nflowchart\nA[海] ==> B["a --> b"]', 'Tides海a --> b'],
    ['flowchart TD\nsubgraph Port\nA & B --> C\nend\nclick A "https://example.com"', 'Port'],
    ['stateDiagram-v2\n[*] --> Moored\nMoored --> Gone: cast off', 'cast off'],
    ['classDiagram\nBoat <|-- Yacht\nBoat : +int length', 'length'],
    ['erDiagram\nBOAT ||--o{ TRIP : makes', 'makes'],
    ['xychart-beta\ntitle "Boats"\nx-axis [May, June]\nbar [3, 17]', 'June'],
  ])('%j is drawn', async (code, words) => {
    const markup = await fenced('mermaid', code);
    expect(markup).toContain('<svg');
    expect(textOf(markup)).toContain(words);
  });

  test.each(['gantt\ntitle A', 'graph TD', 'graph TD\nA --> B\nB --x A', 'sequenceDiagram\nA->>B: Hi\nunknown words'])(
    '%j would not be whole, and keeps its code',
    async (code) => {
      const markup = await fenced('mermaid', code);
      expect(markup).not.toContain('<svg');
      expect(textOf(markup)).toBe(code);
    },
  );

  test('a label stays text, and a style loads nothing', async () => {
    const markup = await fenced('mermaid', 'graph TD\nA["<img src=x>"] --> B\nstyle A fill:url(//example.com/a)');
    expect(textOf(markup)).toContain('<img src=x>');
    expect(markup).toContain('<svg');
    expect(markup).not.toMatch(/<img|example\.com/);
  });
});

test.each([
  ['bash', 'if true; then echo "a"; fi'],
  ['cmd', 'echo "a"'],
  ['c#', 'var a = "b";'],
  ['python', 'a = "b"'],
  ['js', 'const a = "b";'],
  ['sql', "SELECT 'a'"],
  ['toml', 'a = "b"'],
  ['ini', 'a = "b"'],
  ['diff', '+a'],
  ['dockerfile', 'CMD ["a"]'],
  ['terraform', 'a = "b"'],
  ['bicep', "var a = 'b'"],
  ['kql', 'A | where b == "c"'],
  ['go', 'a := "b"'],
  ['css', 'a { content: "b" }'],
  ['html', '<a b="c">'],
  ['yml', 'a: "b"'],
])('code labelled %s is highlighted', async (label, code) => {
  const markup = await fenced(label, code);
  expect(markup).toContain('class="hs"');
  expect(textOf(markup)).toBe(code);
});

test.each([
  ['Holt ein Glas.', 'de-de', 'de-DE', false],
  ['מעביר את Move-Jar למדף אחר', undefined, 'he', true],
  ['شیشه را جابجا می‌کند', undefined, 'fa', true],
  ['瓶を移動します', undefined, 'ja', false],
  ['移動罐子', 'zh-CHT', 'zh-Hant', false],
  ['Shows what would happen.', 'ar-SA', undefined, undefined],
  ['The word שלום is a greeting.', undefined, undefined, undefined],
])('the language of %j, stated as %s, is %s', (words, stated, tag, isRightToLeft) => {
  expect(languageOfWords(words, stated)).toEqual(tag && { tag, isRightToLeft });
});

test('English and nonsense give an entry no language', () => {
  for (const culture of ['en-GB', 'EN', '', 'de-"']) expect(languageOfCulture(culture)).toBeUndefined();
});

describe('examples in text help', () => {
  const partsOf = (text) => splitExample(text, 'example').map(({ kind, text }) => `${kind}: ${text}`);

  test.each(['[DBG]: PS>', '[DBG]: PS C:\\>>', 'PS>>>', '[web]: [DBG]: [Process:12]: PS C:\\Work>>', '(venv) PS>'])(
    'the prompt %s is no code',
    (prompt) => expect(partsOf(`${prompt} Get-A`)).toEqual(['code: Get-A']),
  );

  test.each([
    ['PS> if ($a) {\n>>Get-A\n>>}', ['code: if ($a) {\nGet-A\n}']],
    ['-----\nGet-A\n-----\nGets all of them.', ['code: Get-A', 'prose: Gets all of them.']],
    ['--- Example 1 ---\nGet-A', ['prose: --- Example 1 ---', 'code: Get-A']],
    ['Usage\n=====\nPS> Get-A', ['prose: Usage\n=====', 'code: Get-A']],
    ['Get-A\nRemarks\n-------\nGets all of them.', ['code: Get-A', 'prose: Remarks\n-------\nGets all of them.']],
    ['Get-A\n\nOther way\n---\nGet-B', ['code: Get-A', 'prose: Other way\n---', 'code: Get-B']],
    ['Get-A\n\nName\n----\nGet-B', ['code: Get-A', 'output: Name\n----\nGet-B']],
    [
      'Get-A | select Text\n\nText\n----\nIt has begun.',
      ['code: Get-A | select Text', 'output: Text\n----\nIt has begun.'],
    ],
    ['$a = @"\n-----\n"@', ['code: $a = @"\n-----\n"@']],
  ])('%j', (text, parts) => expect(partsOf(text)).toEqual(parts));

  test('a heading above code is shown as a heading', () => {
    expect(helpHtml('Other way\n---', 'text')).toBe('<h3>Other way</h3>');
  });

  test('a table in a PowerShell fence is output, but not in a comment', () => {
    const kinds = (code) => partsOfFence(code, 'powershell').map(({ kind }) => kind);
    expect(kinds('Get-A\n\nName\n----\nb')).toEqual(['code', 'output']);
    expect(kinds('<#\nName\n----\n#>\nGet-A')).toEqual(['code']);
  });
});

test.each(['Region Paths', 'REGION paths', 'EndRegion', ' endRegion Paths', ' Region Paths', ' REGION'])(
  '#%s is no description',
  (line) => expect(descriptionIn([line, ' Region of the shop']).trim()).toBe('Region of the shop'),
);

test('a source link may leave the module’s folder, but not the repository', () => {
  const links = { pattern: '{file}', folders: [['*', 'module/']] };
  const linkTo = (file) => sourceLinkOf({ module: 'A', source: { file, line: 1 } }, links);
  expect([linkTo('../src/A.cs'), linkTo('../../A.cs')]).toEqual(['src/A.cs', undefined]);
});
