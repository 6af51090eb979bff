import { join } from 'node:path';
import { escape as escapeXml } from 'html-escaper';
import { describe, expect, test } from 'vitest';
import { splitExample } from '../../generator/core/prose/example-parts.ts';
import { readCommentHelp } from '../../generator/read/help/comments/comment-help.ts';
import { HelpPathFiles } from '../../generator/read/help/lookup/help-path-files.ts';
import { readMaml } from '../../generator/read/help/maml/maml.ts';
import { readMarkdownHelp } from '../../generator/read/help/markdown/platyps-page.ts';
import { Attachments } from '../../generator/read/markdown/attachments.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { helpHtml } from '../support/html.ts';
import { maml } from '../support/maml.ts';

const FENCE = '```';
const saved = (name, text) => join(writeFiles(scratch(), { [name]: text }), name);
const pairs = (parts) => parts.map(({ kind, text }) => [kind, text]);
const shown = (text) => helpHtml(text, 'text').replaceAll('\n', '');

const inMarkdown = (text) =>
  readMarkdownHelp(
    new HelpPathFiles([], 'en-US').open(saved('Get-A.md', `# Get-A\n\n${text}`), new Attachments([])).document,
  );

/** The help of a text that is one function, whose parameters are `[int]$Name` outside comments. */
function inFunction(text) {
  const code = text.replace(/<#.*?#>|#[^\n]*/gs, (comment) => comment.replace(/./g, ' '));
  const [start, opening] = [code.indexOf('function'), code.indexOf('param')];
  const parameters = [...code.matchAll(/\[int\]\$(\w+)/g)].map(({ 0: all, 1: name, index }) => [
    name,
    index,
    index + all.length,
  ]);
  const definition = {
    name: 'Get-A',
    before: [0, start],
    head: [code.indexOf('{'), opening],
    parametersStart: opening,
    tail: [code.slice(0, -1).trimEnd().length, code.length],
    parameters,
  };
  return readCommentHelp('Get-A', definition, (from, to) => text.slice(from, to), expect.unreachable).help;
}

describe('examples', () => {
  test.each([
    'PS\\>',
    'PS C:\\\\\\>',
    'PS:\\>',
    'C:\\PS>',
    '[PS] C:\\>',
    'ps>',
    'pwsh>',
    'PS7>',
    'PS /tmp>',
    'PS C:\\&gt;',
    '❯',
    '$',
    '>',
  ])('the prompt %s is no code', (prompt) => {
    expect(pairs(splitExample(`${prompt} Get-A -Name b`, 'example'))).toEqual([['code', 'Get-A -Name b']]);
  });

  test('a redirection is no prompt', () => {
    const code = 'Get-A -Name b `\n>> log.txt';
    expect(pairs(splitExample(code, 'example'))).toEqual([['code', code]]);
  });

  test('an underlined “Description” goes, unless it is the column that was asked for', () => {
    expect(pairs(splitExample('Get-A\n\nDescription\n-----------\nGets all of them.', 'example'))[1]).toEqual([
      'prose',
      'Gets all of them.',
    ]);
    const output = 'Description\n-----------\nBlue';
    expect(pairs(splitExample(`Get-A | Select-Object Description\n\n${output}`, 'example'))[1]).toEqual([
      'output',
      output,
    ]);
  });

  test.each([
    [`${FENCE}\n$a = @{\n${FENCE}\n\nB = \\[int\\]1\n}\nGet-A @a\n\nGets it.`, '$a = @{\nB = [int]1\n}\nGet-A @a'],
    [`${FENCE}\n$a = 1\n${FENCE}\n\nPS C:\\\\\\> Get-A -Name *b*\n\nGets it.`, '$a = 1\nGet-A -Name *b*'],
    [`${FENCE}\nGet-A {\n  $a\n${FENCE}\n\n$b\\[0\\]\n}\n\nGets it.`, 'Get-A {\n  $a\n\n$b[0]\n}'],
    [`${FENCE}\n$a = 1\n$b = 2\n${FENCE}\n\nGet-A $b\\[0\\]\n\nGets it.`, '$a = 1\n$b = 2\n\nGet-A $b[0]'],
    [`${FENCE}powershell\nGet-A {\n  $a\n${FENCE}\n\n*b*\n}\n\nGets it.`, 'Get-A {\n  $a\n\n*b*\n}'],
    ['`Get-A -Name b`\n\nGets it.', 'Get-A -Name b'],
    [`${FENCE}shell\nGet-A -Name b\n${FENCE}\n\nGets it.`, 'Get-A -Name b'],
    ['    Get-A -Name b\n\nGets it.', 'Get-A -Name b'],
  ])('in Markdown, %j is code and a remark', (written, code) => {
    const { examples } = inMarkdown(`## EXAMPLES\n\n### EXAMPLE 1\n${written}`);
    expect(examples.map(({ parts }) => parts)).toEqual([
      [
        { kind: 'code', text: code },
        { kind: 'prose', text: 'Gets it.' },
      ],
    ]);
  });

  test('in MAML, a block that closes in the remarks is one piece of code', async () => {
    const remarks = ['$b }', '}', 'Gets it.'].map((text) => `<maml:para>${text}</maml:para>`).join('');
    const example = `<dev:code>Get-A {\n  Get-B {</dev:code><dev:remarks>${remarks}</dev:remarks>`;
    const inner = `<command:examples><command:example>${example}</command:example></command:examples>`;
    const { commands } = await readMaml(saved('a.xml', maml('Get-A', '', inner)));
    expect(pairs(commands.get('get-a').examples[0].parts)).toEqual([
      ['code', 'Get-A {\n  Get-B {\n\n$b }\n\n}'],
      ['prose', 'Gets it.'],
    ]);
  });

  test('the Markdown of a remark stays Markdown', () => {
    const remark = '| A | B |\n| -- | -- |\n| 1 | 2 |\n\n- Get-A -Name b\n\n#### More\n\n**Note** `Get-A -Name b`';
    const { examples } = inMarkdown(`## EXAMPLES\n\n### Example 1\n\n${FENCE}powershell\nGet-A\n${FENCE}\n\n${remark}`);
    expect(pairs(examples[0].parts)[1]).toEqual(['prose', remark]);
  });
});

describe('comments', () => {
  const HELP = '<#\n.SYNOPSIS\nFound.\n#>';

  test.each([
    [`function Get-A { param()\nbegin {\n${HELP}\n1 } }`, 'inside'],
    [`function Get-A\n${HELP}\n{ param() }`, 'inside'],
    [`${HELP}\n\n#region A\n\nfunction Get-A { param() }`, 'above'],
    [`function Get-A { param()\n${HELP}\nfunction Get-B { }\n1 }`, undefined],
    [`function Get-A { param()\nfunction Get-B {\n${HELP}\n}\n1 }`, undefined],
    ['<#\n.SYNOPSIS\nThis module does things.\n#>\n\n\n\nfunction Get-A { param() }', undefined],
  ])('in %j the help is misplaced: %s', (text, place) => {
    const { synopsis, misplaced } = inFunction(text);
    expect([synopsis, misplaced]).toEqual([place ? 'Found.' : '', place]);
  });

  test.each([
    ['[int]$A, # One.\n# Two.\n[int]$B', ['One.', 'Two.']],
    ['[int]$A # One.\n,\n# Two.\n[int]$B', ['One.', 'Two.']],
    ['[int]$A, # One,\n         # and more.\n[int]$B', ['One,\nand more.']],
    ['<# One. #> [int]$A, <# Two. #> [int]$B', ['One.', 'Two.']],
    ['# One.\n[int]$A\n# Two.\n, [int]$B', ['One.', 'Two.']],
    ['# Gone.\n# [Parameter(Mandatory = $true,\n#   Position = 0)]\n# [string]$Old,\n[int]$A', []],
    [
      '#region All\n# Region of the shop.\n[int]$A,\n# Parameter help description\n[int]$B\n#endregion',
      ['Region of the shop.'],
    ],
  ])('the parameters in %j are described as %j', (block, expected) => {
    const { parameters } = inFunction(`function Get-A { param(\n${block}\n) }`);
    expect([...parameters.values()].map(({ description }) => description)).toEqual(expected);
  });

  test('a template is no help, but the same words about something are', () => {
    const { synopsis, examples, inputs, parameters } = inFunction(`<#
      .SYNOPSIS
      A brief description of the Get-A function.
      .EXAMPLE
      PS C:\\> <example usage>
      Explanation of what the example does
      .INPUTS
      Inputs (if any)
      .PARAMETER A
      Short description
      #>\nfunction Get-A { param([int]$A) }`);
    expect([synopsis, examples, inputs, parameters.get('a').description]).toEqual(['', [], [], 'Short description']);
  });
});

describe('plain text', () => {
  test.each([
    'Use src/**/bin/**/x or **.ps1 and **.txt here',
    'Cast [int](1) or $a[0](2) here',
    'Use *old* or _new_ here',
  ])('%s stays as it is', (text) => expect(shown(text)).toBe(`<p>${text}</p>`));

  test('any list of three levels keeps them', () => {
    expect(shown('Shop\n  Floor\n    Shelf\n  Cellar')).toBe(
      '<ul><li>Shop<ul><li>Floor<ul><li>Shelf</li></ul></li><li>Cellar</li></ul></li></ul>',
    );
  });

  test('an underlined title within a section is a heading', () => {
    expect(shown('DETAILS\n\n    The files: *.psd1\n    =========\n\n    Text.')).toBe(
      '<h3>DETAILS</h3><h4>The files: *.psd1</h4><p>Text.</p>',
    );
  });

  test('a change of folder is code', () => {
    expect(helpHtml('# Go there\ncd C:\\shop\nGet-A', 'text')).toMatch(/^<pre class="code"[^>]*><code>(?!.*<p>)/s);
  });

  test('a title in a frame is a heading', () => {
    expect(shown('| Tasks |\n#-------#\nText.')).toBe('<h3>Tasks</h3><p>Text.</p>');
    expect(shown('#-------#\n# Tasks #\n#-------#\n\nText.')).toBe('<h3>Tasks</h3><p>Text.</p>');
  });

  test.each([
    [
      'The values are: - `A` - the first - `B` - the second',
      '<p>The values are:</p><ul><li><code>A</code> - the first</li><li><code>B</code> - the second</li></ul>',
    ],
    ['1. Stir 2. Pour', '<ol><li>Stir</li><li>Pour</li></ol>'],
    ['- Name - The name', '<ul><li>Name - The name</li></ul>'],
    ['| A | B | | --- | --- | | | 2 |', /<td><\/td><td>2<\/td>/],
    ['!!! warning     It is hot.', /prose-warning.*<p>It is hot\.<\/p><\/div>$/],
    [':::tip It is hot. :::', /prose-tip.*<p>It is hot\.<\/p><\/div>$/],
    ['> [!NOTE] > One. > > - Two > - Three', /prose-note.*<p>One\.<\/p><ul><li>Two<\/li><li>Three<\/li><\/ul><\/div>$/],
  ])('%s in MAML gets its lines back', async (text, html) => {
    const inner = `<maml:description><maml:para>${escapeXml(text)}</maml:para></maml:description>`;
    const { commands } = await readMaml(saved('a.xml', maml('Get-A', '', inner)));
    expect(shown(commands.get('get-a').description)).toMatch(html);
  });
});

test.each([
  ['> [!WARNING]\n> Old.\n\n## SYNOPSIS\nGets it.', '> [!WARNING]\n> Old.'],
  ['## SYNOPSIS\nRights:\n\n- Read\n\nGets it.', 'Rights:\n\n- Read'],
  ['## SYNOPSIS\nGets it.\n\n**Needs:** a licence', '**Needs:** a licence'],
])('the synopsis in %j is told from what is around it', (text, preamble) => {
  expect(inMarkdown(text)).toMatchObject({ synopsis: 'Gets it.', preamble });
});

test('in MAML, the first item of a list is parted from the line above it', async () => {
  const paragraphs = ['The name. - Short.', '- Plain.'].map((text) => `<maml:para>${text}</maml:para>`).join('');
  const file = saved('a.xml', maml('Get-A', '', `<maml:description>${paragraphs}</maml:description>`));
  expect(shown((await readMaml(file)).commands.get('get-a').description)).toBe(
    '<p>The name.</p><ul><li>Short.</li><li>Plain.</li></ul>',
  );
});

describe('what PlatyPS copied from comments', () => {
  test.each([
    ['See \\`Get-B \\<name\\>\\` first.', 'See <code>Get-B &lt;name&gt;</code> first.'],
    ['See \\[the list\\](https://example.com/a).', 'See <a href="https://example.com/a">the list</a>.'],
    ['Ends in \\`r\\`n or \\`n and \\`t.', 'Ends in `r`n or `n and `t.'],
  ])('%s has the marks that its author wrote', (text, html) => {
    expect(helpHtml(inMarkdown(`## NOTES\n${text}`).notes, 'markdown')).toBe(`<p>${html}</p>`);
  });

  test.each([
    ['\\[Parameter(Mandatory)\\]\\[switch\\] $Old,\n\\[int\\] $Older,', ''],
    ['endregion', ''],
    ['[int] A number.', '[int] A number.'],
    ['region of the shop, such as north.', 'region of the shop, such as north.'],
  ])('a parameter with the text %j is described as %j', (text, description) => {
    expect(inMarkdown(`## PARAMETERS\n### -A\n${text}`).parameters.get('a').description).toBe(description);
  });
});
