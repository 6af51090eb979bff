import { enableCompileCache } from 'node:module';

enableCompileCache();
// Loaded late, so that the cache above covers it.
const { runProgram } = await import('./program.ts');
await runProgram(process.argv.slice(2));
