import { basename } from 'node:path';
import { build } from 'esbuild';
import { packageFile } from '../generator/system/package.ts';

/**
 * The stylesheet, and one script for each file in src/scripts, by file name. They are classic scripts, and so not
 * Astro's to bundle: a page opened from a folder may not load modules.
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
