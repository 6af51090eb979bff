import { basename } from 'node:path';
import { build } from 'esbuild';
import { minifySync } from 'rolldown/utils';
import { packageFile } from '../generator/system/package.ts';

const BROWSERS = ['chrome120', 'firefox120', 'safari17.5'];

/** A second pass, by Vite's minifier, which makes esbuild's scripts about 4% smaller. */
function minifyAgain(name: string, script: string): Uint8Array {
  const { code, errors } = minifySync(name, script, { compress: { target: BROWSERS } });
  if (errors.length > 0) throw new Error(`${name} could not be minified: ${errors[0]?.message}`);
  return Buffer.from(code);
}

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
    target: BROWSERS,
    write: false,
  });
  return new Map(
    outputFiles.map(({ path, contents, text }) => {
      const name = basename(path);
      return [name, name.endsWith('.js') ? minifyAgain(name, text) : contents];
    }),
  );
}
