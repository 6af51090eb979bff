import { readdirSync, readFileSync } from 'node:fs';

// Everything here is read from /proc, so on other systems than Linux there are no processes and no times.

const TICKS_PER_SECOND = 100;

/** A file below /proc. It is empty if its process has ended. */
export function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export function threadsOf(id: number): string[] {
  try {
    return readdirSync(`/proc/${id}/task`);
  } catch {
    return [];
  }
}

/** A process and all its descendants. */
export function processTree(id: number): number[] {
  const children = threadsOf(id).flatMap((thread) => readProc(`${id}/task/${thread}/children`).split(' '));
  return [id, ...children.filter(Boolean).map(Number).flatMap(processTree)];
}

export const residentBytes = (id: number): number =>
  Number(/VmRSS:\s*(\d+)/.exec(readProc(`${id}/status`))?.[1] ?? 0) * 1024;

export interface ProcessorTimes {
  name: string;
  seconds: number;
  /** Of the descendants that have ended and were waited for. */
  childSeconds: number;
}

/** The user and system time of a process (`12`) or a thread (`12/task/13`), unless it has ended. */
export function timesOf(path: string | number): ProcessorTimes | undefined {
  const [, name, rest] = /^\d+ \((.*)\) (.*)/s.exec(readProc(`${path}/stat`)) ?? [];
  if (name === undefined || rest === undefined) return undefined;
  // Fields 14 to 17 of proc_pid_stat(5), whose third field starts `rest`.
  const [user = 0, system = 0, childUser = 0, childSystem = 0] = rest.split(' ').slice(11, 15).map(Number);
  return {
    name,
    seconds: (user + system) / TICKS_PER_SECOND,
    childSeconds: (childUser + childSystem) / TICKS_PER_SECOND,
  };
}

export const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, number) => total + number, 0);
