import { createApp } from 'astro/app/entrypoint';
import type { PageContext } from '../generator/views/catalog.ts';

const app = createApp({ streaming: false });

// Pages take everything from their context, so the path only has to pick the right one.
function routeOf({ url, entry }: PageContext): string {
  if (entry) return entry.kind === 'module' ? '/modules/module' : '/modules/module/page';
  return `/${url.replace(/^index\.html$|\.html$/, '')}`;
}

/** The entry point of the compiled site. */
export async function renderPage(context: PageContext): Promise<string> {
  const response = await app.render(new Request(`http://localhost${routeOf(context)}`), { locals: context });
  if (response.status >= 500) throw new Error(`Astro could not render ${context.url}.`);
  return response.text();
}
