import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

// The browser itself refuses other hosts, since intercepting each request would make every page a fifth slower.
const ONLY_THIS_MACHINE = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--no-proxy-server',
];

/** The address of a page in a built site, opened from its folder. `url` may have a query or a fragment. */
export const fileUrl = (out, url) => new URL(url, pathToFileURL(join(out, '/'))).href;

/**
 * Gives a test file a browser. `open(address, contextOptions)` returns a page for one test, and fails that test on a
 * script error or on a request that leaves the address's origin.
 */
export function useBrowser() {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: process.env.ATLAS_TEST_BROWSER,
      args: ['--disable-gpu', '--disable-quic', ...ONLY_THIS_MACHINE],
      // Vitest ends its workers with this signal, which Playwright would swallow.
      handleSIGTERM: false,
    });
  });
  afterAll(() => browser?.close());

  return async function open(address, options = {}) {
    const context = await browser.newContext(options);
    const faults = [];
    const { protocol, host } = new URL(address);
    context.on('request', (request) => {
      const url = new URL(request.url());
      const isInMemory = ['data:', 'blob:'].includes(url.protocol);
      if (!isInMemory && (url.protocol !== protocol || url.host !== host)) faults.push(`request to ${url}`);
    });
    context.on('weberror', (error) => faults.push(error.error().message));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(address);
    return page;
  };
}
