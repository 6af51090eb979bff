import { createApp } from 'astro/app/entrypoint';
import type { PageView } from '../generator/views/page.ts';

const app = createApp({ streaming: false });

// Pages take everything from their view, so the path only has to pick the right one.
const routeOf = ({ kind, frame }: PageView): string =>
  kind === 'guide'
    ? '/guides/page'
    : kind === 'module'
      ? '/modules/module'
      : frame.url.startsWith('modules/')
        ? '/modules/module/page'
        : `/${frame.url.replace(/^index\.html$|\.html$/, '')}`;

/** The entry point of the compiled site. */
export async function renderPage(view: PageView): Promise<string> {
  const response = await app.render(new Request(`http://localhost${routeOf(view)}`), { locals: { view } });
  if (response.status >= 500) throw new Error(`Astro could not render ${view.frame.url}.`);
  return response.text();
}
