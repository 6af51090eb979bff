import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { atlas, built, builtOnce, stockSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { catalogOf, pipelineLines } from '../support/catalog.ts';
import { fixture, scratch } from '../support/files.ts';
import { elementsOf } from '../support/html.ts';

const open = useBrowser();
let zoo = null;
beforeAll(async () => {
  zoo = await builtOnce('zoo', ['build', '--module', fixture('types/Zoo')]);
});

const markdownPage = (name) => zoo.page(`modules/zoo/${name}.md`).replace(/\[([^\]]*)\]\([^)]*\.md\)/g, '$1');
const linesOf = (site, name) => pipelineLines(catalogOf(site).pages.find(({ entry }) => entry.name === name));
const json = async (...args) => JSON.parse((await atlas([...args, '--json'], { cwd: zoo.cwd })).stdout);

describe('a page for each of the module’s types', () => {
  test('a class has its comments, base, constructor, overloads, rules and defaults, and no hidden member', () => {
    for (const words of [
      'An animal that lives in the zoo.',
      'Derives from `Resident`',
      '`new([string]$Name)`',
      '`Feed([double]$Kilos)`: `bool`\n\n  Gives it food',
      '`Feed([double]$Kilos, [datetime]$At)`',
      '`Id`: `int`\n\n  The number on its tag.\n\n  From `Resident`.',
      'Must be 1 to 20 characters long.',
      "Default: `'Plants'`",
      '`Count`: `int` (static)',
      'Given by: Get-Animal',
    ])
      expect(markdownPage('types/animal')).toContain(words);
    expect(markdownPage('types/animal') + zoo.page('modules/zoo/types/animal.html')).not.toContain('Chip');
  });

  test('an enum has numbers and comments, and its parameter links to it', () => {
    expect(markdownPage('types/diet')).toContain('`Plants`: `1`\n\n  Leaves and fruit only.\n- `Meat`: `2`');
    expect(elementsOf(zoo.page('modules/zoo/get-animal.html'))).toContainEqual(
      expect.objectContaining({ tag: 'a', href: 'types/diet.html' }),
    );
  });

  test('a DSC resource has its key, mandatory and read-only properties', () => {
    expect(markdownPage('types/enclosure')).toMatch(
      /DSC resource.*Label.*\(key\).*Area.*\(mandatory\).*Occupants.*\(read-only\)/s,
    );
  });

  test('a named type has the members of the format file and of the types file', () => {
    expect(markdownPage('types/zoo.ticket')).toMatch(/`Serial`.*`Price`.*`Number`.*`Refund\(.*Pays the price back\./s);
    expect(markdownPage('get-ticket')).toContain('`Zoo.Ticket`: Serial (int), Price (double), Number (int)');
  });

  test('reading from source gives the same types', async () => {
    const source = await built(['snapshot', '--read', 'source', '--module', fixture('types/Zoo')]);
    expect(source.modules[0].types).toEqual(zoo.modules[0].types);
  });
});

describe('pipelines', () => {
  test('bind by value and by property name, and only where every mandatory parameter is fed', () => {
    expect(linesOf(zoo, 'Get-Animal')).toEqual([
      ['Get-Animal | Move-Animal', 'Animal → -InputObject'],
      ['Get-Animal | Rename-Animal', 'Id → -Tag'],
    ]);
    expect(linesOf(zoo, 'Get-Ticket')).toEqual([['Get-Ticket | Use-Ticket', 'Number → -Number']]);
  });

  test.each([
    ['Get-Item', 'Copy-Item', 'PSPath → -LiteralPath'],
    ['Get-ChildItem', 'Get-FileHash', 'PSPath → -LiteralPath'],
    ['Get-Variable', 'Remove-Variable', 'Name → -Name'],
  ])('%s leads to %s', async (from, to, binds) => {
    expect(linesOf(await stockSite(), from)).toContainEqual([`${from} | ${to}`, binds]);
  });

  test.each([
    ['Add-Type', 'Get-PSSubsystem'],
    ['Set-Location', 'Push-Location'],
    ['Find-Package', 'Register-PackageSource'],
  ])('%s does not lead to %s, though that would bind', async (from, to) => {
    expect(linesOf(await stockSite(), from).filter(([code]) => code.includes(`| ${to}`))).toEqual([]);
  });
});

describe('looking up', () => {
  test('show prints a type', async () => {
    const { stdout } = await atlas(['show', 'animal'], { cwd: zoo.cwd });
    expect(stdout).toMatch(/An animal that lives in the zoo.*Feed\(\[double\]\$Kilos\)/s);
  });

  test.each(['accepts:Animal', 'from:Get-Animal'])(
    '%s gives what would bind, in find and on the page',
    async (query) => {
      const rows = await json('find', query);
      expect(rows.map(({ command, parameter }) => `${command} -${parameter}`)).toEqual([
        'Move-Animal -InputObject',
        'Rename-Animal -Tag',
      ]);
      const page = await open(`${fileUrl(zoo.out, 'parameters.html')}?q=${query}`);
      for (const { url } of rows) await page.locator(`#results a[href="${url}"]`).waitFor();
      expect(await page.locator('#results').innerText()).not.toContain('Gate');
    },
  );

  test('quick search finds a type', async () => {
    const page = await open(fileUrl(zoo.out, 'index.html'));
    await page.keyboard.press('/');
    await page.locator('dialog input').fill('enclosure');
    expect(await page.locator('dialog a').first().getAttribute('href')).toBe('modules/zoo/types/enclosure.html');
  });
});

test('diff calls a lost member breaking only where a call is known to fail', async () => {
  const folder = join(scratch(), 'Zoo');
  cpSync(fixture('types/Zoo'), folder, { recursive: true });
  const file = join(folder, 'Zoo.psm1');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^ +(Meat = 2|\[int\]\$Id|static \[int\]\$Count)\r?$/gm, ''));
  const next = await built(['snapshot', '--module', folder]);
  const changes = await json('diff', zoo.content, next.content);
  const lines = changes.map(({ severity, command, message }) => `${severity} ${command}: ${message}`);
  expect(lines).toEqual(
    expect.arrayContaining([
      'breaking Diet: The value Meat was removed, and a parameter took it.',
      'breaking Animal: The property Id was removed, so Get-Animal | Rename-Animal no longer binds.',
      'notice Animal: The property Count was removed.',
    ]),
  );
});
