import { mergeConfig } from 'astro/config';
import config from '../astro.config.mjs';

// Astro's output is bundled once more, by renderer-bundle.ts, which follows its source maps.
export default mergeConfig(config, { build: { server: 'server' }, vite: { build: { sourcemap: true } } });
