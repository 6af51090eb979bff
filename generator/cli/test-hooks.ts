// An entry of the bundle, by which tests/support/command-server.ts reaches the classes that the bundled program uses.
export { WorkerPool } from '../read/pwsh/worker-pool.ts';
export { RenderPool } from '../write/site/render-pool.ts';
export { runProgram } from './program.ts';
