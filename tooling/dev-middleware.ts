import { join, resolve } from 'node:path';
import type { MiddlewareHandler } from 'astro';
import { readContent, readEntry } from '../generator/content/content-folder.ts';
import { SNAPSHOT_FILE } from '../generator/content/snapshot-file.ts';
import type { Entry } from '../generator/core/model/entry.ts';
import type { GuideEntry } from '../generator/core/model/guide.ts';
import { emptyGuideIndex, guideUrl } from '../generator/core/model/guide.ts';
import { arrange } from '../generator/core/model/layout.ts';
import { settingsSchema } from '../generator/core/model/settings.ts';
import { summarise } from '../generator/core/model/summary.ts';
import { moduleUrl, SITE_PAGES } from '../generator/core/model/urls.ts';
import { signatureOf, statOf } from '../generator/system/file-tree.ts';
import { Catalog } from '../generator/views/catalog.ts';
import { pageView } from '../generator/views/page.ts';
import { readBranding } from '../generator/write/site/branding.ts';
import { DEV_CONTENT } from './dev-files.ts';

interface LoadedSnapshot {
  signature: string;
  catalog: Catalog;
  entries: Map<string, Entry>;
}

let loaded: LoadedSnapshot | undefined;

function currentSnapshot(): LoadedSnapshot {
  const signature = signatureOf(statOf(join(resolve(DEV_CONTENT), SNAPSHOT_FILE)));
  if (loaded?.signature === signature) return loaded;
  const { snapshot, modules } = readContent(DEV_CONTENT);
  const pages = modules.flatMap(({ entry, commands, topics, types }) => [
    { url: moduleUrl(entry.name), entry },
    ...commands,
    ...topics,
    ...types,
  ]);
  const guides = (snapshot.guideFiles ?? [])
    .filter((file) => file.endsWith('.md'))
    .map((file) => readEntry(DEV_CONTENT, file) as GuideEntry);
  const { site } = readBranding(settingsSchema.parse({}));
  const catalog = new Catalog({
    site,
    snapshot,
    modules: arrange(pages.map(({ entry }) => summarise(entry))),
    guides: guides.map(summarise),
  });
  loaded = { signature, catalog, entries: new Map(pages.map(({ url, entry }) => [url, entry])) };
  for (const guide of [emptyGuideIndex(), ...guides]) loaded.entries.set(guideUrl(guide.path), guide);
  return loaded;
}

/** Gives each page in the dev server what `render` gives it in a build. */
export const onRequest: MiddlewareHandler = (context, next) => {
  const { catalog, entries } = currentSnapshot();
  const { pathname } = new URL(context.request.url);
  // A folder means its index.html, and a path without an extension gets .html.
  const url = pathname
    .slice(1)
    .replace(/(?<=^|\/)$/, SITE_PAGES.home)
    .replace(/(?<!\.html)$/, '.html');
  const entry = entries.get(url);
  if (!entry && /^\/(modules|guides)\//.test(context.routePattern)) return new Response(null, { status: 404 });
  Object.assign(context.locals, { view: pageView({ url, catalog, entry }) });
  return next();
};
