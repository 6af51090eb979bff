import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageFile } from '../../generator/system/package.ts';
import { built, PWSH } from '../support/atlas.ts';
import { useBrowser } from '../support/browser.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';
import { printedAddress } from '../support/processes.ts';

// One server sees all the edits, so these tests run in order.

const open = useBrowser();
const WAIT = { timeout: 60_000, interval: 100 };
const RELOAD_SCRIPT = /<script>\{\nlet builds;.*?<\/script>/s;

const project = scratch();
const cached = scratch();
const importLog = join(scratch(), 'imports');
const imports = () => readFileSync(importLog, 'utf8').length;

const commented = (name, synopsis) => `function ${name} {\n<#\n.SYNOPSIS\n${synopsis}\n#>\n}`;
const markdownHelp = (synopsis) => `# Get-Cart\n\n## SYNOPSIS\n${synopsis}\n`;
const picture = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}"/>`;
const mof = (property) => `[FriendlyName("Tap")] class Tap : OMI_BaseResource { [Key] String ${property}; };`;
const maml = (synopsis) => `<helpItems schema="maml" xmlns="http://msh">
  <command:command xmlns:maml="http://schemas.microsoft.com/maml/2004/10" xmlns:command="http://schemas.microsoft.com/maml/dev/command/2004/10">
    <command:details><command:name>Set-Cart</command:name><maml:description><maml:para>${synopsis}</maml:para></maml:description></command:details>
  </command:command></helpItems>`;

const moduleCode = ({ synopsis = 'Adds.', parameters = '' }) => `
if ($env:IMPORT_LOG) { [IO.File]::AppendAllText($env:IMPORT_LOG, '+') }
. "$PSScriptRoot/../shared/outside.ps1"
${commented('Add-Cart', synopsis)}
function Get-Cart { param(${parameters}) }
function Set-Cart { }`;

const config = (more = {}) => ({
  'cmdlet-atlas.config.json': JSON.stringify({
    module: ['./Shop'],
    helpPath: ['help'],
    guides: ['docs'],
    introduction: 'intro/home.md',
    site: 'https://example.com/repo/',
    pwsh: PWSH,
    ...more,
  }),
});

let server = null;
let address = null;
let lastTrees = null;

const treesIn = (folder) => ({ content: treeOf(join(folder, 'content')), dist: treeOf(join(folder, 'dist')) });

async function build(cwd, ...flags) {
  const folders = ['--content', join(cwd, 'content'), '--out', join(cwd, 'dist')];
  await built(['build', '--config', join(project, 'cmdlet-atlas.config.json'), ...folders, ...flags], { cwd });
  return treesIn(cwd);
}

beforeAll(async () => {
  writeModule(project, 'Shop', moduleCode({}));
  writeFiles(project, {
    ...config(),
    '.git/HEAD': '',
    'Shop/DSCResources/Tap/Tap.schema.mof': mof('Name'),
    'shared/outside.ps1': commented('Get-Outside', 'Lies outside.'),
    'help/Get-Cart.md': markdownHelp('Gets.'),
    'help/Shop.maml': maml('Sets.'),
    'docs/a.md': '# Apples\n\n--8<-- "parts/later.txt"\n',
    'docs/b.md': '# Pears',
    'docs/more/c.md': '# Cherries',
    'docs/more/d.md': '# Dates',
    'intro/home.md': '# Shop\n\n![Front](front.svg)',
    'intro/front.svg': picture(1),
  });
  const args = [packageFile('generator/cli/main.ts'), 'serve', '--watch', '--port', '0'];
  server = execa(process.execPath, args, { cwd: project, env: { IMPORT_LOG: importLog }, reject: false });
  address = await printedAddress(server);
  lastTrees = treesIn(project);
});

afterAll(async () => {
  server.kill();
  await server;
});

/** Holds what the server wrote, what it serves, and a cached build against a fresh build. */
async function expectFresh() {
  const fresh = await build(scratch(), '--no-cache');
  expect(fresh, 'The edit must change the site.').not.toEqual(lastTrees);
  lastTrees = fresh;
  await expect.poll(() => treesIn(project), WAIT).toEqual(fresh);
  expect(await build(cached)).toEqual(fresh);
  for (const path of Object.keys(fresh.dist).filter((name) => !name.startsWith('.'))) {
    const served = await (await fetch(address + path)).text();
    expect(served.replace(RELOAD_SCRIPT, ''), path).toBe(readFileSync(join(project, 'dist', path), 'utf8'));
  }
}

test.each([
  ['a help file', { 'help/Get-Cart.md': markdownHelp('Gets the cart.') }],
  ['a .maml file', { 'help/Shop.maml': maml('Sets the cart.') }],
  ['a guide', { 'docs/b.md': '# Pears\n\nUse Get-Cart.' }],
  ['a new mkdocs.yml', { 'mkdocs.yml': 'site_name: Shop\nnav:\n  - Second: b.md\n  - First: a.md\n' }],
  ['a snippet that was missing', { 'parts/later.txt': 'Written later.' }],
  ['a picture of the introduction', { 'intro/front.svg': picture(2) }],
])('after saving %s, the site is that of a fresh build, and nothing is imported', async (_, files) => {
  const importsBefore = imports();
  writeFiles(project, files);
  await expectFresh();
  expect(imports()).toBe(importsBefore);
});

test.each([
  ['a help comment', { 'Shop/Shop.psm1': moduleCode({ synopsis: 'Adds to the cart.' }) }],
  ['code', { 'Shop/Shop.psm1': moduleCode({ parameters: '[int]$Id' }) }],
  ['a .schema.mof file', { 'Shop/DSCResources/Tap/Tap.schema.mof': mof('Label') }],
  ['a script dot-sourced from outside', { 'shared/outside.ps1': 'function Get-Outside { param($Far) }' }],
])('after saving %s, the site is that of a fresh build', async (_, files) => {
  writeFiles(project, files);
  await expectFresh();
});

test('a removed mkdocs.yml and a new .pages are noticed', async () => {
  rmSync(join(project, 'mkdocs.yml'));
  await expectFresh();
  writeFiles(project, { 'docs/more/.pages': 'nav:\n  - d.md\n  - ...' });
  await expectFresh();
});

test('a failed build shows its error in the open page, until the missing logo and guide are created', async () => {
  const page = await open(`${address}modules/shop/get-cart.html`);
  const error = page.locator('#build-error');
  writeFiles(project, config({ logo: 'art/new/a&amp;b.svg', guides: ['docs', 'extra/faq.md'] }));
  await error.filter({ hasText: 'a&amp;b.svg does not exist' }).waitFor(WAIT);
  writeFiles(project, { 'art/new/a&amp;b.svg': picture(3) });
  await error.filter({ hasText: 'faq.md' }).waitFor(WAIT);
  writeFiles(project, { 'extra/faq.md': '# Questions' });
  await page
    .locator('img[src$="custom/logo.svg"]')
    .first()
    .waitFor({ ...WAIT, state: 'attached' });
  expect(await error.count()).toBe(0);
  await expectFresh();
});

test('an error clears when its cause is undone, though no page has changed', async () => {
  const page = await open(address);
  const code = readFileSync(join(project, 'Shop/Shop.psm1'));
  writeFiles(project, { 'Shop/Shop.psm1': "throw 'Half written.'" });
  await page.locator('#build-error', { hasText: 'Half written.' }).waitFor(WAIT);
  writeFiles(project, { 'Shop/Shop.psm1': code });
  await page.locator('#build-error').waitFor({ ...WAIT, state: 'detached' });
});

test.each([
  ['guides?q=1', '/guides/?q=1'],
  ['repo', '/repo/'],
  ['repo/modules/shop', '/repo/modules/shop/'],
])('/%s is redirected to %s', async (path, location) => {
  const response = await fetch(address + path, { redirect: 'manual' });
  expect([response.status, response.headers.get('location')]).toEqual([301, location]);
});
