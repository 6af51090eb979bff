import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { packageFile } from '../../generator/system/package.ts';
import { atlas, PWSH } from '../support/atlas.ts';
import { useBrowser } from '../support/browser.ts';
import { scratch, writeFiles, writeModule } from '../support/files.ts';
import { printedAddress } from '../support/processes.ts';

const open = useBrowser();

function serve(cwd, ...flags) {
  const args = [packageFile('generator/cli/main.ts'), 'serve', '--port', '0', ...flags];
  const server = execa(process.execPath, args, { cwd, reject: false });
  onTestFinished(async () => {
    server.kill();
    await server;
  });
  return printedAddress(server);
}

/** Unlike fetch, this sends the path as it is written. */
async function statusOf(address, path, headers = {}) {
  const [response] = await once(get(address, { path, headers }), 'response');
  response.resume();
  return response.statusCode;
}

test('serves the site on loopback, and nothing outside it', async () => {
  const cwd = writeFiles(scratch(), {
    'dist/index.html': 'Home',
    'dist/a/index.html': 'A',
    'dist/.git/config': 'private',
    'beside/note.txt': 'private',
  });
  symlinkSync(join(cwd, 'beside'), join(cwd, 'dist/link'), 'junction');
  const address = await serve(cwd);
  expect(await Promise.all(['/', '/a/', '/a', '/%zz'].map((path) => statusOf(address, path)))).toEqual([
    200, 200, 301, 400,
  ]);
  for (const path of [
    '/../beside/note.txt',
    '/..%2fbeside/note.txt',
    '/..%5cbeside%5cnote.txt',
    '/link/note.txt',
    '/.git/config',
  ]) {
    expect(await statusOf(address, path), path).toBe(404);
  }
  expect(await statusOf(address, '/', { host: 'example.com' })).toBe(403);
});

test('says how to make a site when there is none', async () => {
  expect(await atlas(['serve'])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('cmdlet-atlas build') });
});

test('with --watch, saving a help comment, a help file or a guide refreshes the page, and help imports nothing', async () => {
  const [root, help, guides] = [scratch(), scratch(), writeFiles(scratch(), { 'a.md': '# Old' })];
  const log = join(scratch(), 'imports');
  const code = (synopsis) =>
    `[IO.File]::AppendAllText('${log}', '+')\nfunction Get-Live {\n<#\n.SYNOPSIS\n${synopsis}\n#>\n}`;
  const folder = writeModule(root, 'Live', code('First.'));
  const address = await serve(
    scratch(),
    '--watch',
    '--pwsh',
    PWSH,
    '--module',
    folder,
    '--help-path',
    help,
    '--guides',
    guides,
  );
  const page = await open(`${address}modules/live/get-live.html`);
  const shows = (text) => page.locator('.lead', { hasText: text }).waitFor({ timeout: 120_000 });
  await shows('First.');
  writeFiles(folder, { 'Live.psm1': code('Second.') });
  await shows('Second.');
  writeFiles(help, { 'Get-Live.md': '# Get-Live\n\n## SYNOPSIS\nThird.\n' });
  await shows('Third.');
  writeFiles(help, { 'Get-Live.md': '# Get-Live\n\n## SYNOPSIS\nFourth.\n' });
  await shows('Fourth.');
  expect(readFileSync(log, 'utf8')).toBe('+');
  writeFiles(guides, { 'new/b.mdx': '# Living\n\nUse Get-Live.' });
  await page.getByRole('link', { name: 'Living' }).waitFor({ timeout: 120_000 });
  expect(await page.locator('h1').innerText()).toBe('Get-Live');
});

test('with --watch, ends when the first build fails', async () => {
  const broken = writeModule(scratch(), 'Broken', "throw 'No.'");
  expect((await atlas(['serve', '--watch', '--port', '0', '--module', broken])).exitCode).toBe(2);
});
