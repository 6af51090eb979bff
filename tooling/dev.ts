import { findSnapshot } from '../generator/content/snapshot-file.ts';
import { runAstro } from './astro-cli.ts';
import { DEV_CONTENT } from './dev-files.ts';

if (findSnapshot(DEV_CONTENT)) {
  if ((await runAstro(['dev', ...process.argv.slice(2)], 'inherit')).failed) process.exitCode = 1;
} else {
  console.error(`error: There is no snapshot in ${DEV_CONTENT}. Take one with "npm run build".`);
  process.exitCode = 2;
}
