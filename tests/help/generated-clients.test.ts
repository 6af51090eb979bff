import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { scratch, writeFiles } from '../support/files.ts';

const NONE = 'No description available.';
const FENCE = '```';
const definition = (name, synopsis) =>
  `<#\n.SYNOPSIS\n\n${synopsis}\n\n.DESCRIPTION\n\n${NONE}\n\n.PARAMETER Id\nThe number.\n\n.PARAMETER Tag\n${NONE}\n#>\nfunction ${name} { param($Id, $Tag) }\n`;
const operation = (name, prose) => `<a id="${name}"></a>
# **${name}**
> void ${name}<br>
> &nbsp;&nbsp;[-Id] <String><br>

${prose}

### Example
${FENCE}powershell
$Id = 7 # Int32 | The number.

${name} -Id $Id
${FENCE}

### Parameters

Name | Type | Description | Notes
--- | --- | --- | ---
 **Id** | **Int32**| The number. |

[[Back to top]](#) [[Back to Model list]](../README.md#documentation-for-models)
`;
const apiPage = (api, name, request, prose) => `# Ferry.Ferry\\Api.${api}

All URIs are relative to *https://example.com/v1*

Method | HTTP request | Description
--- | --- | ---
[**${name}**](${api}.md#${name}) | ${request} |

${operation(name, prose)}`;

let site = null;
let summary = '';
beforeAll(async () => {
  const cwd = writeFiles(scratch(), {
    'src/Ferry/Ferry.psd1': "@{ ModuleVersion = '1.0'; RootModule = 'Ferry.psm1' }",
    'src/Ferry/Ferry.psm1': 'Get-ChildItem $PSScriptRoot -Recurse -Filter *.ps1 | ForEach-Object { . $_.FullName }',
    'src/Ferry/Api/TripApi.ps1': definition('Get-FyTrip', 'Find a trip'),
    'src/Ferry/Api/PortApi.ps1': definition('Remove-FyPort', 'No summary available.'),
    'src/Ferry/Model/Trip.ps1': definition('Initialize-FyTrip', 'No summary available.'),
    'src/Ferry/Client/Client.ps1': definition('New-FyTicket', 'Sells a ticket.') + definition('Set-FyTicket', 'Sets.'),
    'docs/TripApi.md': apiPage('TripApi', 'Get-FyTrip', '**GET** /trips/{id}', 'Find a trip\n\nOnly **open** trips.'),
    'docs/PortApi.md': apiPage('PortApi', 'Remove-FyPort', '**DELETE** /ports', '').replaceAll('\n', '\r\n'),
    'docs/Trip.md': `# Trip\n## Properties\n\n## Examples\n\n${FENCE}powershell\n$Trip = Initialize-FerryTrip -Id 1\n${FENCE}\n\n[[Back to Model list]](../README.md)\n`,
    'examples/New-FyTicket.md': `### Example 1: One way\n${FENCE}powershell\nNew-FyTicket -Id 1\n${FENCE}\n\n${FENCE}output\nSold\n${FENCE}\n\nSells it.\n`,
    'examples/Set-FyTicket.md': `### Example 1: {{ Add title here }}\n${FENCE}powershell\n{{ Add code here }}\n${FENCE}\n\n{{ Add description here }}\n`,
  });
  await execa('git', ['init', '--quiet'], { cwd });
  summary = (await atlas(['init'], { cwd })).stdout;
  site = await built(['snapshot'], { cwd });
}, 600_000);

const partsOf = (name) => site.command(name).examples.flatMap(({ parts }) => parts.map(({ text }) => text));

test('init takes the generated pages for help, and not for guides', () => {
  expect(summary).toContain('Help: docs and examples');
  expect(summary).not.toContain('Guides:');
  expect(site.stderr).not.toMatch(/warning|no command/);
});

test('the page of an API describes each of its commands', () => {
  expect(site.command('Get-FyTrip')).toMatchObject({
    synopsis: 'Find a trip',
    body: 'Only **open** trips.',
    notes: 'HTTP request: `GET /trips/{id}`',
    parameters: [{ description: 'The number.' }, { description: '' }],
  });
  expect(partsOf('Get-FyTrip')).toEqual(['$Id = 7 # Int32 | The number.\n\nGet-FyTrip -Id $Id']);
  expect(site.command('Remove-FyPort')).toMatchObject({ synopsis: '', body: '', examples: [{ title: '' }] });
});

test('the example of a model calls the command by its real name', () => {
  expect(partsOf('Initialize-FyTrip')).toEqual(['$Trip = Initialize-FyTrip -Id 1']);
});

test('a file of examples adds to the comment, unless nobody has filled it in', () => {
  expect(site.command('New-FyTicket')).toMatchObject({ synopsis: 'Sells a ticket.', examples: [{ title: 'One way' }] });
  expect(partsOf('New-FyTicket')).toEqual(['New-FyTicket -Id 1', 'Sold', 'Sells it.']);
  expect(partsOf('Set-FyTicket')).toEqual([]);
});

test('commands are grouped by API', () => {
  expect(site.modules[0].entry.groups).toEqual([
    { name: 'PortApi', commands: ['Remove-FyPort'] },
    { name: 'TripApi', commands: ['Get-FyTrip'] },
    { name: 'Models', commands: ['Initialize-FyTrip'] },
  ]);
});
