import type { AstroIntegration } from 'astro';
import { serveGeneratedFiles } from './dev-files.ts';

// The Markdown parser has native code, which cannot be bundled.
const EXTERNAL_PACKAGES = ['satteri'];

/** Makes `astro build` produce the renderer, and `astro dev` show the current snapshot. */
export const atlas = (): AstroIntegration => ({
  name: 'cmdlet-atlas',
  hooks: {
    'astro:config:setup': ({ command, addMiddleware, updateConfig }) => {
      if (command === 'dev')
        addMiddleware({ order: 'pre', entrypoint: new URL('./dev-middleware.ts', import.meta.url) });
      // One bundle starts quicker in each thread, and does not depend on how node_modules is laid out.
      // Astro and shiki are then not installed with the package, so their licences go with it.
      if (command === 'build')
        updateConfig({
          vite: {
            ssr: { noExternal: true, external: EXTERNAL_PACKAGES },
            build: { license: { fileName: 'LICENSES.md' } },
          },
        });
    },
    'astro:config:done': ({ setAdapter }) => {
      setAdapter({
        name: 'cmdlet-atlas',
        entrypointResolution: 'auto',
        serverEntrypoint: new URL('../src/renderer.ts', import.meta.url),
        supportedAstroFeatures: { serverOutput: 'stable', sharpImageService: 'stable' },
      });
    },
    'astro:server:setup': ({ server }) => serveGeneratedFiles(server),
  },
});
