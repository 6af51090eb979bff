import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { HookParameters } from 'astro';
import { execa } from 'execa';
import { lookup } from 'mrmime';
import { signatureOf, statOf } from '../generator/system/file-tree.ts';
import { packageFile } from '../generator/system/package.ts';
import { isInside } from '../generator/system/paths.ts';
import { bundleAssets } from './assets.ts';

const DEV_SITE = packageFile('.astro/dev-site');
/**
 * The files of a site that are neither pages nor assets, such as `/search/index.js` and `/modules/shop/get-order.md`.
 */
const GENERATED = /^\/(search\/|pictures\/|(modules|guides)\/.*\.(js|json|md)$|llms\.txt$|common-parameters\.js$)/;

let rendering: { signature: string; done: Promise<unknown> } | undefined;

/** Search data and the like come from a real `render`, run on first use and again for each new snapshot. */
async function generatedFile(path: string): Promise<Uint8Array | undefined> {
  const signature = signatureOf(statOf(join(DEV_CONTENT, 'snapshot.json')));
  if (rendering?.signature !== signature) {
    const args = [
      packageFile('generator/cli/main.ts'),
      'render',
      '--quiet',
      '--content',
      DEV_CONTENT,
      '--out',
      DEV_SITE,
    ];
    rendering = { signature, done: execa(process.execPath, args, { stderr: 'inherit' }) };
  }
  await rendering.done;
  const file = join(DEV_SITE, path);
  return isInside(DEV_SITE, file) && statOf(file)?.isFile() ? readFileSync(file) : undefined;
}

async function fileAt(path: string): Promise<Uint8Array | undefined> {
  if (path.startsWith('/assets/')) return (await bundleAssets()).get(path.slice('/assets/'.length));
  return GENERATED.test(path) ? generatedFile(path) : undefined;
}

/** Adds to Astro's dev server the files of a site that are not pages. */
export function serveGeneratedFiles(server: HookParameters<'astro:server:setup'>['server']): void {
  server.watcher.on('change', (file) => {
    if (/[\\/]src[\\/](styles|scripts|browser)[\\/]/.test(file)) server.ws.send({ type: 'full-reload' });
  });
  server.middlewares.use((request, response, next) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    fileAt(pathname).then((contents) => {
      if (!contents) return next();
      response.writeHead(200, { 'content-type': lookup(pathname) ?? 'application/octet-stream' }).end(contents);
    }, next);
  });
}

/** The content folder that `npm run dev` shows. */
export const DEV_CONTENT = process.env.CMDLET_ATLAS_CONTENT ?? 'content';
