import { beforeAll, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { elementsOf, textOf } from '../support/html.ts';

const FENCE = '```';

const OLDER_LAYOUT = `---
external help file: Kiln-help.xml
Module Name: Kiln
---
# Start-Kiln

## SYNOPSIS
Starts a **kiln**.

## DESCRIPTION
Fires <pots>. See [Stop-Kiln](Stop-Kiln.md), [glazes](about_Kiln.md#glazes) and [this][ref].
![A kiln](https://example.com/kiln.png) [Run](javascript:alert(1))

> [!WARNING]
> It gets hot.

| Cone | Heat |
|---|--:|
| 6 | 1222 |

[ref]: https://example.com/ref

## EXAMPLES
### Example 1: Fire it
${FENCE}powershell
PS C:\\> Start-Kiln -Name Big
${FENCE}

${FENCE}Output
\u001b[32mName  Heat\u001b[0m  
Big   20
${FENCE}

## PARAMETERS
### -Name
The kiln.

${FENCE}yaml
Type: String
Required: False
Position: 0
Default value: Every kiln
Accept pipeline input: False
Accept\u00a0wildcard characters: True
${FENCE}

### -Heat
{{ Fill Heat Description }}

## NOTES
{{ Fill in the Notes }}
`;

const NEWER_LAYOUT = `---
document type: cmdlet
Module Name: Kiln
---
# Stop-Kiln

## SYNOPSIS

Stops a kiln.

## PARAMETERS

### -Name

Which one.

${FENCE}yaml
Type: System.String
DefaultValue: ''
SupportsWildcards: true
ParameterSets:
- Name: (All)
  Position: 0
  IsRequired: false
  ValueFromPipeline: false
${FENCE}
`;

let site = null;
beforeAll(async () => {
  const code = `function Start-Kiln { <#\n.SYNOPSIS\nFrom the comment.\n#> param([string]$Name, [int]$Heat) }
    function Stop-Kiln { param([string]$Name) }\nfunction Test-Kiln { }\nfunction Show-Kiln { }`;
  const help = writeFiles(scratch(), {
    'Start-Kiln.md': OLDER_LAYOUT.replaceAll('\n', '\r\n'),
    'more/STOP-KILN.MD': Buffer.from(`\uFEFF${NEWER_LAYOUT}`, 'utf16le'),
    'Test-Kiln.md': '# Test-Kiln\n\n## SYNOPSIS\n{{ Fill in the Synopsis }}\n',
    'Show-Kiln.md': `# Show-Kiln\n\n## SYNOPSIS\n${'> '.repeat(500)}Deep.\n`,
    'about_Kiln.md':
      '# about_Kiln\n\n## SHORT DESCRIPTION\nAll about kilns.\u0007\n\n## LONG DESCRIPTION\n\n### Glazes\nShiny.\n',
  });
  site = await built(['build', '--module', writeModule(scratch(), 'Kiln', code), '--help-path', help]);
});

test('both layouts give prose, wildcards and defaults, and win over the module’s own help', () => {
  expect(site.command('Start-Kiln')).toMatchObject({ synopsis: 'Starts a **kiln**.', helpFormat: 'markdown' });
  expect(site.parameter('Start-Kiln', 'Name')).toMatchObject({ default: 'Every kiln', wildcardsSource: 'help' });
  expect(site.parameter('Stop-Kiln', 'Name')).toMatchObject({ description: 'Which one.', wildcards: true });
  expect(site.command('Start-Kiln').examples).toEqual([
    {
      title: 'Fire it',
      parts: [
        { kind: 'code', text: 'Start-Kiln -Name Big' },
        { kind: 'output', text: 'Name  Heat\nBig   20' },
      ],
    },
  ]);
});

test('placeholders count as no help', () => {
  expect(site.command('Test-Kiln').helpSource).toBeUndefined();
  expect(site.page('modules/kiln/start-kiln.html')).not.toContain('{{');
});

test('links between files lead to pages; alerts and tables render; nothing is loaded from elsewhere', () => {
  const html = site.page('modules/kiln/start-kiln.html');
  const elements = elementsOf(html);
  const links = elements.map(({ href }) => href);
  expect(links).toEqual(
    expect.arrayContaining(['stop-kiln.html', 'about_kiln.html#h-glazes', 'https://example.com/ref']),
  );
  expect(elements.map((element) => element.class)).toEqual(
    expect.arrayContaining(['prose-alert prose-warning', 'prose-table']),
  );
  expect(elements.filter(({ src, href }) => /^https?:/.test(src) || /^javascript:/.test(href))).toEqual([]);
  expect(textOf(html)).toContain('Fires <pots>.');
  expect(site.page('modules/kiln/about_kiln.html')).toContain('id="h-glazes"');
});

test('a Markdown page links to Markdown pages', () => {
  expect(site.page('modules/kiln/start-kiln.md')).toContain('See [Stop-Kiln](stop-kiln.md), [glazes](about_kiln.md)');
});

test('the Markdown page keeps a tag as text, and has no address that runs and no control character', () => {
  const markdown = site.page('modules/kiln/start-kiln.md');
  expect(markdown).toContain('Fires \\<pots>.');
  expect(site.page('llms.txt')).toContain('All about kilns.');
  expect(markdown + site.page('llms.txt')).not.toMatch(/javascript:|[^\P{Cc}\n]/u);
});

test('a file that nests too deeply costs only its own prose', () => {
  expect(site.stderr).toMatch(/Show-Kiln\.md is left out: it nests deeper than the limit of 64/);
});
