import { basename } from 'node:path';
import { build } from 'esbuild';
import { packageFile } from '../generator/system/package.ts';

/**
 * Bundles the stylesheet and each file in src/scripts, and returns them by file name. Astro cannot do this, because it
 * emits ES modules, which a page that is opened from a folder may not load.
 */
export async function bundleAssets(): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    absWorkingDir: packageFile(),
    entryPoints: ['src/scripts/*.ts', 'src/styles/site.css'],
    entryNames: '[name]',
    outdir: 'lib/assets',
    bundle: true,
    minify: true,
    format: 'iife',
    target: ['chrome120', 'firefox120', 'safari17.5'],
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}
