#!/usr/bin/env node
import { LOOKUP_COMMANDS } from './lookup/lookup-commands.ts';
import { isNodeTooOld, rerunOnNewerNode } from './newer-node.ts';

// The entry point of the installed command, which loads a bundle. This file and its static imports must run on Node 20.
if (isNodeTooOld()) rerunOnNewerNode();
else {
  const { createRequire, enableCompileCache } = process.getBuiltinModule('module');
  enableCompileCache();
  const args = process.argv.slice(2);
  const { runProgram }: typeof import('./program.ts') = LOOKUP_COMMANDS.includes(args[0] ?? '')
    ? createRequire(import.meta.url)('../lookups.cjs')
    : await import(new URL('../program.js', import.meta.url).href);
  await runProgram(args);
}
