import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { headingSlugs } from '../../generator/core/prose/markdown.ts';
import { readGuide } from '../../generator/read/guides/guide-text.ts';
import { openMarkdown } from '../../generator/read/help/markdown/open-help.ts';
import { readMarkdownHelp } from '../../generator/read/help/markdown/platyps-page.ts';
import { Attachments } from '../../generator/read/markdown/attachments.ts';
import { lineOf, lineOfCode } from '../../generator/read/markdown/nodes.ts';
import { writeMarkdown } from '../../generator/read/markdown/write-markdown.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { elementsOf, helpHtml, textOf } from '../support/html.ts';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const TIDE = "$port = 'North'\n# --8<-- [start:arrive]\nAdd-Boat\n# --8<-- [end:arrive]\nGet-Boat\nRemove-Boat\n";

function read(source, dialect, files = {}) {
  const root = writeFiles(scratch(), { '.git/HEAD': '', 'docs/page.md': source, ...files });
  const attachments = new Attachments([root]);
  const options = { dialect: { snippetFolders: [root], ...dialect }, attachments };
  const guide = readGuide(source, join(root, 'docs/page.md'), options);
  const markdown = writeMarkdown(guide.root.children);
  const html = helpHtml(markdown, 'markdown').replaceAll('>\n<', '><');
  return { ...guide, markdown, html, notices: [...attachments.notices] };
}

const cellsOf = (html) => Array.from(html.matchAll(/<t[dh]\b[^>]*>(.*?)<\/t[dh]>/g), ([, cell]) => textOf(cell));
const codeOf = ({ nodes }) => nodes.filter(({ type }) => type === 'code').map(({ value }) => value);

// The results are those of MkDocs 1.6.1 with PyMdown Extensions, in an entry's spelling.
describe('MkDocs', () => {
  const EXTENSIONS = [
    'attr_list',
    'pymdownx.mark',
    'pymdownx.caret',
    'pymdownx.tilde',
    'pymdownx.keys',
    'pymdownx.inlinehilite',
  ];
  const mkDocs = (source, files, extensions = EXTENSIONS) => read(source, { site: 'mkdocs', extensions }, files);

  test('metadata needs no dashes, but only there', () => {
    const source = 'Title: Short\n    name\ntags: a\n\n# Long\n\nText.';
    const { fields, title, markdown } = mkDocs(source);
    expect([fields.get('title'), title, markdown]).toEqual(['Short name', 'Long', 'Text.']);
    expect(read(source, { site: 'none' }).markdown).toContain('Title: Short');
  });

  test('a first line that only looks like metadata gets a notice', () => {
    expect(mkDocs('Note: stop it first.\n\nText.').notices).toEqual([expect.stringMatching(/page\.md:1: .*"Note:"/)]);
  });

  test('a snippet may be any text but a hidden file or a key', () => {
    const files = { LICENSE: 'Free.', '.env': 'Private', 'a.pem': 'Private', id_rsa: 'Private' };
    const { markdown, notices } = mkDocs(`--8<--\n${Object.keys(files).join('\n')}\n--8<--`, files);
    expect([markdown, notices.length]).toEqual(['Free.', 3]);
  });

  test('an anchor is the id that the page gives its heading', () => {
    const { anchors, markdown } = mkDocs('Text.\n\n## Press ++f1++ ==now==\n\n## Give <Name>');
    expect(anchors).toEqual([...headingSlugs(markdown)]);
  });

  test('a pipe in code ends no cell, and icons say yes or no', () => {
    const { html } = mkDocs(
      '| `a | b` | Works | Note |\n|---|---|---|\n| `Get-A | Sort-B` | :material-check: | Sorted |\n| :material-star: All | :octicons-x-16: | :simple-linux: |',
    );
    expect(cellsOf(html)).toEqual(['a | b', 'Works', 'Note', 'Get-A | Sort-B', '✓', 'Sorted', 'All', '✗', '(linux)']);
  });

  test('text that looks like another dialect is kept', () => {
    const paragraphs = [
      '<ServerName>',
      'export default settings before you upgrade.',
      'if ($ok){Count=1}',
      '<head> is the first part of a page.',
      'This paragraph must stay.',
    ];
    const source = `\`\`\`js\nimport a from "a"\n\`\`\`\n\n${paragraphs.join('\n\n').replace('if', '    if')}\n\nIt ends with \`</head>\`.`;
    const page = textOf(mkDocs(source).html);
    for (const text of ['import a from "a"', ...paragraphs, 'It ends with </head>.']) expect(page).toContain(text);
  });

  test.each([
    ['???+ tip "Open"\n    A.', '> [!DETAILS]\n> **Open**<!-- open -->\n>\n> A.'],
    ['??? tip\n    A.', '> [!DETAILS]\n> **Tip**\n>\n> A.'],
    ['!!! note "One"\n    A.', '> [!NOTE]\n> **One**<!-- title -->\n>\n> A.'],
    ['!!! Error\n    A.', '> [!CAUTION]\n> **Error**<!-- title -->\n>\n> A.'],
    ['===+ "Linux"\n    A.', '> [!TAB]\n> **Linux**<!-- open -->\n>\n> A.'],
    ['===! "Red"\n    A.', '> [!TAB]\n> **Red**<!-- first -->\n>\n> A.'],
    ['/// details | More\n    open: True\n\nA.\n///', '> [!DETAILS]\n> **More**<!-- open -->\n>\n> A.'],
    ['Code.\n\n    !!! note\n        A.', 'Code.\n\n    !!! note\n        A.'],
    ['==a== ^^b^^ H~2~O x^2^ ~~c~~', '<mark>a</mark> <ins>b</ins> H<sub>2</sub>O x<sup>2</sup> <del>c</del>'],
    ['a == b == c, \\==d==', 'a == b == c, \\==d=='],
    ['[A](b.md){ .md-button } **c**{: .x } `d`{.e}', '[A](b.md) **c** `d`'],
    ['Text.\n{: .wide }', 'Text.'],
    ['## Pass @{Count=1}\n\n{Count=1}', '## Pass @{Count=1}\n\n{Count=1}'],
    ['##Title\nText.', '## Title\n\nText.'],
    ['`#!powershell Get-A`', '`Get-A`'],
    ['<div markdown>\n- a\n\n    b\n</div>', '- a\n\n    b'],
    ['A[^1]\n\n[^1]:\n    b\n\n    !!! note\n        c', 'A[^1]\n\n[^1]:b\n\n\n    > [!NOTE]\n    > c'],
    ['**Note: **text', '**Note:** text'],
    ['In C:\\$Bin and \\*', 'In C:\\\\$Bin and \\*'],
    ['**Note:**text', '<strong>Note:</strong>text'],
  ])('%j is written as %j', (source, markdown) => {
    expect(mkDocs(source).markdown).toBe(markdown);
  });

  test('marks are text where the config does not turn them on', () => {
    const source = '==a== ^^b^^ H~2~O ~/a~ ++c++';
    expect(textOf(mkDocs(source, {}, []).html)).toBe(source);
  });

  test('a heading has its own id', () => {
    const { headings, ids } = mkDocs('# Top\n\n## :star: Set up { #start .wide }\n\n[](){ #here }Text.');
    expect(headings[1]).toEqual({ words: ':star: Set up', slug: '-set-up', id: 'start' });
    expect(ids).toEqual([
      ['start', '-set-up'],
      ['here', '-set-up'],
    ]);
  });

  test('a picture may have spaces in its name, and a theme', () => {
    const { html, markdown } = mkDocs('![A](my crate.svg) ![B](b.svg#only-dark){ width=20 }', {
      'docs/my crate.svg': SVG,
      'docs/b.svg': SVG,
    });
    expect(elementsOf(html).filter(({ tag }) => tag === 'img')).toHaveLength(2);
    expect(markdown).toMatch(/!\[B\]\(picture:\w+\.svg "width=20 theme=dark"\)/);
  });

  test.each([
    ['--8<-- "tide.ps1:arrive"', 'Add-Boat'],
    ['--8<-- "tide.ps1:5:6"', 'Get-Boat\nRemove-Boat'],
    ['--8<-- "tide.ps1::1,6"', "$port = 'North'\nRemove-Boat"],
    ['--8<-- "tide.ps1"', "$port = 'North'\nAdd-Boat\nGet-Boat\nRemove-Boat"],
    ['--8<--\ntide.ps1:arrive\n; gone.ps1\ntide.ps1:6\n--8<--', 'Add-Boat\nRemove-Boat'],
    ['--8<-- "tide.ps1:-2"', 'Remove-Boat'],
    ['--8<-- "outer.ps1"', '$outer\nRemove-Boat'],
    [';--8<-- "tide.ps1"', '--8<-- "tide.ps1"'],
  ])('the snippet %j is %j', (snippet, code) => {
    const guide = mkDocs(`\`\`\`powershell\n${snippet}\n\`\`\``, {
      'tide.ps1': TIDE,
      'outer.ps1': '$outer\n--8<-- "tide.ps1:6"\n',
    });
    expect([codeOf(guide), guide.notices]).toEqual([[code], []]);
  });

  test('a snippet that is not there is named with its line', () => {
    const { notices } = mkDocs('---\na: b\n---\n--8<-- "gone.md"\n\n--8<-- "tide.ps1:leave"', { 'tide.ps1': TIDE });
    expect(notices).toEqual([
      expect.stringMatching(/gone\.md in .*page\.md:4 /),
      expect.stringMatching(/page\.md:6: .*leave/),
    ]);
  });

  test('links and code know their lines, also within blocks and after snippets', () => {
    const { nodes } = mkDocs(
      '---\na: b\n---\n--8<-- "part.md"\n\n!!! note\n    [A](a.md)\n\n    ```\n    one\n    two\n    ```',
      {
        'part.md': 'One.\n\nTwo.\n\n[B](b.md)',
      },
    );
    expect(nodes.filter(({ type }) => type === 'link').map((link) => [link.url, lineOf(link)])).toEqual([
      ['b.md', 4],
      ['a.md', 7],
    ]);
    expect(
      lineOfCode(
        nodes.find(({ type }) => type === 'code'),
        1,
      ),
    ).toBe(11);
  });
});

describe('DocFX', () => {
  const docFx = (source, files) => read(source, { site: 'docfx' }, files);

  test('headings that link to a tab are tabs', () => {
    const { title, markdown, findAnchor } = docFx(
      '# T\n\n# [Windows](#tab/windows)\n\nA.\n\n# [Linux](#tab/linux)\n\nB.\n\n---\n\nC.',
    );
    expect([title, findAnchor('tab/linux')]).toEqual(['T', '']);
    expect(markdown).toBe('> [!TAB]\n> **Windows**<!-- first -->\n>\n> A.\n\n> [!TAB]\n> **Linux**\n>\n> B.\n\nC.');
  });

  test.each([
    ['[!code-powershell[](a.ps1?range=1,7-)]', '$one\n$four'],
    ['[!code-powershell[Title](a.ps1#L1-L1)]', '$one'],
    ['[!code[](a.ps1?start=7&end=7)]', '$four'],
    ['[!code-powershell[](a.ps1#Outer)]', '$two'],
    [':::code language="powershell" source="a.ps1" id="inner":::', '$two'],
  ])('%s is %j', (source, code) => {
    const files = { 'docs/a.ps1': '$one\n#region Outer\n  # <inner>\n  $two\n  # </inner>\n#endregion\n$four\n' };
    expect(codeOf(docFx(source, files))).toEqual([code]);
  });
});

describe('Docusaurus', () => {
  const docusaurus = (source, files) => read(source, { site: 'docusaurus' }, files);

  test('comments, ids and titles are read as Docusaurus reads them', () => {
    const { markdown, ids, notices } = docusaurus(
      '<!--\nc\n-->\n\n## A {#b}\n\n:::tip Mind $env:PATH\n\nC. <!-- d -->\n\n:::',
    );
    expect([markdown, ids, notices]).toEqual([
      '## A\n\n> [!TIP]\n> **Mind $env:PATH**<!-- title -->\n>\n> C.',
      [['b', 'a']],
      [],
    ]);
  });

  test('the default tab is chosen', () => {
    const tabs =
      '<Tabs defaultValue="b">\n<TabItem value="a">A.</TabItem>\n<TabItem value="b" label="Bee">B.</TabItem>\n</Tabs>';
    expect(docusaurus(tabs).markdown).toBe(
      '> [!TAB]\n> **a**<!-- first -->\n>\n> A.\n\n> [!TAB]\n> **Bee**<!-- open -->\n>\n> B.',
    );
  });

  test('a code block may show an imported file', () => {
    const source = 'import Code from \'!!raw-loader!./a.ps1\';\n\n<CodeBlock language="powershell">{Code}</CodeBlock>';
    expect(codeOf(docusaurus(source, { 'docs/a.ps1': '$a * 2\n$b\n' }))).toEqual(['$a * 2\n$b']);
  });

  test('a page that is not valid MDX is read as Markdown, with a notice', () => {
    const { html, notices } = docusaurus('One.\n\nGive <Name> a value.');
    expect(textOf(html)).toContain('Give <Name> a value.');
    expect(notices).toEqual([expect.stringMatching(/page\.md:3: This is not valid MDX/)]);
  });

  test('a page with hundreds of open braces is read as Markdown, with a notice', () => {
    const { html, notices } = docusaurus(`One.\n\n${'{a '.repeat(201)}end.`);
    expect(textOf(html)).toContain('{a {a end.');
    expect(notices).toEqual([expect.stringMatching(/page\.md:3: Over 200 braces are open/)]);
  });
});

describe('GitHub', () => {
  const gitHub = (source) => read(source, { site: 'none' });

  test.each([
    ['[[First steps]] [[the end|Last page#top]]', '[First steps](First-steps) [the end](Last-page#top)'],
    ['Get-A [[-Path] <string>] List[[int]] `[[a]]`', 'Get-A [[-Path] <string>] List[[int]] `[[a]]`'],
    ['<details open>\n<summary>More</summary>\n\nA.\n\n</details>', '> [!DETAILS]\n> **More**<!-- open -->\n>\n> A.'],
    ['A[^n] :star:\n\n[^n]: B :star:', 'A[^n] ⭐\n\n[^n]: B ⭐'],
    ['- [x] A :star:\n- [ ] B', '- [x] A ⭐\n- [ ] B'],
    ['<p align="center">\n  <a\n    href="b.md">B</a>\n  - C\n</p>', '[B](b.md) - C'],
    ['<head> is the **first** part.', '\\<head> is the **first** part.'],
    ['Get-*和Set-*命令', 'Get-*和Set-*命令'],
  ])('%j is written as %j', (source, markdown) => {
    expect(gitHub(source).markdown).toBe(markdown);
  });

  test.each([
    ['**注意：**先系好缆绳，再查看**「潮汐表」**上的时间。', ['注意：', '「潮汐表」']],
    ['これは**「重要」**です。', ['「重要」']],
    ['**스크립트(script)**를 실행', ['스크립트(script)']],
    ['使用**`Get-A`**命令', ['Get-A']],
  ])('%s has bold words', (source, words) => {
    const { html } = gitHub(source);
    expect(Array.from(html.matchAll(/<strong>(.*?)<\/strong>/g), ([, bold]) => textOf(bold))).toEqual(words);
    expect(html).not.toContain('*');
  });

  test('a row with too many cells keeps its words', () => {
    expect(cellsOf(gitHub('| A | B |\n|---|---|\n| `a | b` | c |\n| d | e | f |').html)).toEqual([
      'A',
      'B',
      'a | b',
      'c',
      'd',
      'e | f',
    ]);
  });

  test('front matter cannot choose an engine that runs it', () => {
    const { fields, markdown } = gitHub('---js\n{ title: (() => "ran")() }\n---\nText.');
    expect([fields.size, markdown]).toEqual([0, expect.stringContaining('(() => "ran")()')]);
  });
});

describe('help', () => {
  function helpOf(text) {
    const root = writeFiles(scratch(), { 'Move-Jar.md': `---\nschema: 2.0.0\n---\n# Move-Jar\n\n${text}` });
    const attachments = new Attachments([root]);
    const { document } = openMarkdown(join(root, 'Move-Jar.md'), attachments, () => (address) => address);
    return { ...readMarkdownHelp(document), notices: [...attachments.notices] };
  }
  const exampleOf = (text) =>
    helpOf(`## SYNOPSIS\n\nMoves.\n\n## EXAMPLES\n\n### Example 1\n\n${text}\n\n## NOTES\n\nNone.`);

  test.each([
    ['ÜBERSICHT', 'BESCHREIBUNG', 'BEISPIELE', 'Beispiel 1: Up', 'PARAMETER'],
    ['RESUME', 'DESCRIPTION', 'EXEMPLES', 'Exemple 1 : Up', 'PARAMÈTRES'],
    ['Sinopsis', 'Descripción', 'Ejemplos', 'Ejemplo 1: Up', 'Parámetros'],
    ['КРАТКОЕ ОПИСАНИЕ', 'ОПИСАНИЕ', 'ПРИМЕРЫ', 'Пример 1. Up', 'ПАРАМЕТРЫ'],
    ['概要', '説明', '例', '例 1: Up', 'パラメーター'],
    ['摘要', '说明', '示例', '示例 1：Up', '参数'],
    ['개요', '설명', '예제', '예제 1: Up', '매개 변수'],
  ])('headings such as %s are understood', (synopsis, description, examples, example, parameters) => {
    const help = helpOf(
      `## ${synopsis}\n\nA.\n\n## ${description}\n\nB.\n\n## ${examples}\n\n### ${example}\n\nMove-Jar *a*\n\n## ${parameters}\n\n### -Shelf\n\nC.`,
    );
    expect([help.synopsis, help.description, help.parameters.get('shelf').description]).toEqual(['A.', 'B.', 'C.']);
    expect(help.examples).toEqual([{ title: 'Up', parts: [{ kind: 'code', text: 'Move-Jar *a*' }] }]);
  });

  test.each(['Result\n------', 'Remarks\n=======', 'NOTES\n-----', 'OUTPUTS\n-------'])(
    '%j stays in its example',
    (heading) => {
      const { examples, notes } = exampleOf(
        `\`\`\`powershell\nMove-Jar\n\`\`\`\n\n${heading}\n\nThe jar is on the top shelf now.`,
      );
      expect([examples.length, notes]).toEqual([1, 'None.']);
      expect(examples[0].parts.map(({ text }) => text).join('\n')).toMatch(
        new RegExp(`${heading.split('\n')[0]}.*top shelf`, 's'),
      );
    },
  );

  test.each(['~~~~', '```', '## Notes'])('%s in a here-string of unfenced code is code', (line) => {
    const code = `$text = @'\nTitle\n${line}\n*a*\n'@\nMove-Jar $text`;
    const { examples, notes } = exampleOf(code);
    expect([examples[0].parts, notes]).toEqual([[{ kind: 'code', text: code }], 'None.']);
  });

  test('a footnote goes with the part that refers to it', () => {
    const { description, links } = helpOf('## DESCRIPTION\n\nA[^1].\n\n## RELATED LINKS\n\n[^1]: B.');
    expect([description, links]).toEqual(['A[^1].\n\n[^1]: B.', []]);
  });

  test('a notice has the line of the file, also below unfenced code', () => {
    expect(exampleOf('Move-Jar -Up\n\n![Jar](gone.png)').notices).toEqual([expect.stringContaining('Move-Jar.md:16 ')]);
  });
});
