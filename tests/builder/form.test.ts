import { beforeAll, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeModule } from '../support/files.ts';

const open = useBrowser();
let site = null;
beforeAll(async () => {
  site = await fixtureSite();
});

async function builderOf(name) {
  const page = await open(fileUrl(site.out, `modules/shapes/${name}.html`));
  await page.getByRole('button', { name: 'Open all' }).click();
  const root = page.locator('main');
  await root.locator('.builder').waitFor({ state: 'attached' });
  return {
    root,
    field: (label) => root.getByLabel(label, { exact: true }),
    row: (parameter) => root.locator(`details[id="-${parameter.toLowerCase()}"]`),
    command: () => root.locator('.builder pre').textContent(),
    status: () => root.locator('.builder [role=status]').textContent(),
  };
}

test('choosing a parameter narrows the sets, disables what it excludes, and marks what is needed', async () => {
  const { root, field, row, command, status } = await builderOf('move-parcel');
  expect(await root.locator('.builder').isVisible()).toBe(false);
  await field('-Id value').fill('7');
  expect(await root.locator('.builder').isVisible()).toBe(true);
  expect(await field('-Name value').isDisabled()).toBe(true);
  expect(await row('Name').innerText()).toContain('Not with -Id.');
  expect(await row('Destination').innerText()).toContain('needed');
  expect(await status()).toContain('Still needed: -Destination.');

  await field('-Destination value').fill('It’s $5');
  await field('Use -WhatIf').check();
  expect(await status()).toBe('Ready, in the set ById.');
  expect(await command()).toBe("Move-Parcel -Destination 'It’’s $5' -Id 7 -WhatIf");
  await field('Splat').check();
  expect(await command()).toMatch(
    /^\$parameters = @\{\n {4}Destination = 'It’’s \$5'\n {4}Id += 7\n {4}WhatIf += \$true\n\}\nMove-Parcel @parameters$/,
  );

  await root.getByRole('button', { name: 'Clear' }).click();
  expect(await command()).toBe('Move-Parcel');
});

test('accepted values are a list, and fields check ranges, lengths and counts', async () => {
  const { field, row, command, status } = await builderOf('test-rule');
  await field('-Answer value').selectOption("it's");
  expect(await command()).toBe("Test-Rule -Answer 'it''s'");
  await field('-Port value').fill('70000');
  await field('-Word value').fill('ab');
  for (const label of ['', ' 2', ' 3', ' 4', ' 5']) await field(`-Tag value${label}`).fill('x');
  expect(await status()).toBe('Check -Port, -Word and -Tag.');
  expect(await row('Port').innerText()).toContain('Must be from 1 to 65535.');
  await field('-Port value').fill('443');
  await field('-Word value').fill('abc');
  await field('-Tag value 5').fill('');
  expect(await status()).toBe('Ready.');
});

test('a credential becomes a prompt, never a field; flags combine', async () => {
  const { root, field, row, command } = await builderOf('set-typed');
  expect(await row('Credential').locator('textarea, input:not([type=checkbox])').count()).toBe(0);
  await field('Use -Credential').check();
  for (const edge of ['Top', 'Left']) await root.getByLabel(edge, { exact: true }).check();
  expect(await command()).toBe("Set-Typed -Edge 'Top, Left' -Credential (Get-Credential)");
});

test('a picked set, and a common parameter, reach the command', async () => {
  const { root, field, command, status } = await builderOf('move-parcel');
  await field('Parameter set').selectOption('ById');
  await root.getByRole('button', { name: 'Build a command' }).click();
  expect(await status()).toContain('Still needed: -Destination and -Id.');
  await field('Common').check();
  expect(await field('-ErrorAction value').locator('option').allTextContents()).not.toContain('Suspend');
  await field('-ErrorAction value').selectOption('Stop');
  expect(await command()).toBe("Move-Parcel -ErrorAction 'Stop'");
});

test('an example of constants can be loaded, and no other', async () => {
  const examples = [
    "Send-Box a, 'b c' -Sp fast -Loud",
    'Send-Box -Name $env:BOX',
    "'a' | Send-Box -Loud",
    'Send-Box -Loud:$false',
  ];
  const code = `function Send-Box { <#\n${examples.map((line) => `.EXAMPLE\n${line}\n`).join('')}#>
    param([string[]]$Name, [ValidateSet('Fast', 'Slow')]$Speed, [switch]$Loud) }`;
  const { out } = await built(['build', '--module', writeModule(scratch(), 'Boxes', code)]);
  const page = await open(fileUrl(out, 'modules/boxes/send-box.html'));
  expect(await page.locator('.examples button.plain').count()).toBe(1);
  await page.locator('#example-1').getByRole('link', { name: '-Sp' }).click();
  expect(await page.locator('#-speed[open]').innerText()).toMatch(/Used in\s+Example 1/);
  await page.getByRole('button', { name: 'Load into the builder' }).click();
  await page.locator('.builder').waitFor();
  expect(await page.locator('.builder pre').textContent()).toBe("Send-Box -Name 'a', 'b c' -Speed 'Fast' -Loud");
});
