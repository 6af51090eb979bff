import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { provideBrowser } from '../tooling/find-browser.ts';

const NAME_QUERIES = ['get-load12', 'remove load7 ba', 'invkoe-load3', 'path', 'test-load2 -ma'];
const PARAMETER_QUERIES = ['name', 'ba*id mandatory:yes', 'type:int command:Get-*', 'pipeline:name position:0'];
const SCROLLED_FRAMES = 240;
const PIXELS_PER_FRAME = 400;

const percentile95 = (times: number[]): number =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.95)] as number;

/** The milliseconds from a key's event until its results are laid out. */
async function timeKey(page: Page, key: string, results: string, field: string): Promise<number> {
  const timing = await page.evaluateHandle(
    ([selector = '', fieldSelector = '']) => {
      const done = new Promise<number>((resolve) => {
        const onKey = ({ timeStamp }: Event): void => {
          const observer = new MutationObserver(() => {
            const typed = document.querySelector<HTMLInputElement>(fieldSelector)?.value;
            if (!typed || !document.querySelector(selector)?.getBoundingClientRect()) return;
            observer.disconnect();
            resolve(performance.now() - timeStamp);
          });
          observer.observe(document.body, { childList: true, subtree: true });
        };
        addEventListener('keydown', onKey, { once: true, capture: true });
      });
      return { done };
    },
    [results, field],
  );
  await page.keyboard.type(key);
  return timing.evaluate(({ done }) => done);
}

async function timeQueries(page: Page, queries: string[], results: string, field: string): Promise<number[]> {
  const times: number[] = [];
  for (const query of queries) {
    for (const key of query) {
      times.push(await timeKey(page, key, results, field));
      // A quick typist's pause.
      await page.waitForTimeout(80);
    }
    await page.fill(field, '');
  }
  return times;
}

const timeScrolling = (page: Page): Promise<number[]> =>
  page.evaluate(
    async ([frames = 0, step = 0]) => {
      const viewport = document.querySelector('.search-table') as HTMLElement;
      const times: number[] = [];
      for (let last = await new Promise(requestAnimationFrame); times.length < frames; ) {
        viewport.scrollTop += step;
        const now = await new Promise(requestAnimationFrame);
        times.push(now - last);
        last = now;
      }
      return times;
    },
    [SCROLLED_FRAMES, PIXELS_PER_FRAME],
  );

const row = (name: string, milliseconds: number): void => console.log(`| ${name} | ${Math.round(milliseconds)} ms |`);

/** Types into a built site that is opened from its folder. */
export async function measureSearch(site: string): Promise<void> {
  const browser = await chromium.launch({ executablePath: await provideBrowser(), args: ['--disable-gpu'] });
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(site, 'index.html')).href);
    // The browser's own start is no part of the search.
    await page.waitForTimeout(2000);
    await page.keyboard.press('/');
    const [first = 0, ...later] = await timeQueries(page, NAME_QUERIES, '#quick-hits a', '#quick input');

    await page.goto(pathToFileURL(join(site, 'parameters.html')).href);
    const loaded = await page.waitForFunction(() => document.querySelector('#results a') && performance.now());
    const all = await page.textContent('#status');
    await page.focus('[name=q]');
    const keys = await timeQueries(page, PARAMETER_QUERIES, '#status', '[name=q]');
    const frames = await timeScrolling(page);

    console.log(`\n| Search in 10,000 commands and ${all}, from file:// | Time |\n|---|---|`);
    row('Quick search: first results, from the first key', first);
    row('Quick search: later keys, 95th percentile', percentile95(later));
    row('Parameters: first rows, from opening the page', Number(await loaded.jsonValue()));
    row('Parameters: keys, 95th percentile', percentile95(keys));
    row('Parameters: a frame of scrolling through every row, 95th percentile', percentile95(frames));
  } finally {
    await browser.close();
  }
}
