import { defineConfig, passthroughImageService } from 'astro/config';
import { atlas } from './tooling/astro-integration.ts';

// `astro build` compiles the pages once, into a renderer that `cmdlet-atlas render` then calls for each page that
// has changed. docs/architecture.md says why.
export default defineConfig({
  output: 'server',
  outDir: './lib/.astro-output',
  build: { server: '../renderer', serverEntry: 'entry.mjs' },
  adapter: atlas(),
  image: { service: passthroughImageService() },
  devToolbar: { enabled: false },
  // Help is highlighted in src/prose, by one highlighter for all pages.
  markdown: { syntaxHighlight: false },
});
