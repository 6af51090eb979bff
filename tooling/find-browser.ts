import { existsSync } from 'node:fs';
import { execa } from 'execa';
import { chromium } from 'playwright-core';
import { findOnPath } from '../generator/read/pwsh/locate.ts';

// Chromium without its window, which opens a page in a quarter of the processor time.
const HEADLESS_SHELL = 'chromium-headless-shell';
const NAMES = [
  HEADLESS_SHELL,
  'chromium',
  'google-chrome',
  'google-chrome-stable',
  'chromium-browser',
  'chrome',
  'msedge',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

const findInstalledBrowser = (): string | undefined =>
  NAMES.map(findOnPath).find(Boolean) ?? [...USUAL_PLACES, chromium.executablePath()].find((path) => existsSync(path));

async function installFromDebian(): Promise<void> {
  const isRoot = process.getuid?.() === 0;
  if (!findOnPath('apt-get') || !(isRoot || findOnPath('sudo'))) return;
  for (const args of [
    ['update'],
    ['install', '--yes', '--no-install-recommends', HEADLESS_SHELL, 'fonts-dejavu-core'],
  ]) {
    const command = [...(isRoot ? [] : ['sudo', '--non-interactive']), 'apt-get', '-qq', ...args];
    const env = { DEBIAN_FRONTEND: 'noninteractive' };
    await execa(command[0] as string, command.slice(1), {
      env,
      stdin: 'ignore',
      stdout: 'ignore',
      stderr: 'inherit',
      reject: false,
    });
  }
}

/**
 * The path of the browser that CHROME_PATH names, or of a browser on this machine. Installs Chromium if there is none.
 */
export async function provideBrowser(): Promise<string> {
  const named = process.env.CHROME_PATH;
  if (named && !existsSync(named)) throw new Error(`CHROME_PATH names ${named}, which does not exist.`);
  if (named) return named;
  if (!findInstalledBrowser()) {
    console.error('There is no browser: installing Chromium.');
    await installFromDebian();
  }
  if (!findInstalledBrowser()) {
    await execa('playwright-core', ['install', 'chromium'], { preferLocal: true, stdio: 'inherit', reject: false });
  }
  const browser = findInstalledBrowser();
  if (!browser) throw new Error('No browser could be installed. Install Chrome or Chromium, or set CHROME_PATH.');
  return browser;
}
