import { beforeAll, expect, test } from 'vitest';
import { built, fixtureSite } from '../support/atlas.ts';
import { fileUrl, useBrowser } from '../support/browser.ts';
import { scratch, writeModule } from '../support/files.ts';

const EXAMPLES = [
  'Send-Box -Name setup\nSend-Box -Name box -Loud\nSend-Box -Name after\n\nThe Loud parameter makes a noise.',
  'Send-Box -Name setup\nSend-Box -Name $box -Loud',
  "Send-Box -Value 256 -Name '$5, or $more', ' a ', ''",
  "Send-Box -Value '256' -Speed Slow, Fast -Wait '00:01:00'",
  'Send-Box -Wait 5',
];
const MODULE = `function Send-Box { <#\n${EXAMPLES.map((code) => `.EXAMPLE\n${code}\n`).join('')}#>
  param([string[]]$Name, [ValidateSet('Fast', 'Slow')][string[]]$Speed, [switch]$Loud, $Value, [timespan]$Wait,
    [string]$Password, [uri]$Address, [ValidateScript({ $_ })][string]$Tested) }`;

const open = useBrowser();
const addresses = {};
beforeAll(async () => {
  const boxes = await built(['build', '--module', writeModule(scratch(), 'Boxes', MODULE)]);
  addresses.box = fileUrl(boxes.out, 'modules/boxes/send-box.html');
  addresses.remove = fileUrl((await fixtureSite()).out, 'modules/microsoft.powershell.management/remove-item.html');
});

async function builderAt(address) {
  const page = await open(address);
  return {
    page,
    async type(name, text) {
      await page.locator(`[id="-${name.toLowerCase()}"]`).evaluate((row) => row.setAttribute('open', ''));
      await page.getByLabel(`-${name} value`, { exact: true }).fill(text);
    },
    command: () => page.locator('.builder pre').textContent(),
    status: () => page.locator('.builder [role=status]').textContent(),
  };
}

async function leaveAndReturn(page) {
  await page.locator('.brand').click();
  await page.waitForURL(/index\.html/);
  await page.goBack();
}

test('the builder loads on first use', async () => {
  const { page, type } = await builderAt(addresses.remove);
  expect(await page.locator('script[src*=builder]').count()).toBe(0);
  await type('Path', 'a');
  expect(await page.locator('script[src*=builder]').count()).toBe(1);
});

test('Back and reload bring each value back to its own parameter, and none is in the address', async () => {
  const { page, type, command } = await builderAt(addresses.remove);
  await type('Path', 'a');
  await page.getByLabel('-Path value 2').fill('$b');
  await page.getByLabel('Read -Path as').selectOption('Exact text');
  await type('Include', '*.tmp');
  const expected = "Remove-Item -Path 'a', '$b' -Include '*.tmp'";
  await leaveAndReturn(page);
  expect(await command()).toBe(expected);
  await page.reload();
  expect(await command()).toBe(expected);
  expect(await page.getByLabel('-Include value', { exact: true }).inputValue()).toBe('*.tmp');
  expect(await page.getByLabel('-Exclude value', { exact: true }).inputValue()).toBe('');
  expect(page.url()).toBe(addresses.remove);
  await page.getByLabel('Splat').check();
  await page.reload();
  expect(await command()).toContain('Remove-Item @parameters');
});

test('a password is never kept, and is asked for again', async () => {
  const { page, type, command, status } = await builderAt(addresses.box);
  await type('Password', 'hunter2');
  await type('Address', 'https://ann:hunter2@example.org');
  await type('Name', 'kept');
  await leaveAndReturn(page);
  expect(await command()).toBe("Send-Box -Name 'kept' -Password '' -Address ''");
  expect(await status()).toBe('Check -Password and -Address.');
  expect(await page.evaluate(() => JSON.stringify([history.state, sessionStorage, localStorage]))).not.toContain(
    'hunter',
  );
});

test('Enter copies the command, and only Shift+Enter breaks a line', async () => {
  const { page, type, command } = await builderAt(addresses.box);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await type('Name', 'a');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("Send-Box -Name 'a'");
  await page.keyboard.press('Shift+Enter');
  await page.keyboard.type('b');
  expect(await command()).toBe('Send-Box -Name "a`nb"');
});

test('Ready is said only if every value was checked', async () => {
  const { type, status } = await builderAt(addresses.box);
  await type('Name', 'a');
  expect(await status()).toBe('Ready.');
  await type('Name', '$names');
  await type('Address', 'no address');
  await type('Tested', 'a');
  expect(await status()).toBe(
    'Nothing is missing. Only PowerShell can check the values of -Name, -Address and -Tested.',
  );
});

test('brackets in a path lead to -LiteralPath', async () => {
  const { page, type, command } = await builderAt(addresses.remove);
  await type('Path', 'report[1].txt');
  await page.getByRole('button', { name: 'use -LiteralPath' }).click();
  expect(await command()).toBe("Remove-Item -LiteralPath 'report[1].txt'");
  expect(await page.getByRole('button', { name: 'use -LiteralPath' }).count()).toBe(0);
});

test('an example loads the call that it is about, with its values unchanged, or is not offered', async () => {
  const { page, command } = await builderAt(addresses.box);
  await page.getByRole('button', { name: 'Open all' }).click();
  await page.locator('.builder').waitFor({ state: 'attached' });
  const loaded = [];
  for (const number of [1, 2, 3, 4, 5]) {
    const button = page.locator(`#example-${number} button.plain`);
    const isOffered = (await button.count()) > 0;
    if (isOffered) await button.click();
    loaded.push(isOffered && (await command()));
  }
  expect(loaded).toEqual([
    "Send-Box -Name 'box' -Loud",
    false,
    "Send-Box -Name '$5, or $more', ' a ', '' -Value 256",
    "Send-Box -Speed 'Slow', 'Fast' -Value '256' -Wait '00:01:00'",
    false,
  ]);
});

test('#build-a-command leaves its field in view, with the focus', async () => {
  const page = await open(`${addresses.remove.replace('remove-item', 'get-content')}#build-a-command`, {
    viewport: { width: 800, height: 500 },
  });
  const field = await page.locator('.builder-field :focus').boundingBox();
  expect(field.y).toBeGreaterThan(50);
  expect(field.y + field.height).toBeLessThan((await page.locator('.builder').boundingBox()).y);
});
