import { beforeAll, expect, test } from 'vitest';
import { built } from '../support/atlas.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const PLACES = {
  'Get-Before': '<#\n.SYNOPSIS\nFound.\n#>\n\nfunction Get-Before { }',
  'Get-AtEnd': 'function Get-AtEnd { param($A)\n1\n<#\n.SYNOPSIS\nFound.\n#>\n}',
  'Get-InLines': 'function Get-InLines {\n  # .Synopsis\n  #   Found.\n  [CmdletBinding()] param()\n}',
  'Get-Inline': 'function Get-Inline($A, $B) {\n<# .SYNOPSIS\nFound. #>\n}',
  'Select-Filter': 'filter Select-Filter {\n<#\n.synopsis\nFound.\n#>\n$_ }',
  'Get-Blocks': 'function Get-Blocks { begin { } end { }\n<#\n.SYNOPSIS\nFound.\n#>\n}',
  'Get-AfterOther': 'function Get-AfterOther {\n# A remark.\n\n<#\n.SYNOPSIS\nFound.\n#>\nparam() }',
  'Get-Forwarded': 'function Get-Forwarded {\n# .FORWARDHELPTARGETNAME Get-Before\n}',
};

const TOO_FAR = '<#\n.SYNOPSIS\nToo far above.\n#>\n\n\n\nfunction Get-TooFar { }';

const NO_HELP = {
  'Get-InString': "function Get-InString { '<#\n.SYNOPSIS\nA string.\n#>' }",
  'Get-Circle': 'function Get-Circle {\n# .FORWARDHELPTARGETNAME Get-Circle\n}',
};

const PARAMETERS = `function Get-Described {
  <#
  .SYNOPSIS
  Found.
  .DESCRIPTION
  Needs
  .NET 8.
  .PARAMETER first
  From the block.
  #>
  param(
    # Loses to the block.
    $First,
    <# Above it. #>
    [Parameter()] $Second = '# no comment',
    [Parameter()]
    # Between its attributes.
    [string] $Third
  )
}`;

let snapshot = null;
beforeAll(async () => {
  const code = [...Object.values(PLACES), TOO_FAR, ...Object.values(NO_HELP), PARAMETERS].join('\n\n$null\n\n');
  const scripts = writeFiles(scratch(), {
    'Top.ps1': '#!/usr/bin/env pwsh\n#Requires -Version 5\n\n<#\n.SYNOPSIS\nFound.\n#>\nparam($A)',
    'Borrowed.ps1': '<#\n.SYNOPSIS\nFound.\n#>\nfunction Get-Inner { }\nGet-Inner',
  });
  snapshot = await built(['snapshot', '--module', writeModule(scratch(), 'Places', code), '--script', scripts]);
});

test.each([...Object.keys(PLACES), 'Top.ps1', 'Borrowed.ps1'])('the comment of %s is its help', (name) => {
  expect(snapshot.command(name)).toMatchObject({ synopsis: 'Found.', helpSource: 'comment' });
});

test.each(Object.keys(NO_HELP))('%s has no help', (name) => {
  expect(snapshot.command(name).synopsis).toBe('');
});

test('a comment too far above its function is used, and marked as misplaced', () => {
  expect(snapshot.command('Get-TooFar')).toMatchObject({ synopsis: 'Too far above.', misplacedHelp: 'above' });
});

test('a parameter is described by the block, or else by the comment beside it', () => {
  const { parameters, body } = snapshot.command('Get-Described');
  expect(parameters.map(({ description }) => description)).toEqual([
    'From the block.',
    'Above it.',
    'Between its attributes.',
  ]);
  expect(body).toBe('Needs\n.NET 8.');
});
