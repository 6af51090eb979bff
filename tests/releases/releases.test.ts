import { cpSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { atlas, built } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, treeOf, writeFiles, writeModule } from '../support/files.ts';
import { elementsOf, textOf } from '../support/html.ts';
import { FORMAT_1 } from '../support/released.ts';

const CODE = {
  '1.9.0': `function Get-Pot { param([ValidateSet('Red')] $Colour, $Owner) }
    function Send-Pot { param($To) }
    function Undo-Pot { <# .SYNOPSIS
      Unfires a pot. #> }`,
  '1.10.0-beta1': `function Get-Pot { param([ValidateSet('Red', 'Blue')] $Colour, $Owner, [switch] $Cracked) }
    function Send-Pot { param($To, [switch] $Fast) }
    function New-Pot { param($Size) }`,
  '1.10.0': `function Get-Pot { param([ValidateSet('Red', 'Blue')] $Colour, [Alias('Owner')] $Potter, [switch] $Cracked) }
    function Submit-Pot { [Alias('Send-Pot')] param($To, [switch] $Fast) }
    function New-Pot { param($Size) }`,
};

async function snapshotOf(version) {
  const [number, prerelease = ''] = version.split('-');
  const module = writeFiles(scratch(), {
    'Pots.psm1': CODE[version],
    'Pots.psd1': `@{ RootModule = 'Pots.psm1'; ModuleVersion = '${number}'; PrivateData = @{ PSData = @{ Prerelease = '${prerelease}' } } }`,
  });
  return (await built(['snapshot', '--module', module])).content;
}

const open = useBrowser();
let first = '';
let beta = '';
let newest = '';
let site = null;
const page = (url) => textOf(site.page(url)).replace(/\s+/g, ' ');
const flagsFor = (...earlier) => ['render', '--content', newest, ...earlier.flatMap((folder) => ['--release', folder])];
beforeAll(async () => {
  [first, beta, newest] = await Promise.all(Object.keys(CODE).map(snapshotOf));
  site = await built(flagsFor(beta, first));
});

test('the newest pages say when commands, parameters and values came', () => {
  expect(page('modules/pots/new-pot.html')).toMatch(
    /New-Pot added in 1\.10\.0-beta1.*History.*1\.9\.0 does not have it/,
  );
  expect(page('modules/pots/index.html')).toMatch(/New-Pot added in 1\.10\.0-beta1.*Submit-Pot.*renamed in 1\.10\.0/);
  const pot = site.page('modules/pots/get-pot.md').replace(/[`\\]/g, '');
  expect(pot).toContain('-Cracked switch (added in 1.10.0-beta1)');
  expect(pot).toContain('Blue: added in 1.10.0-beta1.');
  expect(pot).toContain('-Potter Object (renamed in 1.10.0)');
  expect(pot).toContain('-Colour Object\n');
  expect(site.page('modules/pots/new-pot.md')).toMatch(/-Size `Object`\n/);
  // Its past is that of Send-Pot.
  expect(site.page('modules/pots/submit-pot.md')).toMatch(/-Fast `switch` \(added in 1\.10\.0-beta1\)/);
});

test('the address of a removed command says when it went, and what replaced it', () => {
  expect(page('modules/pots/undo-pot.html')).toMatch(/Undo-Pot was removed in 1.10.0-beta1. ?See its page in 1.9.0/);
  expect(page('modules/pots/send-pot.html')).toContain(
    'Send-Pot was renamed in 1.10.0. Use Submit-Pot; the old name is an alias',
  );
});

test('the page of changes covers each step', () => {
  expect(page('changes.html')).toMatch(
    /Since 1\.10\.0-beta1: .*renamed Submit-Pot.*Since 1\.9\.0: .*Undo-Pot was removed/,
  );
});

test('old pages say that they are old, and point search engines to the newest', () => {
  const head = (url) => elementsOf(site.page(url)).filter(({ rel, name }) => rel === 'canonical' || name === 'robots');
  expect(page('v/1.9.0/modules/pots/get-pot.html')).toContain('This page is of 1.9.0, an earlier release.');
  expect(site.page('v/1.9.0/index.md')).toContain('an earlier release');
  expect(page('modules/pots/get-pot.html')).not.toContain('an earlier release');
  expect(head('v/1.9.0/modules/pots/send-pot.html')).toMatchObject([
    { href: '../../../../modules/pots/submit-pot.html' },
  ]);
  expect(head('v/1.9.0/modules/pots/undo-pot.html')).toMatchObject([{ content: 'noindex' }]);
  expect(head('modules/pots/get-pot.html')).toEqual([]);
});

test('every link leads to a file, and styles and scripts are there once', () => {
  const files = Object.keys(treeOf(site.out));
  const broken = files
    .filter((file) => file.endsWith('.html') && file !== '404.html')
    .flatMap((file) =>
      elementsOf(site.page(file))
        .map(({ href, src }) => (href ?? src ?? '').replace(/[?#].*/, ''))
        .filter((link) => link && !/^\w+:/.test(link) && !existsSync(join(site.out, dirname(file), link)))
        .map((link) => `${file}: ${link}`),
    );
  expect(broken).toEqual([]);
  expect(files.filter((file) => /^v\/.*(assets\/|\.css$|\/pagefind\.js$|wasm|ranking|404|llms)/.test(file))).toEqual(
    [],
  );
});

test('the picker keeps the reader on the same command, and says where it does not exist', async () => {
  const tab = await open(fileUrl(site.out, 'modules/pots/new-pot.html'));
  await tab.click('#releases summary');
  expect(await tab.locator('#releases a').allTextContents()).toEqual([
    '1.10.0 latest',
    '1.10.0-beta1',
    '1.9.0 not in this release',
  ]);
  await tab.keyboard.press('Escape');
  expect(await tab.locator('#releases nav').isVisible()).toBe(false);
  await tab.goto(fileUrl(site.out, 'modules/pots/submit-pot.html#-to'));
  await tab.click('#releases summary');
  await tab.click('#releases a:has-text("1.9.0")');
  await tab.waitForURL(fileUrl(site.out, 'v/1.9.0/modules/pots/send-pot.html#-to'));
});

test('search stays within the chosen release', async () => {
  const tab = await open(fileUrl(site.out, 'v/1.9.0/search.html?q=unfires'));
  const link = tab.locator('#results a').first();
  expect(await link.evaluate(({ href }) => href)).toContain('/v/1.9.0/modules/pots/undo-pot.html');
  await tab.goto(fileUrl(site.out, 'v/1.9.0/index.html'));
  await tab.keyboard.press('/');
  await tab.keyboard.type('send-pot');
  expect(
    await tab
      .locator('dialog a')
      .first()
      .evaluate(({ href }) => href),
  ).toContain('/v/1.9.0/modules/pots/send-pot.html');
});

test('a site that gains a release is the same as a fresh one, and then needs no work', async () => {
  const cwd = scratch();
  await built(flagsFor(first), { cwd });
  const grown = await built(flagsFor(first, beta), { cwd });
  expect(treeOf(grown.out)).toEqual(treeOf(site.out));
  expect((await built(flagsFor(first, beta), { cwd })).stdout).toContain('0 pages rendered');
});

test('what an earlier release was not asked about is not called new', async () => {
  const windows = join(scratch(), 'content');
  cpSync(beta, windows, { recursive: true });
  const snapshot = JSON.parse(readFileSync(join(windows, 'snapshot.json'), 'utf8'));
  const { platform } = snapshot;
  writeFiles(windows, {
    'snapshot.json': JSON.stringify({ ...snapshot, platform: platform === 'Windows' ? 'Linux' : 'Windows' }),
  });
  const mixed = await built(['render', '--content', first, '--merge', windows, '--release', `1.0=${first}`]);
  expect(mixed.page('modules/pots/new-pot.md')).not.toMatch(/added in/i);
  expect(mixed.page('changes.md')).toContain('no changes');
  const tab = await open(fileUrl(mixed.out, 'modules/pots/new-pot.html'));
  expect(await tab.locator('#releases a').last().textContent()).toBe(
    `1.0 not read on ${platform === 'Windows' ? 'Linux' : 'Windows'}`,
  );
});

test('beside unreleased pages, the last release is the latest, and those pages claim no version', async () => {
  const changed = writeModule(scratch(), 'Pots', `${CODE['1.10.0']}\nfunction Test-Pot { }`);
  const { out } = await built([
    'build',
    '--module',
    changed,
    '--release',
    `1.0.0=${newest}`,
    '--release',
    `0.9=${first}`,
  ]);
  const tab = await open(fileUrl(out, 'index.html'));
  expect(await tab.locator('#releases a').allTextContents()).toEqual(['Unreleased', '1.0.0 latest', '0.9']);
  for (const url of ['index.html', 'modules/pots/index.html']) {
    await tab.goto(fileUrl(out, url));
    expect(await tab.locator('.byline').innerText()).toMatch(/^Unreleased/);
    expect(await tab.locator('main').innerText()).not.toMatch(/(Version|Pots) 1\.0\.0/);
  }
  await tab.goto(fileUrl(out, 'v/0.9/modules/pots/get-pot.html'));
  await tab.getByRole('link', { name: 'See it in 1.0.0, the latest' }).click();
  await tab.waitForURL(fileUrl(out, 'v/1.0.0/modules/pots/get-pot.html'));
  expect(await tab.locator('#earlier').innerText()).toBe(
    'This page is of 1.0.0, the latest release. See it in the unreleased version.',
  );
});

test('a folder of format 1 is a release, and a later one than --content is refused', async () => {
  const mixed = await built(flagsFor(`0.5=${FORMAT_1}`));
  expect(mixed.page('v/0.5/modules/shapes/move-parcel.md')).toContain('-Destination');
  expect(mixed.page('modules/shapes/index.md')).toContain('Shapes was removed in 1.10.0.');
  expect(await atlas(['render', '--content', first, '--release', newest])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('later than the 1.9.0 of --content'),
  });
});
