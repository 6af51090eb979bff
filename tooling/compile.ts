import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { withLock } from '../generator/system/lock.ts';
import { packageFile } from '../generator/system/package.ts';
import { STAMP_FILE, stampOfSources } from '../generator/system/tool-stamp.ts';
import { bundleLookups } from './lookup-bundle.ts';
import { compileSiteIfStale } from './site-compiler.ts';

// Node does not strip types under node_modules, so the package ships JavaScript. Each source file stays a file of its
// own, because worker threads are started by path.
async function compileGeneratorIfStale(): Promise<void> {
  const stamp = stampOfSources();
  const stampFile = packageFile(STAMP_FILE);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  for (const old of [stampFile, packageFile('lib/generator')]) rmSync(old, { recursive: true, force: true });
  const tsc = [packageFile('node_modules/typescript/bin/tsc'), '--project', packageFile('tsconfig.build.json')];
  await execa(process.execPath, tsc);
  await bundleLookups();
  chmodSync(packageFile('lib/generator/cli/bin.js'), 0o755);
  writeFileSync(stampFile, stamp);
}

mkdirSync(packageFile('lib'), { recursive: true });
await Promise.all([compileSiteIfStale(), withLock(packageFile('lib/.generator-lock'), compileGeneratorIfStale)]);
