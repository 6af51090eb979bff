import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { packageFile } from '../../generator/system/package.ts';
import { fixtureSite } from '../support/atlas.ts';
import { useBrowser } from '../support/browser.ts';
import { scratch, writeFiles } from '../support/files.ts';
import { printedAddress } from '../support/processes.ts';

const open = useBrowser();

test('the dev server shows the snapshot as the config file says, with working search', async () => {
  const { content } = await fixtureSite();
  const folder = writeFiles(scratch(), { 'config.json': JSON.stringify({ title: 'Configured', content }) });
  const server = execa(process.execPath, [packageFile('tooling/dev.ts'), '--host', '127.0.0.1', '--port', '0'], {
    // Astro's dev server takes this variable to mean that Vitest itself started it, and then serves no pages.
    env: { CMDLET_ATLAS_CONFIG: join(folder, 'config.json'), VITEST: undefined },
    reject: false,
    killDescendants: true,
  });
  onTestFinished(() => void server.kill());
  const page = await open(`${await printedAddress(server)}search.html?q=as+four+digits`);
  await page.locator('#results a', { hasText: 'Get-Invoice' }).click({ timeout: 200_000 });
  await page.waitForURL(/get-invoice/);
  expect(await page.locator('h1').first().innerText()).toBe('Get-Invoice');
  expect(await page.title()).toContain('Configured');
  writeFiles(folder, { 'config.json': JSON.stringify({ title: 'Renamed', content }) });
  await page.reload();
  expect(await page.title()).toContain('Renamed');
});
