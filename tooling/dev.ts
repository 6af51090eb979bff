import { findSnapshot } from '../generator/content/snapshot-file.ts';
import { runAstro } from './astro-cli.ts';
import { devSettings } from './dev-site.ts';

const { content } = devSettings();
if (findSnapshot(content)) {
  if ((await runAstro(['dev', ...process.argv.slice(2)], 'inherit')).failed) process.exitCode = 1;
} else {
  console.error(`error: There is no snapshot in ${content}. Take one with "npm run build".`);
  process.exitCode = 2;
}
