import { beforeAll, expect, test } from 'vitest';
import { atlas, built, fixtureSite, moduleFlags, stockSite } from '../support/atlas.ts';
import { fixture, scratch, writeModule } from '../support/files.ts';
import { textOf } from '../support/html.ts';
import { oldRelease, releaseSite } from '../support/releases.ts';

let old = null;
let next = null;
beforeAll(async () => {
  [old, next] = [await oldRelease(), await releaseSite()];
});

const diff = (a, b, ...flags) => atlas(['diff', a.content, b.content, ...flags], { env: { PATH: '' } });
const changes = async (a, b) => JSON.parse((await diff(a, b, '--json')).stdout);

test('the release of Shop has these changes, and no others', async () => {
  const { stdout, exitCode } = await diff(old, next, '--json');
  const lines = JSON.parse(stdout).map(({ severity, command, parameter, rule }) =>
    [severity, command, parameter, rule].filter(Boolean).join(' '),
  );
  expect(exitCode).toBe(1);
  expect(lines.toSorted()).toEqual([
    'breaking Copy-Order From position-changed',
    'breaking Copy-Order To position-changed',
    'breaking Get-Order State value-removed',
    'breaking Set-Order Id pipeline-lost',
    'breaking Set-Order Note parameter-mandatory',
    'breaking Set-Order Owner parameter-removed',
    'breaking Undo-Order command-removed',
    'compatible Get-Order Archived parameter-added',
    'compatible Get-Order Client parameter-renamed',
    'compatible Get-Order State value-added',
    'compatible New-Order command-added',
    'compatible Submit-Order command-renamed',
    'notice Get-Order Top default-changed',
  ]);
});

test('is printed for the terminal and as Markdown', async () => {
  expect((await diff(old, next)).stdout).toMatch(
    /^Breaking changes\n[\s\S]*-Owner was removed\. +\[parameter-removed\]/,
  );
  expect((await diff(old, next, '--markdown')).stdout).toMatch(
    /## Breaking changes\n[\s\S]*- `Undo-Order` was removed\./,
  );
});

test('--since adds the page of changes, and marks commands and parameters', () => {
  expect(textOf(next.page('changes.html'))).toMatch(/7 breaking changes[\s\S]*Undo-Order was removed/);
  expect(textOf(next.page('modules/shop/new-order.html'))).toMatch(/New-Order\s*new/);
  const page = textOf(next.page('modules/shop/get-order.html'));
  expect(page).toMatch(/no longer accepts Void[\s\S]*-Archived switch new/);
  expect(textOf(next.page('modules/shop/show-order.html'))).not.toMatch(/changed/i);
});

test('a snapshot has no difference from itself', async () => {
  for (const site of [await stockSite(), await fixtureSite()]) {
    expect(await diff(site, site, '--json')).toMatchObject({ stdout: '[]', exitCode: 0 });
  }
});

test('a module that failed to load, wholly or in part, is not removed; one that is gone is', async () => {
  const snapshotOf = (codes) => {
    const root = scratch();
    return built([
      'snapshot',
      ...moduleFlags(Object.entries(codes).map(([name, code]) => writeModule(root, name, code))),
    ]);
  };
  const before = await snapshotOf({ Fails: 'function Get-A {}', Gone: 'function Get-B {}', Part: 'function Get-C {}' });
  const after = await snapshotOf({ Fails: 'throw "No."', Part: 'Write-Error "Half."; function Get-D {}' });
  expect((await changes(before, after)).map(({ severity, module, rule }) => `${severity} ${module} ${rule}`)).toEqual([
    'breaking Gone module-removed',
    'notice Fails module-not-compared',
    'notice Part command-removed',
    'compatible Part command-added',
  ]);
});

test('a folder without a snapshot is refused', async () => {
  expect(await diff(old, { content: scratch() })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('no snapshot'),
  });
});

test('a second set that takes the same piped type breaks, and a CDXML command is not taken for dynamic', async () => {
  const take = (side) =>
    built(['snapshot', ...moduleFlags(['Thing', 'Gadget'].map((name) => fixture('releases', side, name)))]);
  const found = await changes(await take('old'), await take('new'));
  expect(
    found
      .filter(({ severity }) => severity === 'breaking')
      .map(({ command, parameter, rule }) => `${command} ${parameter} ${rule}`),
  ).toEqual(['Get-Gadget Size parameter-removed', 'Get-Thing Name set-ambiguous']);
});
