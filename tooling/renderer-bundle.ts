import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { packageFile } from '../generator/system/package.ts';
import { NODE_BUNDLE } from './bundle-options.ts';
import { deferMarkdownParser } from './bundle-plugins.ts';

/** How Astro loads a page: `var _page3 = () => import("./chunks/search_C-gaxWeX.mjs");` */
const PAGE_LOADER = /^(?:var|const) (_page\d+) = \(\) => import\(("[^"]+")\);/gm;

/**
 * Astro writes the checkout's path into its output, as the names of components and of folders that the renderer never
 * opens. Each becomes a path from the root of a made-up drive, which is a valid file URL on every system.
 */
function withoutCheckoutPath(code: string): string {
  const root = packageFile('/');
  return code
    .replaceAll(pathToFileURL(root).href, 'file:///C:/cmdlet-atlas/')
    .replaceAll(root.replaceAll('\\', '/'), '')
    .replaceAll(JSON.stringify(root).slice(1, -1), '');
}

const adaptAstroOutput: Plugin = {
  name: 'adapt-astro-output',
  setup({ onLoad }) {
    onLoad({ filter: /\.mjs$/ }, ({ path }) => ({
      // A thread renders nearly every kind of page, so the pages are loaded with the entry.
      contents: withoutCheckoutPath(readFileSync(path, 'utf8')).replace(
        PAGE_LOADER,
        'import * as $1_module from $2; const $1 = async () => $1_module;',
      ),
    }));
  },
};

/** Joins the many chunks that Astro wrote into `folder`, and writes them to lib/renderer. */
export async function bundleRenderer(folder: string): Promise<void> {
  await build({
    ...NODE_BUNDLE,
    entryPoints: [join(folder, 'entry.mjs')],
    outdir: 'lib/renderer',
    outExtension: { '.js': '.mjs' },
    splitting: true,
    packages: 'external',
    plugins: [adaptAstroOutput, deferMarkdownParser],
  });
  copyFileSync(join(folder, 'LICENSES.md'), packageFile('lib/renderer/LICENSES.md'));
}
