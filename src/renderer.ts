import { createApp } from 'astro/app/entrypoint';
import type { PageView } from '../generator/views/page.ts';

const app = createApp({ streaming: false });

// Pages take all their data from the view, so the path only has to select the right Astro page.
const ROUTES: Partial<Record<PageView['kind'], string>> = {
  module: '/modules/module',
  guide: '/guides/page',
  removed: '/removed',
};
const routeOf = ({ kind, frame }: PageView): string =>
  ROUTES[kind] ??
  (frame.url.startsWith('modules/') ? '/modules/module/page' : `/${frame.url.replace(/^index\.html$|\.html$/, '')}`);

/** The entry point of the compiled site. */
export async function renderPage(view: PageView): Promise<Uint8Array> {
  const response = await app.render(new Request(`http://localhost${routeOf(view)}`), { locals: { view } });
  if (response.status >= 500) throw new Error(`Astro could not render ${view.frame.url}.`);
  return response.bytes();
}
