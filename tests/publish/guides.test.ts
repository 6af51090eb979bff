import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packageFile } from '../../generator/system/package.ts';
import { atlas, built } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { fixture, scratch, treeOf, writeFiles } from '../support/files.ts';
import { elementsOf, textOf } from '../support/html.ts';

const TUTORIAL = `# Boil water

Use Get-Kettle, which [has help](en-US/commands/Get-Kettle.md). Then [descale](gone.md).

=== "Short"

    \`\`\`powershell
    PS> Get-Kettle -Name Tall
    Name
    ----
    Tall
    \`\`\`

=== "Old"

    \`\`\`powershell
    Get-Kettle |
        ForEach-Object { Get-Kettle -Litres 2 }
    Get-KettleLid
    \`\`\`

\`\`\`powershell nocheck
Get-Kettle -Pints 3
\`\`\`
`;

const open = useBrowser();
let site = null;

beforeAll(async () => {
  const cwd = scratch();
  cpSync(fixture('repositories/help'), cwd, { recursive: true });
  const config = {
    title: 'Kettle',
    module: './Kettle',
    helpPath: 'docs',
    guides: ['docs', 'CHANGELOG.md'],
    introduction: 'README.md',
    repository: 'https://github.com/owner/kettle',
    site: 'https://example.com/kettle/',
    groups: { Reading: ['Get-*', 'Test-*'] },
    redirects: 'Functions/{command}/',
  };
  writeFiles(cwd, {
    '.git/HEAD': '',
    'cmdlet-atlas.config.json': JSON.stringify(config),
    'docs/tutorial.md': `${TUTORIAL}\n![Lid](../img/lid.svg) A whistling spout.\n`,
    'CHANGELOG.md': '# Changelog\n\n```powershell\nGet-Kettle -Gallons 1\n```\n',
  });
  site = await built(['build'], { cwd });
});

test('guides are entries, and help among them is not published twice', () => {
  expect(site.snapshot.format).toBe(3);
  expect(site.snapshot.guideFiles.filter((file) => file.endsWith('.md'))).toEqual([
    'guides/changelog.md',
    'guides/guide.md',
    'guides/tutorial.md',
  ]);
  expect(site.page('guides/tutorial.md')).toContain('[Get-Kettle](../modules/kettle/get-kettle.md)');
  for (const file of ['sitemap.xml', 'llms.txt'])
    expect(site.page(file)).toContain('https://example.com/kettle/guides/tutorial.');
});

test('the README is the introduction, with its picture and its link to the guide', async () => {
  const page = await open(fileUrl(site.out, 'index.html'));
  expect(await page.locator('main').innerText()).not.toMatch(/layout|---/);
  expect(await page.getByRole('heading', { name: 'Kettle', exact: true }).count()).toBe(1);
  await page.getByAltText('The lid').evaluate((image) => image.decode());
  await page.getByRole('link', { name: 'the guide' }).click();
  await page.waitForURL(/guides\/guide\.html$/);
  await page.locator('[rel=next]').click();
  await page.waitForURL(/tutorial/);
  expect(await page.locator('#sidebar [aria-current]').textContent()).toBe('Boil water');
  expect(await page.getByText('-Litres').isVisible()).toBe(false);
  await page.getByRole('tab', { name: 'Old' }).click();
  expect([await page.getByText('-Litres').isVisible(), await page.locator('samp').isVisible()]).toEqual([true, false]);
});

test('an old address leads to the command, which is in its group and lists its guides', async () => {
  const page = await open(fileUrl(site.out, 'Functions/Get-Kettle/index.html#-Name'));
  await page.waitForURL(/modules\/kettle\/get-kettle\.html#-name$/);
  expect(await page.locator('#sidebar summary').allTextContents()).toEqual(['Reading', 'Other']);
  expect(await page.locator('#guides + ul a').allTextContents()).toContain('Boil water');
  expect(await page.locator('#guides + ul a').allTextContents()).not.toContain('Changelog');

  await page.goto(fileUrl(site.out, 'modules/kettle/index.html'));
  const groups = () => page.locator('#listing h3').allTextContents();
  await page.getByText('By noun').click();
  expect((await groups())[0]).toBe('Kettle');
  await page.getByText('By group').click();
  expect(await groups()).toEqual(['Reading', 'Other']);
});

test('search finds a guide by its text', async () => {
  const page = await open(fileUrl(site.out, 'search.html?q=whistling'));
  await page.locator('#results a', { hasText: 'Boil water' }).click();
  await page.waitForURL(/guides\/tutorial\.html/);
});

test('check tells the line of a parameter, a command and a file that are gone', async () => {
  const { stdout, exitCode } = await atlas(['check', '--json'], { cwd: site.cwd });
  const found = JSON.parse(stdout).filter(({ guide }) => guide === 'docs/tutorial.md' || guide === 'CHANGELOG.md');
  expect(found.map(({ line, rule, command, parameter }) => [line, rule, command, parameter])).toEqual([
    [3, 'guide-dead-link', '', undefined],
    [18, 'guide-unknown-parameter', 'Get-Kettle', 'Litres'],
    [19, 'guide-unknown-command', 'Get-KettleLid', undefined],
  ]);
  expect(exitCode).toBe(1);
  expect((await atlas(['check', '--github'], { cwd: site.cwd })).stdout).toContain(
    '::error file=docs/tutorial.md,line=18,title=guide-unknown-parameter::',
  );
});

test('a build after edits is the same as a fresh one, for which the content folder is enough', async () => {
  const cwd = scratch();
  cpSync(site.cwd, cwd, { recursive: true });
  await built(['build'], { cwd });
  writeFiles(cwd, {
    'CHANGELOG.md': '# News',
    'docs/tutorial.md': '# Renamed\n\nSet-Kettle',
    'docs/new/a.md': '# New',
  });
  const edited = await built(['build'], { cwd });
  expect(textOf(edited.page('modules/kettle/set-kettle.html'))).toContain('Renamed');
  rmSync(join(cwd, 'docs'), { recursive: true });
  expect((await atlas(['render', '--out', 'fresh', '--no-cache'], { cwd })).exitCode).toBe(0);
  expect(treeOf(edited.out)).toEqual(treeOf(join(cwd, 'fresh')));
});

test('the manual has no dead link as guides, and a module page groups its commands', async () => {
  const lore = fixture('help/Lore');
  const { cwd, page } = await built([
    'build',
    '--module',
    lore,
    '--help-path',
    join(lore, 'docs'),
    '--guides',
    packageFile('docs'),
  ]);
  const { stdout } = await atlas(['check', '--json'], { cwd });
  expect(JSON.parse(stdout).filter(({ guide }) => guide)).toEqual([]);
  expect(elementsOf(page('guides/index.html')).map(({ href }) => href)).toContain('guides.html');
  expect(readFileSync(packageFile('.github/workflows/pages.yml'), 'utf8')).toContain('--guides docs');
  expect(page('modules/lore/index.md')).toMatch(/### Bookkeeping\n\n- \[Get-Ledger\].*\n\n### Post\n\n- \[Send-Memo\]/);
});
