import { join } from 'node:path';
import axe from 'axe-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';

const open = useBrowser();
const WIDE = { viewport: { width: 1280, height: 800 } };
const NARROW = { viewport: { width: 375, height: 800 } };

describe('the front page of a module with a long README', () => {
  const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle cx="4.5" cy="4.5" r="3"/></svg>';
  const README = `# Kiln\n\n![Kiln](logo.svg)\n\nFires pots.\n\n${'A paragraph about clay.\n\n'.repeat(100)}## Setting up

\`\`\`powershell
Install-Module Pester
PS> Install-Module Kiln -Scope CurrentUser # once
\`\`\`
`;
  let site = null;
  const render = (...flags) => built(['render', '--content', site.content, ...flags]);
  beforeAll(async () => {
    const cwd = writeFiles(scratch(), {
      'logo.svg': LOGO,
      'README.md': README,
      'docs/firing.md': '# Firing\n\nHeat slowly.',
      'Kiln/en-US/about_Glazes.help.txt': 'TOPIC\n    about_Glazes\n\nSHORT DESCRIPTION\n    Which glaze melts when.\n',
    });
    const code = Array.from({ length: 30 }, (_, at) => `function Get-${at % 2 ? 'Pot' : 'Tile'}${at % 6}x${at} { }`);
    writeModule(cwd, 'Kiln', code.join('\n'), "Description = 'Fires pots.'");
    const flags = '--module ./Kiln --logo logo.svg --introduction README.md --guides docs';
    site = await built(['build', ...flags.split(' '), '--repository', 'https://example.com/owner/kiln.git'], { cwd });
  });

  test.each([WIDE, NARROW])('shows what it is, how to install it and the ways in at once: %j', async (options) => {
    const page = await open(fileUrl(site.out, 'index.html'), options);
    expect(await page.title()).toBe('Kiln');
    expect(await page.locator('.cover').innerText()).toMatch(/^Kiln\s+Fires pots\.\s+Version 1\.0\.0\s+30 commands/);
    expect(await page.locator('#install code').innerText()).toBe('Install-Module Kiln -Scope CurrentUser');
    const entrances = page.locator('.entrances a');
    expect(await entrances.evaluateAll((links) => links.map((link) => link.getAttribute('href')))).toEqual([
      '#commands',
      '#topics',
      'guides/index.html',
      'https://example.com/owner/kiln',
    ]);
    for (const link of [entrances.last(), page.locator('.guide-links a')])
      expect((await link.boundingBox()).y).toBeLessThan(750);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag22aa'] }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });

  test('says nothing twice, and tells in its footer where the facts came from', async () => {
    const page = await open(fileUrl(site.out, 'index.html'));
    expect(await page.getByText('Fires pots.').count()).toBe(1);
    expect(await page.locator('main img').count()).toBe(1);
    expect(await page.locator('.cover').innerText()).not.toContain('PowerShell');
    expect(await page.locator('footer').innerText()).toContain(`PowerShell ${site.snapshot.powerShell.version}`);
  });

  test('has the logo as its tab icon, and a light plate behind it in the dark theme', async () => {
    const page = await open(fileUrl(site.out, 'modules/kiln/index.html'), { colorScheme: 'dark' });
    const iconInUse = () =>
      page.locator('[rel=icon]').evaluateAll((links) => links.find(({ media }) => matchMedia(media).matches).href);
    expect(await iconInUse()).toBe(fileUrl(site.out, 'custom/logo-dark-tab.svg'));
    expect(site.page('custom/logo-dark-tab.svg')).toContain(`data:image/svg+xml;base64,${btoa(LOGO)}`);
    expect(await page.locator('.logo').evaluate((plate) => getComputedStyle(plate).backgroundColor)).toBe(
      'rgb(246, 246, 244)',
    );
    await page.emulateMedia({ colorScheme: 'light' });
    expect(await iconInUse()).toBe(fileUrl(site.out, 'custom/logo.svg'));
  });

  test('leads to a group, also while the list is filtered and grouped otherwise', async () => {
    const page = await open(fileUrl(site.out, 'index.html?by=verb&filter=tile'), WIDE);
    await page.getByRole('link', { name: 'Pot1x1 1', exact: true }).click();
    await page.waitForURL(/index\.html#group-pot1x1$/);
    expect((await page.getByRole('heading', { name: 'Pot1x1', exact: true }).boundingBox()).y).toBeLessThan(200);
  });

  test('has a filter that knows topics', async () => {
    const page = await open(fileUrl(site.out, 'index.html'));
    await page.getByLabel('Filter commands').fill('glaze');
    expect(await page.locator('#listing a:visible, .topics a:visible').allInnerTexts()).toEqual(['about_Glazes']);
    expect(await page.locator('#listing-controls output').innerText()).toBe('1 match');
    await page.getByLabel('Filter commands').fill('tile');
    expect(await page.locator('#topics').isVisible()).toBe(false);
  });

  test('invents no command to install a module that does not seem published, and obeys --install', async () => {
    expect((await render()).page('index.html')).not.toContain('id="install"');
    const readme = writeFiles(scratch(), { 'README.md': '`Install-Module Kiln -Credential $mine`' });
    expect((await render('--introduction', join(readme, 'README.md'))).page('index.html')).not.toContain(
      'id="install"',
    );
    expect((await render('--install', 'choco install kiln')).page('index.md')).toContain('choco install kiln');
  });
});

test("without a description, the README's first paragraph says what the module is", async () => {
  const cwd = writeFiles(scratch(), {
    'README.md': '# Hive\n\n[Build](https://example.com)\n\nKeeps bees.\n\nAnd wasps.',
  });
  writeModule(cwd, 'Hive', 'function Get-Bee { }');
  const { out } = await built(['build', '--module', './Hive', '--introduction', 'README.md'], { cwd });
  const page = await open(fileUrl(out, 'index.html'));
  expect(await page.locator('.cover .lead').innerText()).toBe('Keeps bees.');
  expect(await page.locator('#introduction').innerText()).toMatch(/^About Hive\s+Build\s+And wasps\.$/);
});

test('the home page of several modules leads to their topics', async () => {
  const page = await open(fileUrl((await fixtureSite()).out, 'index.html'));
  await page.locator('.entrances').getByRole('link', { name: 'Topics' }).click();
  await page.getByRole('link', { name: 'about_Prose' }).click();
  await page.waitForURL(/modules\/prose\/about_prose\.html/);
});

test('a site without commands offers no parameters and no aliases', async () => {
  const root = writeFiles(scratch(), {
    'Lore/en-US/about_Lore.help.txt': 'TOPIC\n    about_Lore\n\nSHORT DESCRIPTION\n    Tales.\n',
  });
  writeModule(root, 'Lore', 'enum Tale { Short; Tall }');
  const page = await open(fileUrl((await built(['build', '--module', join(root, 'Lore')])).out, 'index.html'));
  expect(await page.locator('.top > nav a').allInnerTexts()).toEqual(['Home']);
  expect(await page.locator('main a').allInnerTexts()).not.toContain('common parameters');
  expect(await page.locator('.cover').innerText()).not.toMatch(/commands/i);
});

test('no page suggests a pipeline into a command that takes no input, or makes up a property', async () => {
  const help = (example) => `<#\n.SYNOPSIS\nMoves.\n.EXAMPLE\n${example}\n#>`;
  const code = `function Get-Boat { ${help('Get-Boat | Remove-Boat')} [CmdletBinding()] param() }
    function Remove-Boat { ${help('Get-Boat | Remove-Boat')} [CmdletBinding()] param([string] $Name) }
    function Move-Boat { ${help('Get-Boat | Move-Boat')} param([Parameter(ValueFromPipelineByPropertyName)][string] $Name) }`;
  const { out } = await built(['build', '--module', writeModule(scratch(), 'Dock', code)]);
  const page = await open(fileUrl(out, 'index.html'));
  async function pipelineOf(command) {
    await page.goto(fileUrl(out, `modules/dock/${command}.html`));
    return (await page.locator('#pipeline, .sides').allTextContents()).join(' ');
  }
  expect(await pipelineOf('remove-boat')).toMatch(/^No parameter takes pipeline input\.[^|]*$/);
  expect(await pipelineOf('get-boat')).not.toContain('Remove-Boat');
  expect(await pipelineOf('move-boat')).toContain('Get-Boat | Move-Boat');
  expect(await pipelineOf('move-boat')).toMatch(/-Name \{ … \}/);
});
