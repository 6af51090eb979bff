import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { atlas, built, pwsh } from '../support/atlas.ts';
import { scratch, treeOf, writeModule } from '../support/files.ts';

const code = (name, type) => `function ${name} { [OutputType([${type}])] param() }`;

test('Update-Atlas -Module refreshes that module, and keeps the rest', async () => {
  const env = { CMDLET_ATLAS_HOME: scratch(), PSModulePath: scratch() };
  writeModule(env.PSModulePath, 'ShopCart', code('Get-Cart', 'version'));
  writeModule(env.PSModulePath, 'ShopTill', code('Get-Till', 'uri'));
  expect((await atlas(['snapshot', '--user', '--module', 'Shop*'], { env })).exitCode).toBe(0);
  appendFileSync(join(env.PSModulePath, 'ShopCart/ShopCart.psm1'), '\nfunction Clear-Cart { }');
  appendFileSync(join(env.PSModulePath, 'ShopTill/ShopTill.psm1'), '\nfunction Clear-Till { }');

  const printed = await pwsh(
    `$env:CMDLET_ATLAS_HOME, $env:PSModulePath = $args[1], $args[2]
    Import-Module $args[0]
    (Update-Atlas -Module ShopCart).Name -join ','`,
    (await atlas(['module-path'])).stdout,
    env.CMDLET_ATLAS_HOME,
    env.PSModulePath,
  );
  expect(printed.trim().split('\n').at(-1)).toBe('ShopCart');
  expect(
    Object.keys(treeOf(join(env.CMDLET_ATLAS_HOME, 'site'))).filter((file) => /-(cart|till)\.html$/.test(file)),
  ).toEqual(['modules/shopcart/clear-cart.html', 'modules/shopcart/get-cart.html', 'modules/shoptill/get-till.html']);
  const { exitCode, stderr } = await atlas(['show', 'Get-Till', '--user'], { env });
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining('changed since this snapshot: ShopTill.')]);
});

test('--keep-others gives the content folder of a whole snapshot, and keeps the cache of the others', async () => {
  const cwd = scratch();
  writeModule(cwd, 'Cart', code('Get-Cart', 'version'));
  writeModule(cwd, 'Till', code('Get-Till', 'uri'));
  const both = ['snapshot', '--module', './Cart', '--module', './Till'];
  const { content } = await built(both, { cwd });
  const whole = treeOf(content);
  await built(['snapshot', '--module', './Till', '--keep-others'], { cwd });
  expect(treeOf(content)).toEqual(whole);
  expect((await built(both, { cwd })).stdout).toContain('2 modules unchanged');

  rmSync(content, { recursive: true });
  for (const module of ['./Till', './Cart']) await built(['snapshot', '--module', module, '--keep-others'], { cwd });
  expect(treeOf(content)).toEqual(whole);
});
