import { pathToFileURL } from 'node:url';
import type { SiteFile } from '../../core/model/site.ts';
import { markdownUrl } from '../../core/model/urls.ts';
import { packageFile } from '../../system/package.ts';
import type { PageContext } from '../../views/catalog.ts';
import { type PageView, pageView } from '../../views/page.ts';
import { pageMarkdown } from '../markdown/page-markdown.ts';

interface Renderer {
  renderPage(view: PageView): Promise<Uint8Array>;
}

let renderer: Promise<Renderer> | undefined;

/** Has Astro render a page. The renderer is loaded on first use. */
export async function htmlOf(view: PageView): Promise<Uint8Array> {
  renderer ??= import(/* @vite-ignore */ pathToFileURL(packageFile('lib/renderer/entry.mjs')).href);
  return (await renderer).renderPage(view);
}

export const markdownOf = (view: PageView): string | undefined =>
  view.kind === '404' ? undefined : pageMarkdown(view);

/** A page as HTML and as Markdown. */
export async function filesOfPage(page: PageContext): Promise<SiteFile[]> {
  const view = pageView(page);
  const html = { path: page.url, contents: await htmlOf(view) };
  const markdown = markdownOf(view);
  return markdown === undefined ? [html] : [html, { path: markdownUrl(page.url), contents: markdown }];
}
