import { join } from 'node:path';
import { builtOnce } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const filler = (paragraphs) =>
  Array.from({ length: paragraphs }, (_, at) => `Row ${at} of the trees is pruned in winter.`).join('\n\n');
const example = (number) => `.EXAMPLE\nGet-Apple ${number}\n\nPicks crate ${number}.\n`;

const CODE = `
function Get-Apple {
<#
.SYNOPSIS
Picks apples.
.DESCRIPTION
A wasp may come. So may the nest builders.

${filler(60)}

Leave a wasp nest (and its queen) alone.

${filler(20)}
${Array.from({ length: 9 }, (_, at) => example(at + 1)).join('')}.EXAMPLE
Get-Apple -Height 3

Uses the ladder. Only the tallest russets need it.
.PARAMETER Height
Counted in cubits. Nobody climbs beyond the seventh rung.
#>
[CmdletBinding()] param([int]$Height) }
${['Get-FarmCiderPress', 'Get-FarmCiderPressLog', 'Get-FarmDress', 'Remove-Item', 'Remove-Tile', 'Get-PearTree']
  .map((name) => `function ${name} {}`)
  .join('\n')}
${Array.from({ length: 60 }, (_, at) => `function Test-Graft${at} {\n<#\n.SYNOPSIS\nChecks a graft.\n#>\nparam($Scion, $Stock) }`).join('\n')}
`;

const CHAINS = `# about_Chains

## Short description

Joins two jobs with \`&&\`.

## Long description

${filler(60)}

Write \`2>&1\` to keep the errors too. A \`2>&1\` comes last.

${filler(20)}
`;

const VARIABLES = `# about_Variables

## Short description

Lists the variables.

## Long description

- \`$?\`
- \`$LASTEXITCODE\`

Scripts read \`$?\` and \`$LASTEXITCODE\` after \`&&\` or \`2>&1\`.

${filler(60)}

### \`$?\`

Says whether the last job went well.

### \`$LASTEXITCODE\`

Holds the number that the press gave.

### Matching with \`-match\`

${filler(30)}
`;

const TEXT_TOPIC = `TOPIC
    about_Defaults

SHORT DESCRIPTION
    Gives fallbacks.

LONG DESCRIPTION
    The ?? operator takes the right side when the left is empty.
`;

const GUIDE = `# Storing

${filler(50)}

=== "Barn"

    Keep the crates dry.

=== "Cellar"

    Wrap each quince in paper.

${filler(20)}
`;

/** A site with long pages, topics about symbols, similar names, and more results than a page shows at first. */
export function orchardSite() {
  const root = scratch();
  const module = writeFiles(writeModule(root, 'Orchard', CODE), { 'en-US/about_Defaults.help.txt': TEXT_TOPIC });
  writeFiles(root, {
    'help/Orchard/about_Chains.md': CHAINS,
    'help/Orchard/about_Variables.md': VARIABLES,
    'mkdocs.yml': 'site_name: Orchard\n',
    'docs/storing.md': GUIDE,
  });
  const sources = ['--module', module, '--help-path', join(root, 'help'), '--guides', join(root, 'docs')];
  return builtOnce('orchard', ['build', ...sources]);
}
