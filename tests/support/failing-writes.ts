import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const CHANGING_CALLS = ['writeFileSync', 'renameSync', 'mkdirSync', 'rmSync', 'rmdirSync', 'unlinkSync'];

/**
 * Runs `work`, and fails its change to the disk with this number, counted from 0. A write that fails leaves half of its
 * bytes. With `killed`, no later change happens either, so the disk is as a killed process leaves it. Returns the call
 * that failed, if `work` got that far, and the error that `work` threw.
 */
export async function failChange(number, { killed }, work) {
  const originals = Object.fromEntries(CHANGING_CALLS.map((name) => [name, fs[name]]));
  let seen = 0;
  let call = null;
  for (const name of CHANGING_CALLS) {
    fs[name] = (path, ...rest) => {
      const current = seen++;
      if (current < number || (current > number && !killed)) return originals[name](path, ...rest);
      if (current === number) {
        call = name;
        if (name === 'writeFileSync') originals[name](path, rest[0].slice(0, rest[0].length >> 1));
      }
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
    };
  }
  syncBuiltinESMExports();
  try {
    await work();
    return { call };
  } catch (error) {
    return { call, error };
  } finally {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  }
}
