import { existsSync, readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';

/** PowerShell code that writes the id of its process to `file`. */
export const recordProcess = (file) => `[IO.File]::WriteAllText('${file}', "$PID")`;

export async function recordedProcess(file) {
  await expect.poll(() => existsSync(file) && readFileSync(file, 'utf8'), { timeout: 120_000 }).toBeTruthy();
  return Number(readFileSync(file, 'utf8'));
}

function isRunning(id) {
  try {
    process.kill(id, 0);
    // In a container nobody may collect a dead process, which then keeps its id.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${id}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export const expectEnded = (id) => expect.poll(() => isRunning(id), { timeout: 30_000 }).toBe(false);

/** The loopback address that a server prints once it listens. */
export function printedAddress(server) {
  return new Promise((resolve, reject) => {
    server.stdout.on('data', (chunk) => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(`${chunk}`)) ?? [];
      if (address) resolve(address);
    });
    server.then(({ stdout, stderr }) => reject(new Error(`The server ended:\n${stdout}\n${stderr}`)));
  });
}
