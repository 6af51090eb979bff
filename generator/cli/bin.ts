#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { requireWithCache } from './lookup/cached-bundle.ts';
import { LOOKUP_COMMANDS } from './lookup/lookup-commands.ts';
import { isNodeTooOld, rerunOnNewerNode } from './newer-node.ts';

// The entry point of the installed command, which loads a bundle. This file and its static imports must run on Node 20.
if (isNodeTooOld()) rerunOnNewerNode();
else {
  const { enableCompileCache, getCompileCacheDir } = process.getBuiltinModule('module');
  enableCompileCache();
  const args = process.argv.slice(2);
  const { runProgram }: typeof import('./program.ts') = LOOKUP_COMMANDS.includes(args[0] ?? '')
    ? requireWithCache(fileURLToPath(new URL(`../${args[0]}.cjs`, import.meta.url)), getCompileCacheDir())
    : await import(new URL('../program.js', import.meta.url).href);
  await runProgram(args);
}
