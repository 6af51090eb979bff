import type { MiddlewareHandler } from 'astro';
import { SITE_PAGES } from '../generator/core/model/urls.ts';
import { pageView } from '../generator/views/page.ts';
import { devSite } from './dev-site.ts';

/** Gives each page in the dev server what `render` gives it in a build. */
export const onRequest: MiddlewareHandler = async (context, next) => {
  const site = await devSite();
  // A folder means its index.html, and a path without an extension gets .html.
  const url = decodeURIComponent(new URL(context.request.url).pathname)
    .slice(1)
    .replace(/(?<=^|\/)$/, SITE_PAGES.home)
    .replace(/(?<!\.html)$/, '.html');
  const page = await site.page(context.routePattern === '/404' ? SITE_PAGES.notFound : url);
  if (!page) return new Response(null, { status: 404 });
  Object.assign(context.locals, { view: pageView(page) });
  return next();
};
