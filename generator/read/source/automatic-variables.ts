import { basename, dirname } from 'node:path';
import { UNKNOWN, type Value } from './values.ts';

// The variables that PowerShell sets for the code that it loads. Their names are folded.

export interface Machine {
  platform: string;
  edition: string;
  version: string;
}

/** Undefined for a variable that is the same on every machine. */
export function machineVariable(name: string, { platform, edition, version }: Machine): Value | undefined {
  const isWindows = platform === 'Windows';
  const table = {
    psedition: edition,
    psversion: version,
    platform: isWindows ? 'Win32NT' : 'Unix',
    os: isWindows ? 'Microsoft Windows' : platform,
  };
  const facts = new Map<string, Value>([
    ['psedition', [edition]],
    ['psversiontable', [new Map(Object.entries(table).map(([key, value]) => [key, [value]]))]],
    ['iscoreclr', [edition === 'Core']],
    ['iswindows', edition === 'Core' ? [isWindows] : []],
    ['islinux', [platform === 'Linux']],
    ['ismacos', [platform === 'macOS']],
    ['env:os', isWindows ? ['Windows_NT'] : []],
  ]);
  return facts.get(name);
}

/** Environment variables that are not the system's mostly switch on what a module's own tests need. */
export const unsetVariable = (name: string): Value =>
  /^env:(?!windir|system|program|.*appdata|user|home|computer|path|te?mp)/.test(name) ? [] : [UNKNOWN];

export function variablesOf(file: string): Record<string, Value> {
  const table = (fields: Record<string, Value>): Value => [new Map(Object.entries(fields))];
  const module = table({ modulebase: [dirname(file)], path: [file] });
  return {
    psscriptroot: [dirname(file)],
    pscommandpath: [file],
    myinvocation: table({
      mycommand: table({ path: [file], definition: [file], source: [file], name: [basename(file)], module }),
    }),
    executioncontext: table({ sessionstate: table({ module }) }),
  };
}
