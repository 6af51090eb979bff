import { enableCompileCache } from 'node:module';

enableCompileCache();
// The program is imported dynamically, so that the compile cache is already enabled when it loads.
const { runProgram } = await import('./program.ts');
await runProgram(process.argv.slice(2));
