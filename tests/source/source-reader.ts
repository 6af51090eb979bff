import { afterAll } from 'vitest';
import { WorkerPool } from '../../generator/read/pwsh/worker-pool.ts';
import { Outlines } from '../../generator/read/source/outlines.ts';
import { createScriptRunner } from '../../generator/read/source/script-runner.ts';
import { SourceReader } from '../../generator/read/source/source-reader.ts';
import { PWSH } from '../support/atlas.ts';

const TIMEOUT_SECONDS = 120;

/** The results are the same on every host, because the code is only evaluated as if it ran on this machine. */
export const LINUX = { platform: 'Linux', edition: 'Core', version: '7.6' };

/** One real pwsh, which parses for all the tests of the calling file. */
function poolForThisFile() {
  const pool = new WorkerPool(PWSH);
  afterAll(() => pool.close());
  return pool;
}

export function sourceReader(onDetail) {
  const installation = {
    ...LINUX,
    home: '',
    userHelpFolder: '',
    culture: '',
    modulePath: [],
    common: { parameters: [], types: [] },
  };
  return new SourceReader(poolForThisFile(), installation, TIMEOUT_SECONDS, onDetail);
}

export const outlineCache = () => new Outlines(createScriptRunner(poolForThisFile(), TIMEOUT_SECONDS));
