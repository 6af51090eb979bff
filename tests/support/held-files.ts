import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const WORDS = {
  EPERM: 'operation not permitted',
  EBUSY: 'resource busy or locked',
  EACCES: 'permission denied',
  ENOSPC: 'no space left on device',
  EROFS: 'read-only file system',
};

/**
 * Makes these functions of node:fs fail as Windows or a bad disk would, for paths that match. `skip` calls pass first,
 * and `times` then fail. Returns the function that ends it.
 */
export function injectFault({ calls, path, code, skip = 0, times = Number.POSITIVE_INFINITY }) {
  const originals = calls.map((name) => [name, fs[name]]);
  let seen = 0;
  for (const [name, original] of originals) {
    fs[name] = Object.assign((...args) => {
      const paths = args.slice(0, name === 'renameSync' ? 2 : 1).map((arg) => String(arg).replaceAll('\\', '/'));
      const hit = paths.find((argument) => new RegExp(path).test(argument));
      if (hit === undefined || ++seen <= skip || seen > skip + times) return original(...args);
      const syscall = name.replace(/(File)?Sync$/, '');
      throw Object.assign(new Error(`${code}: ${WORDS[code]}, ${syscall} '${hit}'`), { code, syscall, path: hit });
    }, original);
  }
  syncBuiltinESMExports();
  return () => {
    Object.assign(fs, Object.fromEntries(originals));
    syncBuiltinESMExports();
  };
}

/** The environment in which the command line, and each of its threads, has this fault and never pauses for it. */
export const withFault = (fault) => ({
  NODE_OPTIONS: `--import=${import.meta.url}`,
  ATLAS_TEST_FAULT: JSON.stringify(fault),
});

if (process.env.ATLAS_TEST_FAULT) {
  injectFault(JSON.parse(process.env.ATLAS_TEST_FAULT));
  const { wait } = Atomics;
  Atomics.wait = (array, index, value, ms) => wait(array, index, value, ms && 1);
}
