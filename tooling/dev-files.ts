import type { HookParameters } from 'astro';
import { lookup } from 'mrmime';
import { packageFile } from '../generator/system/package.ts';
import { publishedAssetPath } from '../generator/write/site/published-files.ts';
import { bundleAssets } from './assets.ts';

type DevServer = HookParameters<'astro:server:setup'>['server'];

/** What Astro and Vite answer: pages, such as `/` and `/aliases.html`, and their own files, such as `/@vite/client`. */
const LEFT_TO_ASTRO = /^\/(@|_|\.|src\/|node_modules\/)|\/$|\.html$/;
const MAY_BE_ASSET = /^(assets\/|builder\/|search\/(ranking|binder|passage)\.js$)/;

/** Loads the site through Vite, which then gives the middleware the same object. */
async function loadSite(server: DevServer): ReturnType<typeof import('./dev-site.ts').devSite> {
  const { runner } = server.environments.ssr as unknown as {
    runner: { import(file: string): Promise<typeof import('./dev-site.ts')> };
  };
  return (await runner.import(packageFile('tooling/dev-site.ts'))).devSite();
}

async function fileAt(server: DevServer, path: string): Promise<Uint8Array | undefined> {
  if (LEFT_TO_ASTRO.test(path)) return undefined;
  const url = decodeURIComponent(path.slice(1));
  // Scripts and styles are bundled on each request, so that an edit in src/ shows at once.
  const assets = MAY_BE_ASSET.test(url) ? [...(await bundleAssets())] : [];
  const asset = assets.find(([name]) => publishedAssetPath(name) === url);
  return asset ? asset[1] : (await loadSite(server)).file(url);
}

/** Adds to Astro's dev server the files of a site that are not pages. */
export function serveGeneratedFiles(server: DevServer): void {
  server.watcher.on('change', (file) => {
    if (/[\\/]src[\\/](styles|scripts|browser)[\\/]/.test(file)) server.ws.send({ type: 'full-reload' });
  });
  server.middlewares.use((request, response, next) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    fileAt(server, pathname).then((contents) => {
      if (!contents) return next();
      response.writeHead(200, { 'content-type': lookup(pathname) ?? 'application/octet-stream' }).end(contents);
    }, next);
  });
}
