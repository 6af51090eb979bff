import { join } from 'node:path';
import * as fc from 'fast-check';
import { escape as escapeXml } from 'html-escaper';
import { expect, test } from 'vitest';
import { readCommentHelp } from '../../generator/read/help/comments/comment-help.ts';
import { readCmdletComments } from '../../generator/read/help/csharp/cmdlet-comments.ts';
import { readXmlComments } from '../../generator/read/help/csharp/xml-comments.ts';
import { HelpPathFiles } from '../../generator/read/help/lookup/help-path-files.ts';
import { readMaml } from '../../generator/read/help/maml/maml.ts';
import { readMarkdownHelp } from '../../generator/read/help/markdown/platyps-page.ts';
import { Attachments } from '../../generator/read/markdown/attachments.ts';
import { codeView } from '../../generator/views/prose.ts';
import { proseHtml } from '../../src/prose/prose-html.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { lonePage, textOf } from '../support/html.ts';
import { maml } from '../support/maml.ts';

// What Markdown, XML, a dialect or a prompt could take for its own.
const MARKS = [
  ...[
    '*',
    '**',
    '_',
    '__',
    '\\',
    '\\\\',
    '`',
    '``',
    '~~',
    '|',
    '#',
    '$_',
    '&',
    '&amp;',
    '<',
    '>',
    '>>',
    '"',
    ' ',
    '  ',
    'a',
    'é',
  ],
  ...['*blue*', '[a](b.md)', '![a](b.png)', '[a]: b', '<b>', '</b>', '<img src="a.png">', '<!--', '-->', '\\[', '\\>'],
  ...['{{ Fill in }}', ':::no-loc text="a":::', '[!INCLUDE [a](a.md)]', '!!! note', 'PS> ', '- ', '1. '],
];
const marks = fc.array(fc.constantFrom(...MARKS), { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(''));

const statement = fc.oneof(
  ...[
    (a, b) => `Get-Thing -Name '${a}' -Path '${b}'`,
    (a) => `$found = '${a}' | Get-Thing`,
    (a) => `Get-Thing -Path \\\\host\\_new_\\*.x* -Name ([int](1)) # ${a}.`,
    (a, b) => `# note ${a}.\n$all | ForEach-Object { $_.Name + '${b}' + $_.Code }`,
    (a) => `## step\nGet-Thing \`\n    -Name '${a}' \`\n    -Force`,
    (a, b) => `$options = @{\n    Name = '${a}'\n\n    Path = '${b}'\n}`,
    (a, b) => `$text = @'\n${a}.\n\n${b}.\n'@`,
    (a) => `Get-Thing |\n    Where-Object { $_.Size * 2 -gt $_.Limit * 3 } |\n    Set-Thing -Name '${a}'`,
  ].map((make) => fc.tuple(marks, marks).map(([a, b]) => make(a, b))),
);
const code = fc
  .array(statement, { minLength: 1, maxLength: 3 })
  .map((statements) => statements.join('\n'))
  // It would end a block comment.
  .filter((text) => !text.includes('#>'));

const REMARK = 'This gets the things.';
const FENCE = '`'.repeat(20);
const folder = scratch();
const saved = (name, text) => join(writeFiles(folder, { [name]: text }), name);
const given = new HelpPathFiles([], 'en-US');

function inMarkdown(example) {
  const file = saved(
    'Get-Thing.md',
    `# Get-Thing\n\n## EXAMPLES\n\n### EXAMPLE 1\n\n${example}\n\n${REMARK}\n\n## NOTES\n`,
  );
  return readMarkdownHelp(given.open(file, new Attachments([folder])).document);
}

function inComment(comment) {
  const definition = { head: [0, comment.length], tail: [comment.length, comment.length], parameters: [] };
  return readCommentHelp('Get-Thing', definition, (start, end) => comment.slice(start, end), expect.unreachable).help;
}

async function inMaml(example) {
  const inner = `<command:examples><command:example>${example}</command:example></command:examples>`;
  return (await readMaml(saved('a.xml', maml('Get-Thing', '', inner)))).commands.get('get-thing');
}

const indented = (text, margin) => text.replace(/^(?=.)/gm, margin);
const para = (text) => `<maml:para>${escapeXml(text)}</maml:para>`;

const FORMATS = {
  'a block comment': (text) => inComment(`<#\n${indented(`.EXAMPLE\n${text}\n\n${REMARK}`, '    ')}\n#>`),
  'line comments': (text) => inComment(`.EXAMPLE\n${text}\n\n${REMARK}`.replace(/^/gm, '# ')),
  'a comment with a prompt': (text) => inComment(`<#\n.EXAMPLE\nPS C:\\> ${text}\n\n${REMARK}\n#>`),
  'fenced Markdown': (text) => inMarkdown(`${FENCE}powershell\n${text}\n${FENCE}`),
  'Markdown with a text fence and a prompt': (text) => inMarkdown(`${FENCE}text\nPS\\> ${text}\n${FENCE}`),
  'unfenced Markdown': (text) => inMarkdown(text),
  MAML: (text) => inMaml(`<dev:code>${escapeXml(text)}</dev:code><dev:remarks>${para(REMARK)}</dev:remarks>`),
  'the introduction in MAML': (text) =>
    inMaml(`<maml:introduction>${para(`\`\`\`powershell\n${text}\n\`\`\``)}${para(REMARK)}</maml:introduction>`),
  'a C# comment': async (text) => {
    const example = `<example><code>\n${indented(escapeXml(text), '    ')}\n</code><para>${REMARK}</para></example>`;
    const comments = await readXmlComments(saved('b.xml', `<doc><member name="T:A">${example}</member></doc>`));
    return readCmdletComments({ classes: [['A', '']], parameters: [] }, comments, () => undefined);
  },
};

test.each(Object.entries(FORMATS))('code in %s keeps every character', async (_, read) => {
  await fc.assert(
    fc.asyncProperty(code, async (text) => {
      const [example, ...others] = (await read(text)).examples;
      expect([example.parts, others]).toEqual([
        [
          { kind: 'code', text },
          { kind: 'prose', text: REMARK },
        ],
        [],
      ]);
    }),
    { numRuns: 150 },
  );
});

test('and so does the page that shows it', async () => {
  await fc.assert(
    fc.property(code, (text) => {
      expect(textOf(proseHtml([codeView({ kind: 'code', text }, lonePage())]))).toBe(text);
    }),
    { numRuns: 100 },
  );
});
