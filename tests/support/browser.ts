import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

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
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(() => browser?.close());

  return async function open(address, options = {}) {
    const context = await browser.newContext(options);
    const faults = [];
    const { protocol, host } = new URL(address);
    await context.route(
      (url) => url.protocol !== protocol || url.host !== host,
      (route) => {
        faults.push(`request to ${route.request().url()}`);
        return route.abort();
      },
    );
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
