import { type CodeBlock, createCallFinder, type RawCall } from './calls.ts';
import type { WorkerPool } from './worker-pool.ts';

export type { CodeBlock as ExampleScript, RawCall };

export const parseExamples = (pool: WorkerPool, blocks: CodeBlock[], seconds: number): Promise<RawCall[][]> =>
  createCallFinder({ pool, seconds })(blocks);
