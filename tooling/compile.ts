import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { withLock } from '../generator/system/lock.ts';
import { packageFile } from '../generator/system/package.ts';
import { STAMP_FILE, stampOfSources } from '../generator/system/tool-stamp.ts';
import { compileSiteIfStale } from './site-compiler.ts';

async function bundleGeneratorIfStale(): Promise<void> {
  const stamp = stampOfSources();
  const stampFile = packageFile(STAMP_FILE);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  rmSync(stampFile, { force: true });
  const { bundleGenerator } = await import('./generator-bundle.ts');
  await bundleGenerator();
  writeFileSync(stampFile, stamp);
}

mkdirSync(packageFile('lib'), { recursive: true });
await Promise.all([compileSiteIfStale(), withLock(packageFile('lib/.generator-lock'), bundleGeneratorIfStale)]);
